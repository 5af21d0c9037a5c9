using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Solver.Inp;

/// <summary>Junctions, reservoirs and tanks, with their demands and emitters.</summary>
internal sealed class NodeSections(InpFile file, InpOptions options, InpTables tables)
{
    private readonly Register<Node> _nodes = new("node");
    private readonly InpUnits _units = options.Units;

    public Register<Node> Read()
    {
        file.Read("JUNCTIONS", line => _nodes.Add(line, ReadJunction));
        file.Read("RESERVOIRS", line => _nodes.Add(line, ReadSource));
        file.Read("TANKS", line => _nodes.Add(line, ReadSource));

        // A junction's first line in [DEMANDS] replaces the demand given in [JUNCTIONS].
        var categorised = new HashSet<string>();
        file.Read("DEMANDS", line => Change(line, junction =>
            {
                var isFirst = categorised.Add(junction.Id);
                var earlier = isFirst ? [] : junction.Demands;
                return junction with { Demands = earlier.Add(ReadDemand(line, 1)) };
            }));

        var emitterUnit = _units.Flow / Math.Pow(_units.EmitterPressure, options.Physics.EmitterExponent);
        file.Read("EMITTERS", line =>
            Change(line, junction => junction with { Emitter = line.NotNegative(1, "coefficient") * emitterUnit })
        );
        return _nodes;
    }

    private void Change(InpLine line, Func<Junction, Junction> change)
    {
        var index = _nodes.Find(line, 0);
        if (_nodes[index] is Junction junction)
        {
            _nodes[index] = change(junction);
        }
    }

    private Junction ReadJunction(InpLine line) =>
        new(line.Id, line.Number(1, "elevation", 0) * _units.Length)
        {
            Demands = line.Count > 2 ? [ReadDemand(line, 2)] : [],
        };

    private Demand ReadDemand(InpLine line, int word) =>
        new(
            line.Number(word, "demand") * _units.Flow * options.DemandMultiplier,
            tables.PatternAt(line, word + 1) ?? tables.DefaultPattern
        );

    /// <summary>The number of words tells a reservoir from a tank: EPANET 1 kept both in [TANKS].</summary>
    private Node ReadSource(InpLine line)
    {
        var elevation = line.Number(1, "elevation") * _units.Length;
        if (line.Count <= 3)
        {
            return new Reservoir(line.Id, elevation) { HeadPattern = tables.PatternAt(line, 2) ?? Pattern.Constant };
        }

        var diameter = line.NotNegative(5, "diameter") * _units.Length;
        var shaped = line.Count > 7 && line.Word(7, "volume curve") is not ("*" or "");
        var tank = new Tank(line.Id, elevation)
        {
            InitialLevelM = line.NotNegative(2, "initial level") * _units.Length,
            MinLevelM = line.NotNegative(3, "minimum level") * _units.Length,
            MaxLevelM = line.NotNegative(4, "maximum level") * _units.Length,
            AreaM2 = Math.PI * diameter * diameter / 4,
            Shape = shaped ? tables.CurveAt(line, 7, 2).Scaled(_units.Length, _units.Volume) : null,
            CanOverflow = line.Count > 8 && line.Choice(8, "overflow choice", ("YES", true), ("NO", false)),
        };

        if (tank.AreaM2 == 0)
        {
            return new Reservoir(line.Id, elevation + tank.InitialLevelM);
        }

        CheckLevels(tank);
        return tank;
    }

    private static void CheckLevels(Tank tank)
    {
        if (tank.InitialLevelM < tank.MinLevelM || tank.InitialLevelM > tank.MaxLevelM)
        {
            throw new LineException("the initial level must lie between the minimum and the maximum");
        }

        if (tank.Shape is not { X: var levels, Y: var volumes })
        {
            return;
        }

        if (tank.MinLevelM < levels[0] - 1e-6 || tank.MaxLevelM > levels[^1] + 1e-6)
        {
            throw new LineException("the volume curve does not cover the tank's levels");
        }

        var gains = volumes.Zip(volumes.Skip(1), (lower, upper) => upper - lower);
        if (gains.Any(gain => gain < 0))
        {
            throw new LineException("the volume curve must not fall as the level rises");
        }
    }
}

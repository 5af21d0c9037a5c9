using HydrantDispatch.Solver.Hydraulics.Topology;
using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Solver.Hydraulics.Time;

/// <summary>
/// The water in the tanks of a workspace of one lane. Arrays here are by source, in the order of their rows.
/// </summary>
internal sealed class Storage
{
    /// <summary>Less than this moves no level.</summary>
    public const double TrickleM3s = 1e-6 * UsUnits.CubicFoot;

    private readonly Workspace _work;
    private readonly Skeleton _skeleton;
    private readonly (int Source, Tank Tank)[] _tanks;
    private readonly (int Edge, int? Device)[] _edgesAtSources;
    private readonly double[] _inflows;

    /// <param name="moves">Which tanks fill and drain. The others keep their level.</param>
    public Storage(Workspace work, Predicate<Tank> moves)
    {
        (_work, _skeleton) = (work, work.Model.Skeleton);
        int[] sources = _skeleton.NodeOf[(_skeleton.Datum + 1)..];
        var tanks = sources.Index().Where(source => Nodes[source.Item] is Tank tank && moves(tank));
        _tanks = [.. tanks.Select(source => (source.Index, (Tank)Nodes[source.Item]))];

        int? DeviceOn(int edge) => work.Model.Equipment.Find(_skeleton.LinkOf[_skeleton.FirstSlots[edge]]);
        var atSources = _skeleton.Edges.Index().Where(edge => Math.Max(edge.Item.From, edge.Item.To) > _skeleton.Datum);
        _edgesAtSources = [.. atSources.Select(edge => (edge.Index, DeviceOn(edge.Index)))];

        _inflows = new double[sources.Length];
        Volumes = new double[sources.Length];
    }

    public double[] Volumes { get; }

    private ImmutableArray<Node> Nodes => _work.Model.Network.Nodes;

    public double InflowOf(int node) => _inflows[SourceOf(node)];

    public void FillToInitialLevels()
    {
        foreach (var (source, tank) in _tanks)
        {
            Volumes[source] = tank.VolumeAt(tank.InitialLevelM);
            _work.Head[RowOf(source)] = tank.ElevationM + tank.InitialLevelM;
        }
    }

    public void Fill(double[] volumes)
    {
        foreach (var (source, tank) in _tanks)
        {
            // A limit is set exactly, as only then does the tank count as empty or full.
            var level = tank.LevelAt(volumes[source]);
            level = volumes[source] <= tank.VolumeAt(tank.MinLevelM) ? tank.MinLevelM : level;
            level = volumes[source] >= tank.VolumeAt(tank.MaxLevelM) ? tank.MaxLevelM : level;
            Volumes[source] = tank.VolumeAt(level);
            _work.Head[RowOf(source)] = tank.ElevationM + level;
        }
    }

    /// <summary>Notes what the last solve has flowing into each source.</summary>
    public void Measure()
    {
        for (var source = 0; source < _inflows.Length; source++)
        {
            _inflows[source] = -_work.Demand[RowOf(source)];
        }

        foreach (var (edge, device) in _edgesAtSources)
        {
            var flow = device is { } number && _work.Operations(0)[number].IsShut ? 0 : _work.Flow[edge];
            Credit(_skeleton.Edges[edge].To, flow);
            Credit(_skeleton.Edges[edge].From, -flow);
        }
    }

    /// <summary>
    /// Whole seconds until the next tank is full or empty. As in EPANET, a tank within half a second of that is
    /// overlooked.
    /// </summary>
    public long SecondsToNextLimit()
    {
        var soonest = long.MaxValue;
        foreach (var (source, tank) in _tanks)
        {
            var limitM = _inflows[source] > 0 ? tank.MaxLevelM : tank.MinLevelM;
            soonest = Sooner(soonest, SecondsTo(source, tank, limitM));
        }

        return soonest;
    }

    /// <summary>
    /// Empties any tank that has under a second left, which would otherwise give water for a whole further step.
    /// </summary>
    public void DrainDregs()
    {
        foreach (var (source, tank) in _tanks)
        {
            if (_inflows[source] < 0 && SecondsTo(source, tank, tank.MinLevelM) is > 0 and < 1)
            {
                Volumes[source] = tank.VolumeAt(tank.MinLevelM);
                _work.Head[RowOf(source)] = tank.ElevationM + tank.MinLevelM;
            }
        }
    }

    /// <summary>Seconds until a tank reaches a level; not positive where it is moving away, or not at all.</summary>
    public double SecondsTo(int node, double levelM) => SecondsTo(SourceOf(node), (Tank)Nodes[node], levelM);

    public static long Sooner(long soonest, double seconds) =>
        seconds >= 0.5 && seconds < soonest ? (long)(seconds + 0.5) : soonest;

    public void Advance(long seconds)
    {
        foreach (var (source, tank) in _tanks)
        {
            var inflow = _inflows[source];
            if (Math.Abs(inflow) <= TrickleM3s)
            {
                continue;
            }

            var volume = Volumes[source] + (inflow * seconds);
            var limit = LimitReached(tank, volume, inflow);
            Volumes[source] = limit is { } level ? tank.VolumeAt(level) : volume;
            _work.Head[RowOf(source)] = tank.ElevationM + (limit ?? tank.LevelAt(volume));
        }
    }

    /// <summary>Steps are whole seconds, so a tank within a second's flow of a limit has reached it.</summary>
    private static double? LimitReached(Tank tank, double volume, double inflow)
    {
        if (volume + inflow >= tank.VolumeAt(tank.MaxLevelM))
        {
            return tank.MaxLevelM;
        }

        return volume - inflow <= tank.VolumeAt(tank.MinLevelM) ? tank.MinLevelM : null;
    }

    private double SecondsTo(int source, Tank tank, double levelM) =>
        Math.Abs(_inflows[source]) > TrickleM3s ? (tank.VolumeAt(levelM) - Volumes[source]) / _inflows[source] : 0;

    private void Credit(int row, double flow)
    {
        if (row > _skeleton.Datum)
        {
            _inflows[row - _skeleton.Datum - 1] += flow;
        }
    }

    private int RowOf(int source) => _skeleton.Datum + 1 + source;

    private int SourceOf(int node) => _skeleton.RowOf[node] - _skeleton.Datum - 1;
}

using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Solver.Inp;

/// <summary>Pipes, pumps and valves, with their initial status and leaks.</summary>
internal sealed class LinkSections(InpFile file, InpOptions options, InpTables tables, Register<Node> nodes)
{
    private readonly Register<Link> _links = new("link");
    private readonly InpUnits _units = options.Units;

    public Register<Link> Read()
    {
        file.Read("PIPES", line => _links.Add(line, ReadPipe));
        file.Read("PUMPS", line => _links.Add(line, ReadPump));
        file.Read("VALVES", line => _links.Add(line, ReadValve));
        file.Read("STATUS", ReadStatus);
        file.Read("LEAKAGE", ReadLeak);
        return _links;
    }

    private (int From, int To) Ends(InpLine line)
    {
        var (from, to) = (nodes.Find(line, 1), nodes.Find(line, 2));
        return from != to ? (from, to) : throw new LineException("both ends are the same node");
    }

    /// <summary>
    /// Length, diameter and roughness are required. EPANET 2.3 invents them where they are missing, which
    /// would let a line that was cut short pass as a sound main.
    /// </summary>
    private Pipe ReadPipe(InpLine line)
    {
        var (from, to) = Ends(line);
        var hasMinorLoss = line.Count > 7 || line.IsNumber(6);
        var statusWord = hasMinorLoss ? 7 : 6;
        var (initial, checkValve) =
            statusWord < line.Count
                ? line.Choice(
                    statusWord,
                    "status",
                    ("OPEN", (Operation.Open, false)),
                    ("CLOSED", (Operation.Closed, false)),
                    ("CV", (Operation.Open, true))
                )
                : (Operation.Open, false);

        return new Pipe(
            line.Id,
            from,
            to,
            line.Positive(3, "length") * _units.Length,
            line.Positive(4, "diameter") * _units.Diameter
        )
        {
            Roughness =
                options.Physics.Friction == FrictionFormula.DarcyWeisbach
                    ? line.NotNegative(5, "roughness") * _units.Length / 1000
                    : line.Positive(5, "roughness"),
            MinorLoss = hasMinorLoss ? line.NotNegative(6, "minor loss") : 0,
            Initial = initial,
            HasCheckValve = checkValve,
        };
    }

    private Pump ReadPump(InpLine line)
    {
        var (from, to) = Ends(line);
        if (line.IsNumber(3))
        {
            return new Pump(line.Id, from, to, ReadOldPumpCurve(line)) { Initial = Operation.Speed(1) };
        }

        var words = new Dictionary<string, int>();
        for (var word = 3; word < line.Count; word += 2)
        {
            words[
                line.Choice(
                    word,
                    "pump property",
                    ("HEAD", "head"),
                    ("POWER", "power"),
                    ("SPEE", "speed"),
                    ("PATT", "pattern")
                )
            ] = word + 1;
        }

        var curve =
            words.TryGetValue("head", out var at) ? PumpThrough(tables.CurveAt(line, at, 1))
            : words.TryGetValue("power", out at) ? PumpOfPower(line, at)
            : throw new LineException("the pump has neither a HEAD curve nor a POWER");
        return new Pump(line.Id, from, to, curve)
        {
            Initial = Operation.Speed(words.TryGetValue("speed", out at) ? line.NotNegative(at, "speed") : 1),
            SpeedPattern = words.TryGetValue("pattern", out at) ? tables.PatternAt(line, at) : null,
        };
    }

    /// <summary>
    /// EPANET 1 wrote a power; a design head and flow; or the shutoff head and two more points, then a flow limit.
    /// </summary>
    private PumpCurve ReadOldPumpCurve(InpLine line)
    {
        double At(int word) => line.NotNegative(word, "pump curve value");

        return line.Count switch
        {
            4 => PumpOfPower(line, 3),
            5 => PumpThrough(new Curve([At(4)], [At(3)])),
            _ => PumpThrough(new Curve([0, At(5), At(7)], [At(3), At(4), At(6)])),
        };
    }

    private PumpCurve.ConstantPower PumpOfPower(InpLine line, int word) =>
        new(line.Positive(word, "power") * _units.Power);

    private PumpCurve PumpThrough(Curve points) =>
        PumpCurve.Through(points.Scaled(_units.Flow, _units.Length))
        ?? throw new LineException("the pump's head must fall as its flow rises");

    private Valve ReadValve(InpLine line)
    {
        var (from, to) = Ends(line);
        var kind = line.Choice(
            4,
            "valve type",
            ("PRV", ValveKind.PressureReducing),
            ("PSV", ValveKind.PressureSustaining),
            ("PBV", ValveKind.PressureBreaking),
            ("FCV", ValveKind.FlowControl),
            ("TCV", ValveKind.Throttle),
            ("GPV", ValveKind.GeneralPurpose),
            ("PCV", ValveKind.Positional)
        );
        if (
            kind is ValveKind.PressureReducing or ValveKind.PressureSustaining
            && nodes[kind == ValveKind.PressureReducing ? to : from] is not Junction
        )
        {
            throw new LineException("a valve cannot hold the pressure of a tank or reservoir; put a pipe between them");
        }

        var valve = new Valve(line.Id, from, to, kind, line.Positive(3, "diameter") * _units.Diameter)
        {
            MinorLoss = line.Count > 6 ? line.NotNegative(6, "minor loss") : 0,
        };
        return kind == ValveKind.GeneralPurpose
            ? valve with
            {
                Curve = tables.CurveAt(line, 5, 2).Scaled(_units.Flow, _units.Length),
            }
            : valve with
            {
                Initial = Operation.Regulating(line.Number(5, "setting", 0) * _units.SettingOf(valve)),
                Curve = kind == ValveKind.Positional && line.Count > 7 ? tables.CurveAt(line, 7, 1) : null,
            };
    }

    /// <summary>One link and its status, or (EPANET 1) the first and last id of a range.</summary>
    private void ReadStatus(InpLine line)
    {
        var named =
            line.Count > 2
                ? Enumerable
                    .Range(0, _links.Items.Count)
                    .Where(index => InRange(_links[index], line.Id, line.Word(1, "link")))
                : [_links.Find(line, 0)];
        foreach (var index in named)
        {
            _links[index] = _links[index] with
            {
                Declared = _links[index].Declared ?? _links[index].Initial,
                Initial = InpActions.Read(line, Math.Max(line.Count - 1, 1), _links[index], _units),
            };
        }
    }

    private static bool InRange(Link link, string first, string last) =>
        link is not Pipe { HasCheckValve: true } && IdRange.Holds(first, last, link.Id);

    /// <summary>
    /// Cracks in mm², and their widening in mm² per unit of head, both per 100 units of pipe. They leak as
    /// orifices with a discharge coefficient of 0.6, at the junctions that end the pipe.
    /// </summary>
    private void ReadLeak(InpLine line)
    {
        if (_links[_links.Find(line, 0)] is not Pipe pipe)
        {
            return;
        }

        int[] ends = [.. new[] { pipe.From, pipe.To }.Where(end => nodes[end] is Junction)];
        var perSquareMillimetre =
            0.6 * Math.Sqrt(2 * UsUnits.Gravity) * 1e-6 * pipe.LengthM / (100 * _units.Length) / ends.Length;
        var (area, widening) = (line.NotNegative(1, "leak area"), line.NotNegative(2, "leak expansion"));
        foreach (var end in ends)
        {
            var junction = (Junction)nodes[end];
            nodes[end] = junction with
            {
                FixedAreaLeak = junction.FixedAreaLeak + (area * perSquareMillimetre),
                VariableAreaLeak = junction.VariableAreaLeak + (widening * perSquareMillimetre),
            };
        }
    }
}

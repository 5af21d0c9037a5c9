using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Solver.Inp;

/// <summary>[QUALITY] and [SOURCES], which say where chlorine enters.</summary>
internal sealed class ChlorineSections(InpFile file, ChemicalOptions chemical, InpTables tables, IdIndex<Node> nodes)
{
    private const double GramsASecondPerMgAMinute = 0.001 / 60;

    public Chlorination Read(Network network, InpUnits units)
    {
        var doses = new Dose?[network.Nodes.Length];
        file.Read("SOURCES", line => doses[nodes.Find(line, 0)] = ReadDose(line));

        var reactions = new ReactionSection(file, network, units, nodes);
        var chlorine = new Chlorination(
            ReadInitial(),
            [.. doses],
            reactions.BulkDecayPerS(),
            reactions.WallDecayMs(),
            reactions.TankDecayPerS(),
            chemical.DiffusivityM2s
        );
        if (!chlorine.IsPresent)
        {
            file.Warn("the model has no chlorine: neither [QUALITY] nor [SOURCES] gives a concentration");
            return chlorine;
        }

        foreach (var doubt in chemical.Doubts())
        {
            file.Warn(doubt);
        }

        if (!reactions.HasDecay)
        {
            file.Warn("[REACTIONS] gives no rate of decay, so the chlorine never fades");
        }

        return chlorine;
    }

    private ImmutableArray<double> ReadInitial()
    {
        var initial = new double[nodes.Items.Length];
        file.Read("QUALITY", line => nodes.Set(initial, line, 0, word => line.NotNegative(word, "quality")));
        if (chemical.FollowsAge && initial.Any(hours => hours > 0))
        {
            file.Warn("the Quality option is Age, so [QUALITY] holds hours and was passed over");
            Array.Clear(initial);
        }

        return [.. initial.Select(value => value * chemical.UnitMgL)];
    }

    /// <summary>EPANET 1 knew only concentrations, and did not name the kind.</summary>
    private Dose ReadDose(InpLine line)
    {
        var namesKind = !line.IsNumber(1);
        var kind = namesKind ? KindOf(line) : DoseKind.Concentration;
        var word = namesKind ? 2 : 1;
        var unit = chemical.UnitMgL * (kind == DoseKind.Mass ? GramsASecondPerMgAMinute : 1);
        var hasPattern = line.Count > word + 1 && line.Word(word + 1, "pattern") != "*";
        var pattern = hasPattern ? tables.PatternAt(line, word + 1) : null;
        return new Dose(kind, line.NotNegative(word, "strength") * unit, pattern ?? Pattern.Constant);
    }

    private static DoseKind KindOf(InpLine line) =>
        line.Choice(
            1,
            "kind of source",
            ("CONCEN", DoseKind.Concentration),
            ("MASS", DoseKind.Mass),
            ("FLOWPACED", DoseKind.FlowPaced),
            ("SETPOINT", DoseKind.Setpoint)
        );
}

using HydrantDispatch.Solver.Calibration.Fitting;
using HydrantDispatch.Solver.Calibration.Unknowns;
using HydrantDispatch.Solver.Hydraulics;

namespace HydrantDispatch.Solver.Calibration.Margins;

/// <summary>Turns what is in doubt at the probed nodes into a margin for every node.</summary>
internal static class MarginMap
{
    /// <summary>
    /// The chance that a drop exceeds its margin. It is under one in twenty because a plan favours the hydrants
    /// that look best, and so those at which the model errs on the bright side.
    /// </summary>
    private const double Exceedance = 0.04;

    /// <summary>The standard errors that a level exceeds one time in twenty.</summary>
    private const double LevelErrors = 1.645;

    /// <summary>In a drop's logarithm: what no fit of these causes can see.</summary>
    private const double UnseenError = 0.05;

    /// <summary>In the logarithm of a drop behind a valve, which is only estimated.</summary>
    private const double ValveError = 0.25;

    private const double LargestShareOfDrop = 30;

    public static PressureMargins Of(
        Town town,
        ModelFit fit,
        List<FireProbe> probes,
        PipeGraph graph,
        IEnumerable<TestOutcome> tests
    )
    {
        var nodes = town.Given.Network.Nodes;
        var levelErrorM = LevelErrorM(fit);
        var ofProbe = probes.ToDictionary(probe => probe.Node, probe => MarginOf(probe, levelErrorM));
        var margins = nodes.Select(_ => Margin.Untested).ToArray();
        foreach (var (node, _, nearest) in graph.Around(ofProbe.Keys, double.PositiveInfinity))
        {
            margins[node] = ofProbe[nearest];
        }

        var usable = tests.Where(outcome => outcome.Verdict != EvidenceVerdict.Unusable);
        var newest = usable.OrderBy(outcome => outcome.Test.Age).DistinctBy(outcome => outcome.Test.GaugeHydrant);
        foreach (var outcome in newest)
        {
            var node = town.Given.NodeOfHydrant[outcome.Test.GaugeHydrant];
            margins[node] = margins[node].OrWider(ShownBy(outcome));
        }

        return new PressureMargins(nodes, margins);
    }

    /// <summary>How far levels scatter about the fit: mostly the error of the model's elevations.</summary>
    private static double LevelErrorM(ModelFit fit)
    {
        var kinds = fit.Comparison.Observations.All.Select(observation => observation.Kind);
        var levels = kinds.Where(kind => kind is ObservationKind.Static or ObservationKind.LoggerLevel);
        return Observations.LevelM * levels.Select(kind => fit.Spreads[kind]).DefaultIfEmpty(1).Average();
    }

    private static Margin MarginOf(FireProbe probe, double levelErrorM)
    {
        var (low, high) = (0.0, Math.Log(1 + LargestShareOfDrop));
        while (high - low > 0.002)
        {
            var middle = (low + high) / 2;
            (low, high) = ChanceOfMore(probe, middle) > Exceedance ? (middle, high) : (low, middle);
        }

        return new Margin(Math.Exp(high) - 1, LevelErrors * double.Hypot(probe.StaticErrorM, levelErrorM));
    }

    /// <summary>That the real drop is larger by more than this, through roughness alone or through any one valve.</summary>
    private static double ChanceOfMore(FireProbe probe, double logFactor)
    {
        var error = double.Hypot(probe.DropError, UnseenError);
        var holds = 1 - Tail(logFactor / error);
        foreach (var risk in probe.Risks)
        {
            var withValve = double.Hypot(error, Math.Min(risk.LogFactor, 1) * ValveError);
            holds *= 1 - (risk.Chance * Tail((logFactor - risk.LogFactor) / withValve));
        }

        return 1 - holds;
    }

    /// <summary>Of the logistic distribution of unit variance, whose tails are a little longer than the normal's.</summary>
    private static double Tail(double errors) => 1 / (1 + Math.Exp(errors * Math.PI / Math.Sqrt(3)));

    /// <summary>
    /// A hydrant is never promised more than its own last test showed, even one that the fit distrusts: only
    /// another test can tell a blunder from a blocked main.
    /// </summary>
    private static Margin ShownBy(TestOutcome outcome)
    {
        if (outcome.Residual.AfterM is not { } residualM)
        {
            return default;
        }

        var shortM = residualM - outcome.Residual.MeasuredM;
        if (outcome.Static is not { AfterM: { } staticM } read)
        {
            return new Margin(0, outcome.Verdict == EvidenceVerdict.Distrusted ? shortM : 0);
        }

        var staticShortM = staticM - read.MeasuredM;
        var shareOfDrop = (shortM - staticShortM) / Math.Max(staticM - residualM, 2 * Observations.LevelM);
        return new Margin(Math.Min(shareOfDrop, LargestShareOfDrop), staticShortM);
    }
}

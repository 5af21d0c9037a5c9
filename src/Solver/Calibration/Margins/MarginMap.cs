using HydrantDispatch.Solver.Calibration.Fitting;
using HydrantDispatch.Solver.Hydraulics;

namespace HydrantDispatch.Solver.Calibration.Margins;

/// <summary>Turns what is in doubt at the probed nodes into a margin for every node.</summary>
internal static class MarginMap
{
    /// <summary>The chance that a drop exceeds its margin.</summary>
    private const double Exceedance = 0.05;

    /// <summary>Exceeded one time in fifteen. This margin and the drop's are seldom used up together.</summary>
    private const double LevelErrors = 1.5;

    /// <summary>In a drop's logarithm: what no fit of these causes can see.</summary>
    private const double LeastUnseenError = 0.05;

    /// <summary>In the logarithm of a drop behind a valve, which is only estimated.</summary>
    private const double ValveError = 0.25;

    public const double LargestShareOfDrop = 30;

    public static PressureMargins Of(Town town, ModelFit fit, List<FireProbe> probes, IEnumerable<TestOutcome> tests)
    {
        var nodes = town.Given.Network.Nodes;
        var levelErrorM = Observations.LevelM * Scatter(fit, ObservationKind.Static, ObservationKind.LoggerLevel);
        var excess = Math.Sqrt(Math.Max(Math.Pow(Scatter(fit, ObservationKind.Drop), 2) - 1, 0));
        var unseenError = double.Hypot(LeastUnseenError, excess * Observations.DropShare);
        var ofProbe = probes.ToDictionary(probe => probe.Node, probe => MarginOf(probe, levelErrorM, unseenError));
        var margins = nodes.Select(_ => Margin.Untested).ToArray();
        foreach (var (node, _, nearest) in town.Graph.Around(ofProbe.Keys, double.PositiveInfinity))
        {
            margins[node] = ofProbe[nearest];
        }

        foreach (var (node, driftM) in DriftsM(town, fit).Index())
        {
            margins[node] = margins[node].OrWider(new Margin(0, driftM));
        }

        foreach (var (node, shown) in Shortfalls.Of(town, tests))
        {
            margins[node] = margins[node].OrWider(shown);
        }

        return new PressureMargins(nodes, margins);
    }

    /// <summary>
    /// How far observations of some kinds scatter about the fit, as a multiple of what was expected. For levels
    /// that is mostly the error of the model's elevations.
    /// </summary>
    private static double Scatter(ModelFit fit, params ObservationKind[] kinds)
    {
        var observations = fit.Comparison.Observations.All;
        var ofKinds = Enumerable.Range(0, observations.Count).Where(row => kinds.Contains(observations[row].Kind));
        var trusted = ofKinds.Where(row => !fit.Posterior.IsDistrusted(row)).ToList();
        if (trusted.Count == 0)
        {
            return 1;
        }

        // The misfit is the larger where the fit stopped short, as it can when pumps switch.
        var learned = trusted.Average(row => fit.Spreads[observations[row].Kind]);
        var misfit = Math.Sqrt(trusted.Average(row => Math.Pow(fit.Comparison.Misfits[row], 2)));
        return Math.Max(learned, misfit);
    }

    /// <summary>
    /// By node: what it would lose in a poor hour if demand were higher than fitted. Gradients hold the tanks at
    /// their levels, and so miss how they drift through a day.
    /// </summary>
    private static IEnumerable<double> DriftsM(Town town, ModelFit fit)
    {
        var moreDemand = new double[town.Causes.Count];
        moreDemand[town.Causes.EveryDemand] = LevelErrors * fit.Posterior.StandardError(town.Causes.EveryDemand);
        var fitted = new Trial(town, fit.Estimate).Day().Hours;
        var busier = new Trial(town, fit.Estimate.MovedBy(moreDemand)).Day().Hours;
        List<(HydraulicState Fitted, HydraulicState Busier)> hours = [.. fitted.Zip(busier)];
        hours.RemoveAll(hour => town.DayCheck.IsStarved(hour.Busier));

        double DriftM(int node)
        {
            var lossesM = hours.Select(hour => hour.Fitted.PressureM(node) - hour.Busier.PressureM(node) ?? 0);
            return lossesM.OrderDescending().ElementAtOrDefault(hours.Count / 8);
        }

        return Enumerable.Range(0, town.Given.Network.Nodes.Length).Select(DriftM);
    }

    private static Margin MarginOf(FireProbe probe, double levelErrorM, double unseenError)
    {
        var error = double.Hypot(probe.DropError, unseenError);
        var (low, high) = (0.0, Math.Log(1 + LargestShareOfDrop));
        while (high - low > 0.002)
        {
            var middle = (low + high) / 2;
            (low, high) = ChanceOfMore(middle, error, probe.Risks) > Exceedance ? (middle, high) : (low, middle);
        }

        return new Margin(Math.Exp(high) - 1, LevelErrors * double.Hypot(probe.StaticErrorM, levelErrorM));
    }

    /// <summary>That the real drop is larger by more than this, by roughness alone or by any one valve.</summary>
    private static double ChanceOfMore(double logFactor, double error, ValveRisk[] risks)
    {
        var holds = 1 - Tail(logFactor / error);
        foreach (var risk in risks)
        {
            var withValve = double.Hypot(error, Math.Min(risk.LogFactor, 1) * ValveError);
            holds *= 1 - (risk.Chance * Tail((logFactor - risk.LogFactor) / withValve));
        }

        return 1 - holds;
    }

    /// <summary>Of the logistic distribution of unit variance, whose tails are longer than the normal's.</summary>
    private static double Tail(double errors) => 1 / (1 + Math.Exp(errors * Math.PI / Math.Sqrt(3)));
}

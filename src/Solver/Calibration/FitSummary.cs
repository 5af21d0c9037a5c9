using HydrantDispatch.Solver.Calibration.Fitting;
using HydrantDispatch.Solver.Calibration.Unknowns;
using HydrantDispatch.Solver.Calibration.Valves;
using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Solver.Calibration;

/// <summary>Puts a fit into the terms of a report.</summary>
internal static class FitSummary
{
    private const double LeastRiseM = 0.05;

    /// <summary>A valve with less chance than this is not worth the trip.</summary>
    private const double LeastChance = 0.05;
    private const int MostSuspects = 30;

    public static FittedValues Values(Network given, Network fitted, Estimate estimate)
    {
        static double Consumption(Network network) =>
            network
                .Nodes.OfType<Junction>()
                .SelectMany(node => node.Demands)
                .Sum(demand => Math.Max(demand.BaseM3s, 0));

        var demandFactor = Consumption(given) > 0 ? Consumption(fitted) / Consumption(given) : 1;
        var barrelLossM = estimate.BarrelLossM > 0 ? estimate.BarrelLossM : (double?)null;
        return new FittedValues(
            [.. BySize(given, fitted, estimate)],
            demandFactor,
            [.. Heads(given, estimate)],
            barrelLossM
        );
    }

    /// <summary>The pieces of a tapped pipe count as one.</summary>
    public static List<SuspectValve> Suspects(Town town, ModelFit fit)
    {
        var origins = town.Adjuster.Origins;
        var piecesOf = Enumerable.Range(0, origins.Length).GroupBy(link => origins[link]);
        var suspects = piecesOf.Select(pieces => Suspect(town.Given.Untapped.Links[pieces.Key].Id, pieces, fit));
        var worthChecking = suspects.Where(suspect => suspect.IsFitted || suspect.Chance >= LeastChance);
        var ranked = worthChecking.OrderByDescending(suspect => suspect.Chance);
        return [.. ranked.Where((suspect, rank) => suspect.IsFitted || rank < MostSuspects)];
    }

    private static SuspectValve Suspect(string id, IGrouping<int, int> pieces, ModelFit fit)
    {
        static double? UnlessShut(double lossCoefficient) => double.IsFinite(lossCoefficient) ? lossCoefficient : null;

        double[] byStep =
        [
            .. ValvePrior.Steps.Select((_, step) => pieces.Sum(piece => fit.Valves.Chance(piece, step))),
        ];
        var isFitted = fit.Estimate.Restrictions.ContainsKey(pieces.Key);
        var likeliest = ValvePrior.Steps[Array.IndexOf(byStep, byStep.Max())];
        var lossCoefficient = isFitted ? fit.Estimate.LossCoefficient(pieces.Key) : likeliest;
        return new SuspectValve(id, Math.Min(byStep.Sum(), 1), UnlessShut(lossCoefficient), isFitted);
    }

    private static IEnumerable<RoughnessChange> BySize(Network given, Network fitted, Estimate estimate)
    {
        Pipe PipeOf(Network network, int link) => (Pipe)network.Links[link];

        var unit = given.Physics.Friction == FrictionFormula.DarcyWeisbach ? 0.001 : 1;
        var pipes = Enumerable.Range(0, given.Links.Length).Where(link => given.Links[link] is Pipe);
        foreach (var size in pipes.GroupBy(link => Causes.SizeMm(PipeOf(given, link))).OrderBy(size => size.Key))
        {
            var lengthM = size.Sum(link => PipeOf(given, link).LengthM);
            double Mean(Func<int, double> value) =>
                size.Sum(link => value(link) * PipeOf(given, link).LengthM) / lengthM;

            var before = Mean(link => PipeOf(given, link).Roughness) / unit;
            var after = Mean(link => PipeOf(fitted, link).Roughness) / unit;
            yield return new RoughnessChange(size.Key, size.Count(), before, after, Mean(estimate.FrictionFactor));
        }
    }

    private static IEnumerable<HeadChange> Heads(Network given, Estimate estimate)
    {
        HeadChange OfSource(Node source, int cause) =>
            new(source.Id, source is Tank ? "tank" : "reservoir", estimate.Values[cause]);

        HeadChange OfValve(Link valve, int cause) => new(valve.Id, "valve", estimate.Values[cause]);

        var sources = estimate.Causes.SourceHeads.Select(head => OfSource(given.Nodes[head.Node], head.Cause));
        var valves = estimate.Causes.ValveHeads.Select(head => OfValve(given.Links[head.Link], head.Cause));
        return sources.Concat(valves).Where(change => Math.Abs(change.RiseM) >= LeastRiseM);
    }
}

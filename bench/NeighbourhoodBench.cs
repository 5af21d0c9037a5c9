using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Rating;
using HydrantDispatch.Solver.Selection;
using HydrantDispatch.Worker.Catalog.Networks;
using HydrantDispatch.Worker.Platform.Cli;

namespace HydrantDispatch.Bench;

/// <summary>
/// Many what-ifs in one neighbourhood, as a piece of the nightly run makes them, with all of their set-up.
/// </summary>
internal static class NeighbourhoodBench
{
    private const int Neighbourhoods = 8;
    private const int Sites = 100;
    private const int Cases = 1000;
    private const int DrawsPerCase = 3;

    /// <summary>A fire takes its hydrants from this many that lie together.</summary>
    private const int SitesNearFire = 12;

    /// <summary>EPANET solves this many of each neighbourhood's cases; all would take it minutes.</summary>
    private const int PeerCases = 25;

    private const int Rounds = 3;
    private const double ThresholdM = 10;

    /// <returns>Whether every verdict was the whole network's, and no pressure too high.</returns>
    public static bool Run(string[] paths)
    {
        Output.Line($"{Cases} what-ifs in each of {Neighbourhoods} neighbourhoods a model, set-up included");
        Result[] results = [.. paths.Select(Time)];
        Output.Table(
            [
                "model",
                ">EPANET µs",
                ">verdict µs",
                ">to 5 mm µs",
                ">verdict",
                ">to 5 mm",
                ">other verdicts",
                ">too high mm",
            ],
            results.Select(Cells)
        );
        return results.All(result => result.OtherVerdicts == 0 && result.TooHighM <= Trials.ClearanceM);
    }

    private static string[] Cells(Result result) =>
        [
            result.Name,
            $"{result.PeerUs:0}",
            $"{result.VerdictUs:0.0}",
            $"{result.PreciseUs:0.0}",
            $"{result.PeerUs / result.VerdictUs:0.0x}",
            $"{result.PeerUs / result.PreciseUs:0.0x}",
            $"{result.OtherVerdicts}",
            $"{1000 * result.TooHighM:0.0}",
        ];

    private static Result Time(string path)
    {
        var network = ModelFile.Read(path, null).Model.Network;
        var state = new HydraulicModel(network).StateAt(0);
        var solver = new WhatIfSolver(state.Model);
        var quarters = Quarters(state);

        var (verdictSeconds, preciseSeconds, otherVerdicts, tooHighM) = (0.0, 0.0, 0, 0.0);
        foreach (var quarter in quarters)
        {
            verdictSeconds += Fastest(solver, state, quarter, double.PositiveInfinity, out var rough);
            preciseSeconds += Fastest(solver, state, quarter, mostSlackM: 0, out var precise);
            var whole = Trials.Run(new Mains(solver, state), quarter.Cases, default).ToList();
            foreach (var (ours, expected) in rough.Zip(whole).Concat(precise.Zip(whole)))
            {
                otherVerdicts += Holds(ours) == Holds(expected) ? 0 : 1;
                tooHighM = Math.Max(tooHighM, ours.Zip(expected, (one, other) => one - other).Max() ?? 0);
            }
        }

        const double PerCaseUs = 1e6 / (Neighbourhoods * Cases);
        var peerUs = Epanet.LibraryPath is null ? (double?)null : PeerUs(path, state, quarters);
        var name = Path.GetFileNameWithoutExtension(path);
        return new Result(
            name,
            peerUs,
            verdictSeconds * PerCaseUs,
            preciseSeconds * PerCaseUs,
            otherVerdicts,
            tooHighM
        );
    }

    private static bool Holds(double?[] pressuresM) =>
        Array.TrueForAll(pressuresM, pressureM => pressureM > ThresholdM);

    private static double Fastest(
        WhatIfSolver solver,
        HydraulicState state,
        Quarter quarter,
        double mostSlackM,
        out double?[][] pressures
    )
    {
        double?[][] found = [];
        var fastest = double.PositiveInfinity;
        for (var round = 0; round < Rounds; round++)
        {
            // A new copy of the state has nothing worked out yet.
            var mains = new Mains(solver, solver.Settle(state, []));
            var seconds = Measure.Seconds(() =>
            {
                mains.FocusOn(quarter.Sites);
                found = Trials.Run(mains, quarter.Cases, (_, pressuresM) => Holds(pressuresM), mostSlackM, default);
            });
            fastest = Math.Min(fastest, seconds);
        }

        pressures = found;
        return fastest;
    }

    private static double PeerUs(string path, HydraulicState state, Quarter[] quarters)
    {
        using var peer = new Epanet(path);
        int Prepare(Draw draw) => peer.Prepare(state.Model.Network.Nodes[draw.Node].Id);

        var sample = quarters.SelectMany(quarter => quarter.Cases.Take(PeerCases));
        int[][] cases = [.. sample.Select(draws => Array.ConvertAll(draws, Prepare))];
        return 1e6 * Enumerable.Range(0, Rounds).Min(_ => SolverBench.TimePeer(peer, cases)) / cases.Length;
    }

    private static Quarter[] Quarters(HydraulicState state)
    {
        var sites = HydrantSites.Of(state, leastPressureM: 15).Order().ToArray();
        var finder = new NearestSites(state.Model.Network);
        var random = new Random(1);

        Quarter Around(int centre)
        {
            var own = finder.Of(centre, sites.ToHashSet(), Sites);
            var nearFires = Array.ConvertAll(own, site => finder.Of(site, own.ToHashSet(), SitesNearFire));
            Draw[] Fire()
            {
                var near = nearFires[random.Next(nearFires.Length)];
                random.Shuffle(near);
                return [.. near.Take(DrawsPerCase).Select(node => new Draw(node, SolverBench.FlowLpm))];
            }

            return new Quarter(own, [.. Enumerable.Range(0, Cases).Select(_ => Fire())]);
        }

        return Array.ConvertAll(random.GetItems(sites, Neighbourhoods), Around);
    }

    private sealed record Quarter(int[] Sites, Draw[][] Cases);

    private sealed record Result(
        string Name,
        double? PeerUs,
        double VerdictUs,
        double PreciseUs,
        int OtherVerdicts,
        double TooHighM
    );
}

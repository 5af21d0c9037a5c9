using System.Runtime.Intrinsics;
using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Tests.Support;
using HydrantDispatch.Worker.Catalog.Networks;
using HydrantDispatch.Worker.Platform.Cli;

namespace HydrantDispatch.Bench;

/// <summary>
/// The same seeded what-ifs, three neighbouring draws each, in our solver and in EPANET, on one thread.
/// </summary>
internal static class SolverBench
{
    public const double FlowLpm = 1000;

    private const int Cases = 200;
    private const int DrawsPerCase = 3;
    private const int Rounds = 5;
    private const double AgreementM = 0.05;

    private static readonly string[] DefaultModels = ["ky4", "ky10", "ky17", "Net6", "exnet", "bwsn2"];

    private static readonly (string Heading, Func<Result, string> Cell)[] Columns =
    [
        ("model", result => result.Name),
        (">links", result => $"{result.Links}"),
        (">EPANET µs", result => $"{result.PeerUs:0}"),
        (">single µs", result => $"{result.SingleUs:0.0}"),
        (">batched µs", result => $"{result.BatchedUs:0.0}"),
        (">single", result => $"{result.PeerUs / result.SingleUs:0.0x}"),
        (">batched", result => $"{result.PeerUs / result.BatchedUs:0.0x}"),
        (">agree", result => result.PeerUs is null ? "" : $"{result.Agreed}/{result.Gaps.Length}"),
        (">worst gap m", result => $"{result.Gaps.Max(gap => (double?)gap):0.000}"),
    ];

    public static bool Run(string[] paths)
    {
        paths = paths.Length > 0 ? paths : [.. DefaultModels.Select(name => Paths.PublicData($"networks/{name}.inp"))];
        var avx512 = Vector512.IsHardwareAccelerated ? "on" : "off";
        Output.Line($"{Cases} what-ifs a model, fastest of {Rounds} rounds; AVX-512 {avx512}");
        Result[] results = [.. paths.Select(Time)];
        var rows = results.Select(result => Array.ConvertAll(Columns, column => column.Cell(result)));
        Output.Table(Array.ConvertAll(Columns, column => column.Heading), rows);
        var agreesLocally = NeighbourhoodBench.Run(paths);

        if (Epanet.LibraryPath is null)
        {
            var singleUs = results.Select(result => result.SingleUs).GeometricMean();
            var batchedUs = results.Select(result => result.BatchedUs).GeometricMean();
            Output.Line($"EPANET_LIBRARY is not set: single {singleUs:0.0} µs batched {batchedUs:0.0} µs");
            return agreesLocally;
        }

        double Gain(Func<Result, double> ours) =>
            results.Select(result => result.PeerUs!.Value / ours(result)).GeometricMean();
        Output.Line($"single {Gain(result => result.SingleUs):0.0}x batched {Gain(result => result.BatchedUs):0.0}x");
        return agreesLocally
            && results.All(result => result.Gaps.Length > Cases / 2 && result.Agreed == result.Gaps.Length);
    }

    private static Result Time(string path)
    {
        var network = ModelFile.Read(path, null).Model.Network;
        var state = new HydraulicModel(network).StateAt(0);
        var cases = NeighbouringDraws(state);
        var solver = new WhatIfSolver(state.Model);
        using var peer = Epanet.LibraryPath is null ? null : new Epanet(path);
        int[][] peerCases = peer is null
            ? []
            : [.. cases.Select(nodes => Array.ConvertAll(nodes, node => peer.Prepare(network.Nodes[node].Id)))];

        // Rounds alternate between the contestants, so that a noisy neighbour hinders all alike.
        var single = new double[Cases, DrawsPerCase];
        var batched = new double[Cases, DrawsPerCase];
        List<(double? Peer, double Single, double Batched)> rounds = [];
        for (var round = 0; round < Rounds; round++)
        {
            double? peerSeconds = peer is null ? null : TimePeer(peer, peerCases);
            var singleSeconds = Measure.Seconds(() => SolveAll(solver, state, cases, 1, single));
            var batchedSeconds = Measure.Seconds(() =>
                SolveAll(solver, state, cases, WhatIfSolver.MostScenarios, batched)
            );
            rounds.Add((peerSeconds, singleSeconds, batchedSeconds));
        }

        List<double> gaps = [];
        foreach (var (index, nodes) in peerCases.Index())
        {
            if (SettledPressures(peer!, nodes) is { } expected)
            {
                gaps.Add(Math.Max(WorstGapM(single, index, expected), WorstGapM(batched, index, expected)));
            }
        }

        const double PerCaseUs = 1e6 / Cases;
        return new Result(
            Path.GetFileNameWithoutExtension(path),
            network.Links.Length,
            rounds.Min(round => round.Peer) * PerCaseUs,
            rounds.Min(round => round.Single) * PerCaseUs,
            rounds.Min(round => round.Batched) * PerCaseUs,
            [.. gaps]
        );
    }

    private static double WorstGapM(double[,] pressures, int index, double[] expected) =>
        Enumerable.Range(0, DrawsPerCase).Max(draw => Math.Abs(pressures[index, draw] - expected[draw]));

    /// <summary>
    /// A random junction where a hydrant could be, and the two such junctions fewest links away from it.
    /// </summary>
    private static int[][] NeighbouringDraws(HydraulicState state)
    {
        int[] sites = [.. HydrantSites.Of(state, leastPressureM: 15).Order()];
        var siteSet = sites.ToHashSet();
        var finder = new NearestSites(state.Model.Network);
        var random = new Random(1);
        return
        [
            .. Enumerable
                .Range(0, Cases)
                .Select(_ => finder.Of(sites[random.Next(sites.Length)], siteSet, DrawsPerCase)),
        ];
    }

    private static void SolveAll(
        WhatIfSolver solver,
        HydraulicState state,
        int[][] cases,
        int width,
        double[,] pressures
    )
    {
        for (var first = 0; first < cases.Length; first += width)
        {
            solver.Begin(state, width);
            for (var lane = 0; lane < width; lane++)
            {
                foreach (var node in cases[first + lane])
                {
                    solver.Add(lane, new Draw(node, FlowLpm));
                }
            }

            solver.Solve();
            for (var lane = 0; lane < width; lane++)
            {
                var index = first + lane;
                for (var draw = 0; draw < DrawsPerCase; draw++)
                {
                    pressures[index, draw] = solver.PressureM(lane, cases[index][draw]) ?? double.PositiveInfinity;
                }
            }
        }
    }

    /// <summary>
    /// EPANET starts each what-if from the flows before the fire, as we do. Getting back there is not timed.
    /// </summary>
    public static double TimePeer(Epanet peer, int[][] cases)
    {
        peer.RunTo(0, accuracy: 0.001);
        return cases.Sum(nodes =>
        {
            var seconds = Measure.Seconds(() => WhatIf(peer, nodes));
            peer.Solve();
            return seconds;
        });
    }

    private static double[] WhatIf(Epanet peer, int[] nodes)
    {
        Array.ForEach(nodes, node => peer.SetDraw(node, FlowLpm));
        peer.Solve();
        Array.ForEach(nodes, node => peer.SetDraw(node, 0));
        return Array.ConvertAll(nodes, peer.PressureM);
    }

    /// <summary>
    /// EPANET's answer at its finest accuracy, or null where that depends on its starting point or is far below a
    /// vacuum.
    /// </summary>
    private static double[]? SettledPressures(Epanet peer, int[] nodes)
    {
        peer.RunTo(0, accuracy: 1e-5);
        var warm = WhatIf(peer, nodes);
        Array.ForEach(nodes, node => peer.SetDraw(node, FlowLpm));
        peer.RunTo(0, accuracy: 1e-5);
        var cold = WhatIf(peer, nodes);
        var differences = warm.Zip(cold, (one, other) => Math.Abs(one - other));
        var isSettled = differences.All(difference => difference < AgreementM / 2);
        return isSettled && warm.All(pressure => pressure > -150) ? warm : null;
    }

    private sealed record Result(
        string Name,
        int Links,
        double? PeerUs,
        double SingleUs,
        double BatchedUs,
        double[] Gaps
    )
    {
        public int Agreed => Gaps.Count(gap => gap <= AgreementM);
    }
}

using System.Runtime.Intrinsics;
using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Tests.Support;
using HydrantDispatch.Worker.Catalog.Networks;
using HydrantDispatch.Worker.Platform.Cli;

namespace HydrantDispatch.Bench;

/// <summary>The same seeded what-ifs, three neighbouring draws each, in our solver and in EPANET, on one thread.</summary>
internal static class SolverBench
{
    private const int Cases = 200;
    private const int Rounds = 5;
    private const double FlowLpm = 1000;
    private const double AgreementM = 0.05;

    private static readonly string[] DefaultModels = ["ky4", "ky10", "ky17", "Net6", "exnet", "bwsn2"];

    public static bool Run(string[] paths)
    {
        paths = paths.Length > 0 ? paths : [.. DefaultModels.Select(name => Paths.PublicData($"networks/{name}.inp"))];
        Output.Line(
            $"{Cases} what-ifs a model, fastest of {Rounds} rounds; AVX-512 {(Vector512.IsHardwareAccelerated ? "on" : "off")}"
        );
        Result[] results = [.. paths.Select(Time)];
        Output.Table(
            [
                "model",
                ">links",
                ">EPANET µs",
                ">single µs",
                ">batched µs",
                ">single",
                ">batched",
                ">agree",
                ">worst gap m",
            ],
            results.Select(result =>
                new[]
                {
                    result.Name,
                    $"{result.Links}",
                    $"{result.PeerUs:0}",
                    $"{result.SingleUs:0.0}",
                    $"{result.BatchedUs:0.0}",
                    $"{result.PeerUs / result.SingleUs:0.0x}",
                    $"{result.PeerUs / result.BatchedUs:0.0x}",
                    result.PeerUs is null ? "" : $"{result.Gaps.Count(gap => gap <= AgreementM)}/{result.Gaps.Length}",
                    $"{result.Gaps.Max(gap => (double?)gap):0.000}",
                }
            )
        );

        if (Epanet.LibraryPath is null)
        {
            Output.Line(
                $"EPANET_LIBRARY is not set: single {results.Select(result => result.SingleUs).GeometricMean():0.0} µs batched {results.Select(result => result.BatchedUs).GeometricMean():0.0} µs"
            );
            return true;
        }

        double Gain(Func<Result, double> ours) =>
            results.Select(result => result.PeerUs!.Value / ours(result)).GeometricMean();
        Output.Line($"single {Gain(result => result.SingleUs):0.0}x batched {Gain(result => result.BatchedUs):0.0}x");
        return results.All(result => result.Gaps.Length > Cases / 2 && result.Gaps.All(gap => gap <= AgreementM));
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
        var (single, batched) = (new double[Cases, 3], new double[Cases, 3]);
        var rounds = Enumerable
            .Range(0, Rounds)
            .Select(_ =>
                (
                    Peer: peer is null ? (double?)null : TimePeer(peer, peerCases),
                    Single: Measure.Seconds(() => SolveAll(solver, state, cases, 1, single)),
                    Batched: Measure.Seconds(() => SolveAll(solver, state, cases, WhatIfSolver.MostScenarios, batched))
                )
            )
            .ToList();

        double[] gaps =
        [
            .. Enumerable
                .Range(0, peerCases.Length)
                .Select(index => (Index: index, Expected: SettledPressures(peer!, peerCases[index])))
                .Where(one => one.Expected is not null)
                .Select(one =>
                    Enumerable
                        .Range(0, 3)
                        .Max(i =>
                            Math.Max(
                                Math.Abs(single[one.Index, i] - one.Expected![i]),
                                Math.Abs(batched[one.Index, i] - one.Expected[i])
                            )
                        )
                ),
        ];
        const double PerCaseUs = 1e6 / Cases;
        return new Result(
            Path.GetFileNameWithoutExtension(path),
            network.Links.Length,
            rounds.Min(round => round.Peer) * PerCaseUs,
            rounds.Min(round => round.Single) * PerCaseUs,
            rounds.Min(round => round.Batched) * PerCaseUs,
            gaps
        );
    }

    /// <summary>A random junction where a hydrant could be, and the two such junctions fewest links away from it.</summary>
    private static int[][] NeighbouringDraws(HydraulicState state)
    {
        var network = state.Model.Network;
        var neighbours = network
            .Links.SelectMany(link => new[] { (link.From, link.To), (From: link.To, To: link.From) })
            .ToLookup(pair => pair.From, pair => pair.To);
        int[] usable =
        [
            .. network
                .Links.OfType<Pipe>()
                .Where(pipe => pipe.DiameterM >= 0.1)
                .SelectMany(pipe => new[] { pipe.From, pipe.To })
                .Where(node => network.Nodes[node] is Junction && state.PressureM(node) > 15)
                .Distinct()
                .Order(),
        ];

        var random = new Random(1);
        return
        [
            .. Enumerable
                .Range(0, Cases)
                .Select(_ =>
                {
                    List<int> reached = [usable[random.Next(usable.Length)]];
                    for (var i = 0; reached.Count(node => Array.BinarySearch(usable, node) >= 0) < 3; i++)
                    {
                        reached.AddRange([.. neighbours[reached[i]].Except(reached)]);
                    }

                    return reached.Where(node => Array.BinarySearch(usable, node) >= 0).Take(3).ToArray();
                }),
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
            for (var i = 0; i < 3 * width; i++)
            {
                solver.Add(i / 3, new Draw(cases[first + (i / 3)][i % 3], FlowLpm));
            }

            solver.Solve();
            for (var i = 0; i < 3 * width; i++)
            {
                pressures[first + (i / 3), i % 3] = solver.PressureM(i / 3, cases[first + (i / 3)][i % 3])
                    ?? double.PositiveInfinity;
            }
        }
    }

    /// <summary>EPANET starts each what-if from the flows before the fire, as we do. Getting back there is not timed.</summary>
    private static double TimePeer(Epanet peer, int[][] cases)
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

    /// <summary>EPANET's answer at its finest accuracy, or null where that depends on its starting point or is far below a vacuum.</summary>
    private static double[]? SettledPressures(Epanet peer, int[] nodes)
    {
        peer.RunTo(0, accuracy: 1e-5);
        var warm = WhatIf(peer, nodes);
        Array.ForEach(nodes, node => peer.SetDraw(node, FlowLpm));
        peer.RunTo(0, accuracy: 1e-5);
        var cold = WhatIf(peer, nodes);
        return warm.Zip(cold).All(pair => Math.Abs(pair.First - pair.Second) < AgreementM / 2 && pair.First > -150)
            ? warm
            : null;
    }

    private sealed record Result(
        string Name,
        int Links,
        double? PeerUs,
        double SingleUs,
        double BatchedUs,
        double[] Gaps
    );
}

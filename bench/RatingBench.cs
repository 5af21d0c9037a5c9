using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Rating;
using HydrantDispatch.Solver.Selection;
using HydrantDispatch.Tests.Support;
using HydrantDispatch.Worker.Catalog.Networks;
using HydrantDispatch.Worker.Platform.Cli;

namespace HydrantDispatch.Bench;

/// <summary>
/// Available flows by our rating code, and by bisection to the same precision in EPANET, on one thread.
/// </summary>
internal static class RatingBench
{
    private const double ThresholdM = 10;

    /// <summary>
    /// EPANET rates this many of each model's hydrants, evenly spread; all of ky17's would take it minutes.
    /// </summary>
    private const int PeerSample = 200;

    private const int PeerRounds = 3;

    private static readonly string[] Models = ["ky4", "ky10", "ky17"];

    public static bool Run()
    {
        Result[] results = [.. Models.Select(Time)];
        Output.Table(
            ["model", ">hydrants", ">ours ms each", ">EPANET ms each", ">gain", ">within 3%"],
            results.Select(Cells)
        );
        if (Epanet.LibraryPath is null)
        {
            Output.Line("EPANET_LIBRARY is not set");
            return true;
        }

        var gain = results.Select(result => result.PeerMs!.Value / result.OursMs).GeometricMean();
        Output.Line($"rating {gain:0.0}x");
        return results.All(result => result.Agreed >= 0.9 * PeerSample);
    }

    private static string[] Cells(Result result) =>
        [
            result.Name,
            $"{result.Hydrants}",
            $"{result.OursMs:0.000}",
            $"{result.PeerMs:0.00}",
            $"{result.PeerMs / result.OursMs:0.0x}",
            result.PeerMs is null ? "" : $"{result.Agreed}/{PeerSample}",
        ];

    private static Result Time(string name)
    {
        var path = Paths.PublicData($"networks/{name}.inp");
        var network = ModelFile.Read(path, null).Model.Network;
        var state = new HydraulicModel(network).StateAt(0);
        var mains = new Mains(new WhatIfSolver(state.Model), state);
        var sites = HydrantSites.Of(state, leastPressureM: ThresholdM);
        FireDraw[] hydrants =
        [
            .. sites.Select(node => new FireDraw(network.Nodes[node].Id, mains, node, 1000, ThresholdM)),
        ];

        IReadOnlyList<Capacity> ours = [];
        void RateAll() => ours = Capacity.Of(mains, hydrants);
        var oursMs = 1000 * Measure.FastestSeconds(RateAll) / hydrants.Length;
        if (Epanet.LibraryPath is null)
        {
            return new Result(name, hydrants.Length, oursMs, null, 0);
        }

        using var peer = new Epanet(path);
        var sample = Enumerable
            .Range(0, PeerSample)
            .Select(index => ours[index * ours.Count / PeerSample])
            .Select(rated => (rated.AvailableFlowLpm, Node: peer.Prepare(rated.FireDraw.Id)))
            .ToList();
        var seconds = 0.0;
        var agreed = 0;
        foreach (var (availableLpm, node) in sample)
        {
            var peerLpm = 0.0;
            double TimeOnce()
            {
                // Each hydrant starts from the state with no fire, as ours does. Getting back there is not timed.
                peer.RunTo(0, accuracy: 0.001);
                return Measure.Seconds(() => peerLpm = Bisect(peer, node));
            }

            seconds += Enumerable.Range(0, PeerRounds).Min(_ => TimeOnce());
            if (Math.Abs(peerLpm - availableLpm) <= (0.03 * availableLpm) + 10)
            {
                agreed++;
            }
        }

        return new Result(name, hydrants.Length, oursMs, 1000 * seconds / PeerSample, agreed);
    }

    private static double Bisect(Epanet peer, int node)
    {
        bool Holds(double flowLpm)
        {
            peer.SetDraw(node, flowLpm);
            peer.Solve();
            peer.SetDraw(node, 0);
            return peer.PressureM(node) > ThresholdM;
        }

        var (holds, fails) = (0.0, FlowCurve.CapLpm);
        while (fails - holds > FlowCurve.PrecisionLpm(holds))
        {
            var middle = (holds + fails) / 2;
            (holds, fails) = Holds(middle) ? (middle, fails) : (holds, middle);
        }

        return holds;
    }

    private sealed record Result(string Name, int Hydrants, double OursMs, double? PeerMs, int Agreed);
}

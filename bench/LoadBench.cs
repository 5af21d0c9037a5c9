using HydrantDispatch.Samples;
using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Inp;
using HydrantDispatch.Tests.Support;
using HydrantDispatch.Worker.Platform.Cli;

namespace HydrantDispatch.Bench;

/// <summary>How loading a model and solving it grow with the size of the town.</summary>
internal static class LoadBench
{
    private static readonly int[] Sizes = [10_000, 25_000, 50_000, 100_000];

    public static async Task<bool> RunAsync()
    {
        using var folder = new TempFolder();
        List<string[]> rows = [];
        var converged = true;
        foreach (var junctions in Sizes)
        {
            var inp = Town.Generate(junctions, seed: 1).Inp;
            var (seconds, peakBytes) = await Measure.ProgramAsync(["solve", folder.Write("town.inp", inp)]);

            var model = new HydraulicModel(InpReader.Read(inp).Network);
            var whatIfSeconds = MedianWhatIfSeconds(model, junctions);
            var daySeconds = Measure.Seconds(() =>
                converged &= DayRun.Simulate(model).Hours.All(hour => hour.Converged)
            );
            rows.Add([
                $"{junctions:N0}",
                $"{seconds:0.00}",
                $"{peakBytes / 1e6:0}",
                $"{daySeconds:0.00}",
                $"{1000 * whatIfSeconds:0.0}",
            ]);
        }

        Output.Table([">junctions", ">solve command s", ">peak MB", ">24 hours s", ">what-if ms"], rows);
        return converged;
    }

    private static double MedianWhatIfSeconds(HydraulicModel model, int junctions)
    {
        const int Places = 51;
        var state = model.StateAt(0);
        var solver = new WhatIfSolver(model);

        void DrawAt(int node)
        {
            solver.Begin(state);
            solver.Add(0, new Draw(node, 3000));
            solver.Solve();
        }

        var nodes = Enumerable.Range(0, Places).Select(place => place * (junctions / Places));
        return nodes.Select(node => Measure.Seconds(() => DrawAt(node))).Quantile(0.5);
    }
}

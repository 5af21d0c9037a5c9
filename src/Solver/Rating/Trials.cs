using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Selection;

namespace HydrantDispatch.Solver.Rating;

internal static class Trials
{
    /// <summary>Solves independent what-ifs eight at a time, and yields the pressures at each one's draws.</summary>
    public static IEnumerable<double?[]> Run(Mains mains, IEnumerable<Draw[]> scenarios, CancellationToken cancellation)
    {
        var solver = mains.Solver;
        foreach (var batch in scenarios.Chunk(WhatIfSolver.MostScenarios))
        {
            cancellation.ThrowIfCancellationRequested();
            solver.Begin(mains.State, batch.Length);
            foreach (var (scenario, draws) in batch.Index())
            {
                Array.ForEach(draws, draw => solver.Add(scenario, draw));
            }

            solver.Solve();

            // All are read before any is yielded, since the caller may use the solver in between.
            var results = batch.Select((draws, scenario) => PressuresAt(draws, solver, scenario)).ToArray();
            foreach (var pressures in results)
            {
                yield return pressures;
            }
        }
    }

    private static double?[] PressuresAt(Draw[] draws, WhatIfSolver solver, int scenario) =>
        Array.ConvertAll(draws, draw => solver.PressureM(scenario, draw.Node));
}

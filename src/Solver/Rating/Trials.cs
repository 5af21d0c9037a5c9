using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Selection;

namespace HydrantDispatch.Solver.Rating;

/// <summary>Solves independent what-ifs eight at a time, and gives the pressures at each one's draws.</summary>
internal static class Trials
{
    /// <summary>Two solves can differ by this much, so a local verdict must be further from changing.</summary>
    public const double ClearanceM = 2 * GradientMethod.WhatIfToleranceM;

    /// <summary>On the whole network.</summary>
    public static IEnumerable<double?[]> Run(Mains mains, IEnumerable<Draw[]> scenarios, CancellationToken cancellation)
    {
        var answers = Solve(mains.Solver, mains.State, scenarios, cancellation);
        return answers.Select(answer => answer.PressuresM);
    }

    /// <summary>
    /// On the mains in focus, if there are any, and then on the whole network wherever that leaves a doubt.
    /// </summary>
    /// <param name="verdict">
    /// What the caller makes of a scenario's pressures. It must not come back to a verdict as they rise.
    /// </param>
    /// <param name="mostSlackM">How much too low a pressure may be, even where the verdict is certain.</param>
    public static double?[][] Run<TVerdict>(
        Mains mains,
        IReadOnlyList<Draw[]> scenarios,
        Func<int, double?[], TVerdict> verdict,
        double mostSlackM,
        CancellationToken cancellation
    )
    {
        bool IsSettled(int index, Answer answer)
        {
            TVerdict Shifted(double byM) => verdict(index, Array.ConvertAll(answer.PressuresM, one => one + byM));

            var isPrecise = double.IsFinite(answer.SlackM) && answer.SlackM <= mostSlackM;
            return isPrecise && Equals(Shifted(-ClearanceM), Shifted(answer.SlackM + ClearanceM));
        }

        var answers = new Answer[scenarios.Count];
        var open = Enumerable.Range(0, scenarios.Count).ToList();
        void SolveOn(List<int> indexes, IWhatIfs solver)
        {
            var solved = Solve(solver, mains.State, indexes.Select(index => scenarios[index]), cancellation);
            foreach (var (index, answer) in indexes.Zip(solved))
            {
                answers[index] = answer;
            }
        }

        if (open.Count > 0 && mostSlackM > 0 && mains.Focus?.Rough is { } rough)
        {
            SolveOn(open, rough);
            open.RemoveAll(index => IsSettled(index, answers[index]));
        }

        // More links do not help where a device is in doubt.
        var vague = open.FindAll(index => double.IsFinite(answers[index].SlackM));
        if (vague.Count > 0 && mains.Focus?.Fine is { } fine)
        {
            SolveOn(vague, fine);
            open.RemoveAll(index => IsSettled(index, answers[index]));
        }

        SolveOn(open, mains.Solver);
        return Array.ConvertAll(answers, answer => answer.PressuresM);
    }

    /// <summary>Whether each hydrant, flowing alone, stays above a pressure of its own.</summary>
    public static bool[] Exceed(
        Mains mains,
        IReadOnlyList<(Draw Draw, double FloorM)> hydrants,
        CancellationToken cancellation
    )
    {
        bool Exceeds(int index, double?[] pressuresM) => pressuresM[0] > hydrants[index].FloorM;

        Draw[][] scenarios = [.. hydrants.Select(hydrant => new[] { hydrant.Draw })];
        var pressures = Run(mains, scenarios, Exceeds, mostSlackM: double.PositiveInfinity, cancellation);
        return [.. pressures.Select((pressuresM, index) => Exceeds(index, pressuresM))];
    }

    private static IEnumerable<Answer> Solve(
        IWhatIfs solver,
        HydraulicState state,
        IEnumerable<Draw[]> scenarios,
        CancellationToken cancellation
    )
    {
        foreach (var batch in scenarios.Chunk(WhatIfSolver.MostScenarios))
        {
            cancellation.ThrowIfCancellationRequested();
            solver.Begin(state, batch.Length);
            foreach (var (scenario, draws) in batch.Index())
            {
                Array.ForEach(draws, draw => solver.Add(scenario, draw));
            }

            solver.Solve();

            // All are read before any is yielded, since the caller may use the solver in between.
            var answers = batch.Select((draws, scenario) => Read(solver, scenario, draws)).ToArray();
            foreach (var answer in answers)
            {
                yield return answer;
            }
        }
    }

    private static Answer Read(IWhatIfs solver, int scenario, Draw[] draws) =>
        new(Array.ConvertAll(draws, draw => solver.PressureM(scenario, draw.Node)), solver.SlackM(scenario));

    private readonly record struct Answer(double?[] PressuresM, double SlackM);
}

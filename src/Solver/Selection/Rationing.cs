using HydrantDispatch.Solver.Hydraulics;

namespace HydrantDispatch.Solver.Selection;

/// <summary>A draw, with the flows to which it may be lowered.</summary>
internal readonly record struct Ration(FireDraw Draw, FlowSteps Steps)
{
    public FireDraw Least => Steps.Least(Draw);

    public bool CanGive => Steps.LeastLpm < Draw.FlowLpm;

    public static Ration Fixed(FireDraw draw) => new(draw, new FlowSteps(draw.FlowLpm, draw.FlowLpm));
}

/// <summary>Lowers flows on one network until every hydrant holds: as few, and as little, as will do.</summary>
internal static class Rationing
{
    /// <summary>
    /// The draw that helps the weakest hydrant most is cut to its least, and so on until all hold. Each then gets back
    /// what it can, the last first.
    /// </summary>
    /// <returns>
    /// The draws in the order given, at their new flows; null where not even the least flows will do.
    /// </returns>
    public static FireDraw[]? Apply(Mains mains, IReadOnlyList<Ration> rations)
    {
        FireDraw[] flowing = [.. rations.Select(ration => ration.Draw)];
        var uncut = Enumerable.Range(0, rations.Count).Where(index => rations[index].CanGive).ToList();
        var cut = new Stack<int>();
        var forecast = new PressureForecast(mains, [.. flowing]);
        while (forecast.WorstFailing() is { } failing)
        {
            if (uncut.Count == 0)
            {
                return null;
            }

            var savings = uncut.ConvertAll(index => SavingOf(rations[index]));
            var giver = uncut[MostHelpful(forecast, failing, savings)];
            uncut.Remove(giver);
            cut.Push(giver);
            flowing[giver] = rations[giver].Least;
            forecast = new PressureForecast(mains, [.. flowing]);
        }

        FireDraw[] safe = [.. flowing];
        foreach (var giver in cut)
        {
            var (draw, steps) = rations[giver];
            var beside = new JointCheck([.. flowing.Where((_, index) => index != giver)]);
            flowing[giver] = draw with { FlowLpm = steps.Highest(beside, draw) ?? steps.LeastLpm };
        }

        // Where pumps and valves allow two answers, the trials can disagree with the forecast.
        return new PressureForecast(mains, flowing).AllHold ? flowing : safe;
    }

    /// <summary>Which of some savings of water would raise a hydrant's pressure most.</summary>
    public static int MostHelpful(PressureForecast forecast, FireDraw failing, IReadOnlyList<Draw> savings)
    {
        if (!forecast.After.Converged)
        {
            return savings.Index().MaxBy(saving => saving.Item.FlowLpm).Index;
        }

        var solver = forecast.Mains.Solver;
        List<double> pressuresM = [];
        foreach (var batch in savings.Chunk(WhatIfSolver.MostScenarios))
        {
            solver.Begin(forecast.After, batch.Length);
            foreach (var (scenario, saving) in batch.Index())
            {
                solver.Add(scenario, new Draw(saving.Node, -saving.FlowLpm));
            }

            solver.Solve();
            for (var scenario = 0; scenario < batch.Length; scenario++)
            {
                pressuresM.Add(solver.ComputedPressureM(scenario, failing.Node) ?? double.NegativeInfinity);
            }
        }

        return pressuresM.IndexOf(pressuresM.Max());
    }

    private static Draw SavingOf(Ration ration) => new(ration.Draw.Node, ration.Draw.FlowLpm - ration.Least.FlowLpm);
}

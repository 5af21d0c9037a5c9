using HydrantDispatch.Solver.Selection;

namespace HydrantDispatch.Solver.Planning;

/// <summary>Keeps true the promise that every checked hydrant holds, by taking away as few as will do.</summary>
internal static class SafetyReview
{
    /// <exception cref="OperationCanceledException">The deadline passed.</exception>
    public static void WithdrawUnsafe(Fireground ground, CancellationToken deadline)
    {
        foreach (var mains in ground.MainsInUse)
        {
            var forecast = ground.Forecast(mains);
            if (!Array.TrueForAll(forecast.Draws, forecast.Holds))
            {
                ThinOut(ground, forecast, deadline);
            }
        }

        Confirm(ground, newcomer: null);
    }

    /// <summary>
    /// The forecast has the last word. Where it disagrees with the trials, as it can where pumps and valves allow two
    /// answers, sources go until it is content: first those that an incident has only just been given.
    /// </summary>
    public static void Confirm(Fireground ground, PlanDraft? newcomer)
    {
        foreach (var mains in ground.MainsInUse)
        {
            var forecast = ground.Forecast(mains);
            while (forecast.Draws.LastOrDefault(draw => !forecast.Holds(draw)) is { } failing)
            {
                var unproven = newcomer?.Crews.FindLast(crew => !crew.WasChecked && IsOn(forecast, crew));
                var leaving = unproven?.Id ?? failing.Id;
                ground.Holders()[leaving].Withdraw(leaving, forecast.RefusalFor(failing));
                forecast = ground.Forecast(mains);
            }
        }
    }

    /// <summary>
    /// Crews that were checked come first. A guess, or a crew that wants more, is then admitted as a new one is.
    /// </summary>
    private static void ThinOut(Fireground ground, PressureForecast forecast, CancellationToken deadline)
    {
        var holders = ground.Holders();
        var budget = ground.Snapshot.GeneralPolicy.SearchBudget;
        bool IsEstablished(FireDraw draw) =>
            draw.IsAssumed || holders[draw.Id].Crews.Exists(crew => crew.Id == draw.Id && crew.WasChecked);

        var established = Array.FindAll(forecast.Draws, IsEstablished);
        var givenUp = Triage.GiveUp(forecast.Mains, established, budget, deadline);
        foreach (var (id, refusal) in givenUp)
        {
            holders[id].Withdraw(id, refusal);
        }

        List<FireDraw> admitted = [.. established.Where(draw => !givenUp.ContainsKey(draw.Id))];
        foreach (var waiting in forecast.Draws.Except(established).GroupBy(draw => holders[draw.Id]))
        {
            var check = new JointCheck([.. admitted], waiting.Key.Policy.ForbidNegativePressure);
            var choice = Selector.Choose(check, [], [.. waiting], waiting.Count(), budget, deadline);
            admitted.AddRange(choice.Chosen);
            foreach (var draw in waiting.Except(choice.Chosen))
            {
                waiting.Key.Withdraw(draw.Id, choice.Refused.GetValueOrDefault(draw.Id) ?? forecast.RefusalFor(draw));
            }
        }
    }

    private static bool IsOn(PressureForecast forecast, Crew crew) =>
        Array.Exists(forecast.Draws, draw => draw.Id == crew.Id);
}

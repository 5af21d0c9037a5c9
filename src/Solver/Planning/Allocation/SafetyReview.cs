using HydrantDispatch.Solver.Planning.Drafts;
using HydrantDispatch.Solver.Selection;

namespace HydrantDispatch.Solver.Planning.Allocation;

/// <summary>
/// Keeps true the promise that every checked hydrant holds, by lowering or taking away as few as will do. Crews that
/// are on their sources come first, then those that were checked, and then guesses.
/// </summary>
internal static class SafetyReview
{
    /// <exception cref="OperationCanceledException">The deadline passed.</exception>
    public static void MakeSafe(Fireground ground, CancellationToken deadline)
    {
        foreach (var mains in ground.MainsInUse.Where(mains => !ground.Forecast(mains).AllHold))
        {
            var flowsBefore = ground.CrewsOn(mains);
            TakenSources.MakeSafe(ground, mains);
            ThinOut(ground, mains, deadline);
            Attribute(flowsBefore);
        }

        var leftDry = ground.Drafts.Where(draft =>
            draft is { HasLostSource: true, Supplied: 0, Policy.ShareWater: true }
        );
        foreach (var draft in leftDry.Where(draft => draft.Surroundings.Candidates is null))
        {
            WaterSharing.KeepOnSource(ground, draft, deadline);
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
            for (var forecast = ground.Forecast(mains); !forecast.AllHold; forecast = ground.Forecast(mains))
            {
                var crews = ground.CrewsOn(mains);
                var failing = crews.FindLast(one => !forecast.Holds(one.Draw))!;
                var unproven = crews.FindLast(one =>
                    one.Draft == newcomer && one.Crew is { WasChecked: false, IsTaken: false }
                );
                var (draft, crew, draw) = unproven ?? failing;
                if (crew.IsTaken)
                {
                    crew.Trouble = forecast.IsDry(draw) ? Trouble.Dry : Trouble.NoPressure;
                }
                else
                {
                    draft.Withdraw(crew.Id, forecast.RefusalFor(failing.Draw));
                }
            }
        }
    }

    private static void ThinOut(Fireground ground, Mains mains, CancellationToken deadline)
    {
        var forecast = ground.Forecast(mains);
        var crews = ground.CrewsOn(mains);
        var established = crews.FindAll(one => one.Crew.IsTaken || one.Crew.WasChecked || one.Draw.IsAssumed);
        var givingWay = FindGivingWay(ground, mains, established, deadline);

        List<FireDraw> admitted = [.. established.Where(one => !givingWay.ContainsKey(one)).Select(one => one.Draw)];
        foreach (var (draft, crew, draw) in established.Where(givingWay.ContainsKey))
        {
            var check = ground.CheckBeside([.. admitted], draft.Policy);
            if (draft.OfferedFlows.Highest(check, draw) is { } flowLpm)
            {
                crew.WouldMove |= !crew.IsReduced && flowLpm < crew.FlowLpm;
                crew.FlowLpm = flowLpm;
                admitted.Add(draw with { FlowLpm = flowLpm });
            }
            else
            {
                draft.Withdraw(crew.Id, givingWay[new Drawing(draft, crew, draw)]);
            }
        }

        foreach (var guessed in crews.Except(established).GroupBy(one => one.Draft, one => one.Draw))
        {
            var draft = guessed.Key;
            var check = ground.CheckBeside([.. admitted], draft.Policy);
            var choice = Selector.Choose(check, [], [.. guessed], guessed.Count(), draft.Policy.SearchBudget, deadline);
            admitted.AddRange(choice.Chosen);
            foreach (var draw in guessed.Except(choice.Chosen))
            {
                draft.Withdraw(draw.Id, choice.Refused.GetValueOrDefault(draw.Id) ?? forecast.RefusalFor(draw));
            }
        }
    }

    /// <summary>
    /// The crews not yet connected that cannot go on as they are: those that would starve one that is connected, and
    /// the fewest of those that fail themselves.
    /// </summary>
    private static Dictionary<Drawing, Refusal> FindGivingWay(
        Fireground ground,
        Mains mains,
        List<Drawing> crews,
        CancellationToken deadline
    )
    {
        Dictionary<Drawing, Refusal> givingWay = [];
        var planned = crews.FindAll(one => !one.Crew.IsTaken);
        FireDraw[] Staying() => [.. crews.Where(one => !givingWay.ContainsKey(one)).Select(one => one.Draw)];

        var forecast = ground.Forecast(mains, Staying());
        while (planned.Count > 0 && StarvedTaken(forecast) is { } starved)
        {
            var worst = planned[Rationing.MostHelpful(forecast, starved, planned.ConvertAll(one => one.Draw.Draw))];
            givingWay[worst] = forecast.RefusalFor(starved);
            planned.Remove(worst);
            forecast = ground.Forecast(mains, Staying());
        }

        var failing = Triage.GiveUp(mains, Staying(), ground.Snapshot.GeneralPolicy.SearchBudget, deadline);
        foreach (var one in planned.Where(one => failing.ContainsKey(one.Draw)))
        {
            givingWay[one] = failing[one.Draw];
        }

        return givingWay;
    }

    private static FireDraw? StarvedTaken(PressureForecast forecast) =>
        Array.Find(forecast.Draws, draw => draw.TakenBy is not null && !forecast.Holds(draw));

    /// <summary>Where a crew has only now said what it took, that is why the others have less.</summary>
    private static void Attribute(List<Drawing> before)
    {
        var cause = before.Find(one => one.Draft.Heard.Any(report => report.SourceId == one.Crew.Id))?.Draft;
        foreach (var (draft, crew, _) in before.Where(one => one.Crew.FlowLpm < one.Draw.FlowLpm))
        {
            crew.LoweredFor = cause is not null && cause != draft ? cause.Id : crew.LoweredFor;
        }
    }
}

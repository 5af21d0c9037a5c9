using HydrantDispatch.Solver.Planning.Drafts;
using HydrantDispatch.Solver.Selection;

namespace HydrantDispatch.Solver.Planning.Allocation;

/// <summary>
/// Raises reduced flows when there is water for it. An order that must soon be taken back is worse than none, so a
/// rise has to last the hold time, and one that comes soon after another change needs room to spare.
/// </summary>
internal static class FlowRestoration
{
    /// <summary>Each is a run through the hold time.</summary>
    private const int MostLookAheads = 4;

    private static readonly TimeSpan CalmAfter = TimeSpan.FromMinutes(5);

    public static bool IsWanted(PlanDraft draft) => draft.Crews.Exists(CouldGain);

    public static void Restore(Fireground ground, PlanDraft draft)
    {
        foreach (var crew in draft.Crews.FindAll(CouldGain))
        {
            var isOtherOver = crew.LoweredFor is { } id && !ground.Drafts.Any(other => other.Id == id);
            var isCalm = ground.Snapshot.Now.UtcDateTime - draft.Previous?.IssuedAt >= CalmAfter;
            var needsRoom = !draft.IsReported && !isOtherOver && !isCalm;
            TryRaising(ground, draft, crew, roomLpm: needsRoom ? draft.Policy.FlowStepLpm / 2.0 : 0);
            crew.LoweredFor = isOtherOver || !crew.IsReduced ? null : crew.LoweredFor;
            crew.WouldMove &= crew.IsReduced;
        }

        Muster.ReleaseSurplus(draft);
    }

    /// <summary>
    /// Gives a crew that has only now been put on a source, at the least flow, all that it can count on.
    /// </summary>
    public static void RaiseNewcomer(Fireground ground, PlanDraft draft, Crew crew) =>
        TryRaising(ground, draft, crew, roomLpm: 0);

    private static bool CouldGain(Crew crew) =>
        crew.Trouble is null ? crew.IsReduced : crew.Trouble == Trouble.NoPressure;

    private static void TryRaising(Fireground ground, PlanDraft draft, Crew crew, double roomLpm)
    {
        var (flowLpm, trouble) = (crew.FlowLpm, crew.Trouble);
        var present = ground.DrawOf(draft, crew);
        if (present.Mains is not { } mains)
        {
            // A store gives what is asked of it. Of a hydrant whose model is not to hand, nothing new is known.
            crew.FlowLpm = crew.Source.Network is null ? crew.WantedLpm : flowLpm;
            return;
        }

        var before = ground.Forecast(mains);
        crew.Trouble = null;
        var toBeatLpm = trouble is null ? flowLpm : 0;
        var highestLpm = HighestFlow(ground, draft, crew, roomLpm) ?? 0;
        var candidates = StepsOf(draft, crew).UpTo(highestLpm).Where(flow => flow > toBeatLpm);
        foreach (var candidateLpm in candidates.Reverse().Take(MostLookAheads))
        {
            crew.FlowLpm = candidateLpm;
            if (Lasts(before, ground.Forecast(mains), ground.HoldMinutes))
            {
                return;
            }
        }

        (crew.FlowLpm, crew.Trouble) = (flowLpm, trouble);
    }

    private static FlowSteps StepsOf(PlanDraft draft, Crew crew) =>
        crew.IsTaken ? draft.Policy.AnyFlows : draft.Policy.UsefulFlows;

    /// <summary>
    /// The whole flow needs only to pass, as in any plan. Short of that, a source that was never good for more is set
    /// by its low pressure, since a flow fitted to the best estimate would fail every other time.
    /// </summary>
    private static double? HighestFlow(Fireground ground, PlanDraft draft, Crew crew, double roomLpm)
    {
        var joint = ground.CheckFor(draft, except: crew);
        var whole = ground.DrawOf(draft, crew) with { FlowLpm = crew.WantedLpm };
        var steps = StepsOf(draft, crew);
        var highestLpm = steps.Highest(new RoomyCheck(joint, roomLpm), whole);

        var isCautious = draft.Policy.PreferSureSources && crew is { IsTaken: false, LoweredFor: null };
        return isCautious && highestLpm > crew.FlowLpm && highestLpm < crew.WantedLpm
            ? steps.Highest(joint.AtLowPressures, whole with { FlowLpm = highestLpm.Value })
            : highestLpm;
    }

    private static bool Lasts(PressureForecast before, PressureForecast after, int holdMinutes) =>
        after.AllHold
        && after.FailureMinutes(holdMinutes).Keys.All(id => before.FailureMinutes(holdMinutes).ContainsKey(id));

    /// <summary>Tries each candidate at a little more than its flow.</summary>
    private sealed class RoomyCheck(ISafetyCheck check, double roomLpm) : ISafetyCheck
    {
        public IEnumerable<(FireDraw Candidate, Refusal? Refusal)> TryEach(
            IReadOnlyList<FireDraw> chosen,
            IReadOnlyList<FireDraw> candidates
        )
        {
            FireDraw[] greater = [.. candidates.Select(draw => draw with { FlowLpm = draw.FlowLpm + roomLpm })];
            return candidates.Zip(check.TryEach(chosen, greater), (candidate, trial) => (candidate, trial.Refusal));
        }
    }
}

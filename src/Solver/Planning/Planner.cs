using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Planning.Allocation;
using HydrantDispatch.Solver.Planning.Composing;
using HydrantDispatch.Solver.Planning.Drafts;

namespace HydrantDispatch.Solver.Planning;

/// <summary>
/// Every decision about who takes what. It is a function from a snapshot and an event to the plans that change, and
/// touches no server and no clock.
/// </summary>
public static class Planner
{
    /// <param name="deadline">
    /// Past it, a report is answered unverified, and a review leaves the rest for the next.
    /// </param>
    public static Decision Decide(Snapshot snapshot, PlanningEvent happened, CancellationToken deadline = default) =>
        happened switch
        {
            FireReported fire => Answer(snapshot, fire, deadline),
            FireClosed close => Close(snapshot, close.IncidentId),
            _ => Review(snapshot, deadline),
        };

    private static Decision Answer(Snapshot snapshot, FireReported fire, CancellationToken deadline)
    {
        var id = fire.Report.IncidentId;
        if (fire.IsRepeatOf(snapshot.Find(id)))
        {
            return new Decision([]) { Repeated = id };
        }

        if (fire.IsOutdatedBy(snapshot.Find(id)))
        {
            return new Decision([]);
        }

        var ground = new Fireground(snapshot, fire);
        var draft = ground.DraftOf(id);
        if (ground.HasModelsFor(draft) && !deadline.IsCancellationRequested)
        {
            try
            {
                SafetyReview.MakeSafe(ground, deadline);
                FlowRestoration.Restore(ground, draft);
                new PlanFiller(ground, draft, deadline).Fill();

                // A new fire that gets no water changes nothing for the others.
                var isAlone = draft is { Previous: null, Crews: [] };
                return Conclude(ground, isAlone ? [draft] : ground.Drafts.Where(ground.CanExamine), settled: [draft]);
            }
            catch (OperationCanceledException)
            {
                // Every fire gets an answer.
            }
        }

        return Guess(snapshot, fire, draft);
    }

    /// <summary>Of an attempt that ran out of time, only what it found against hydrants is kept.</summary>
    private static Decision Guess(Snapshot snapshot, FireReported fire, PlanDraft attempt)
    {
        var ground = new Fireground(snapshot, fire);
        var draft = ground.DraftOf(attempt.Id);
        UncheckedGuess.Fill(ground, draft, attempt.Refused);
        return Conclude(ground, [draft], settled: []);
    }

    private static Decision Close(Snapshot snapshot, string id)
    {
        var incident = snapshot.Find(id);
        return incident?.Cause == PlanCause.Closed
            ? new Decision([]) { Repeated = id }
            : new Decision([PlanComposer.Release(id, incident, PlanCause.Closed, snapshot)]) { FreesWater = true };
    }

    private static Decision Review(Snapshot snapshot, CancellationToken deadline)
    {
        var forgotten = snapshot.Incidents.Where(incident => HasExpired(incident, snapshot.Now)).ToList();
        if (forgotten.Count > 0)
        {
            // Freeing water calls for another review, which the rest can wait for.
            var releases = forgotten.ConvertAll(one => PlanComposer.Release(one.Id, one, PlanCause.Expired, snapshot));
            return new Decision(releases) { FreesWater = true };
        }

        // Who is unsafe is found out however long that takes, since no fire waits for a review.
        var ground = new Fireground(snapshot);
        SafetyReview.MakeSafe(ground, CancellationToken.None);
        var examined = ground.Drafts.Where(ground.CanExamine).ToList();
        var unsettled = Improve(ground, examined, deadline);
        return Conclude(ground, examined, settled: [.. examined.Except(unsettled)]);
    }

    /// <summary>
    /// Hands out what water there is: to crews that have just lost theirs, then to those that were lowered, then to
    /// fires that have none, and then to the rest. Among equals the oldest incident comes first.
    /// </summary>
    /// <returns>The drafts that it did not get to.</returns>
    private static List<PlanDraft> Improve(Fireground ground, List<PlanDraft> drafts, CancellationToken deadline)
    {
        var wanting = drafts.FindAll(draft => draft.WantsSources);
        var unranked = wanting.FindAll(draft => !ground.HasModelsFor(draft));
        var fillable = wanting.Except(unranked).ToLookup(draft => draft.IsHarmed);

        // The first gets all the time that it needs, so that every review makes headway.
        var limit = CancellationToken.None;
        void Fill(PlanDraft draft)
        {
            new PlanFiller(ground, draft, limit).Fill();
            limit = deadline;
        }

        var lowered = drafts.FindAll(draft => draft.IsDue && FlowRestoration.IsWanted(draft));
        var restored = new List<PlanDraft>();
        try
        {
            fillable[true].ToList().ForEach(Fill);
            foreach (var draft in lowered)
            {
                FlowRestoration.Restore(ground, draft);
                restored.Add(draft);
            }

            fillable[false].OrderBy(draft => draft.Supplied > 0).ToList().ForEach(Fill);
        }
        catch (OperationCanceledException)
        {
            // The rest are not settled, and so come up again.
        }

        return [.. wanting.Where(draft => !draft.WasFilled), .. lowered.Except(restored)];
    }

    private static bool HasExpired(IncidentState incident, DateTimeOffset now) =>
        incident.IsOpen && now - incident.LastWordAt > TimeSpan.FromHours(incident.Surroundings.Policy.ExpiryHours);

    /// <summary>Writes the plans of the drafts, and keeps those that say something new.</summary>
    private static Decision Conclude(Fireground ground, IEnumerable<PlanDraft> drafts, List<PlanDraft> settled)
    {
        string[] wantingFar = [.. ground.Drafts.Where(draft => draft.WantsFarSources).Select(draft => draft.Id)];
        if (wantingFar.Length > 0)
        {
            return new Decision([]) { WantFarSources = wantingFar };
        }

        var composer = new PlanComposer(ground);
        var changes = new List<PlanChange>();
        var unfinished = new List<string>();
        var freesWater = false;
        foreach (var draft in drafts)
        {
            var plan = composer.Compose(draft);
            if (draft.IsReported || draft.Heard.Count > 0 || PlanComparison.SaysSomethingNew(draft.Previous!, plan))
            {
                changes.Add(ChangeTo(plan, draft));
                freesWater |= PlanComparison.FreesWater(draft.Previous, plan);
            }

            var wantsRefill = draft.IsShort && !draft.WasFilled && (draft.HasLostSource || draft.Heard.Count > 0);
            if (draft.IsGuess || draft.IsCutShort || wantsRefill || !ground.KnowsNetworksOf(draft))
            {
                unfinished.Add(draft.Id);
            }
        }

        return new Decision(changes)
        {
            Settled = [.. settled.Select(draft => draft.Id).Except(unfinished)],
            Unfinished = unfinished,
            FreesWater = freesWater,
        };
    }

    private static PlanChange ChangeTo(HydrantsAssigned plan, PlanDraft draft) =>
        new(plan, draft.Cause, draft.Report, draft.Surroundings.District, draft.Policy)
        {
            Heard = [.. draft.Heard.Select(report => report.Id)],
            Tests = draft.Tests,
            Notices = CrewNotices.RaisedBy(plan, draft),
        };
}

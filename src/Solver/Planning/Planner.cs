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
        if (snapshot.Find(id)?.Answers(fire.Report) == true)
        {
            return new Decision([]) { Repeated = id };
        }

        var ground = new Fireground(snapshot, fire);
        var draft = ground.DraftOf(id);
        if (ground.HasModelsFor(draft) && !deadline.IsCancellationRequested)
        {
            try
            {
                SafetyReview.WithdrawUnsafe(ground, deadline);
                SourceChooser.Fill(ground, draft, deadline);
                return Conclude(ground, ground.Drafts.Where(ground.CanExamine), settled: [draft]);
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
        SafetyReview.WithdrawUnsafe(ground, CancellationToken.None);
        var examined = ground.Drafts.Where(ground.CanExamine).ToList();
        TopUp(ground, examined, deadline);
        return Conclude(ground, examined, settled: examined.FindAll(draft => draft.WasFilled || !draft.WantsSources));
    }

    /// <summary>Crews that have just lost their source come first, and then the oldest incidents.</summary>
    private static void TopUp(Fireground ground, List<PlanDraft> drafts, CancellationToken deadline)
    {
        var wanting = drafts.Where(draft => draft.WantsSources && ground.HasModelsFor(draft));
        try
        {
            foreach (var (turn, draft) in wanting.OrderByDescending(draft => draft.HasLostSource).Index())
            {
                // The first gets all the time that it needs, so that every review makes headway.
                SourceChooser.Fill(ground, draft, turn == 0 ? CancellationToken.None : deadline);
            }
        }
        catch (OperationCanceledException)
        {
            // The rest are not settled, and so come up again.
        }
    }

    private static bool HasExpired(IncidentState incident, DateTimeOffset now) =>
        incident.IsOpen && now - incident.LastWordAt > TimeSpan.FromHours(incident.Surroundings.Policy.ExpiryHours);

    /// <summary>Writes the plans of the drafts, and keeps those that say something new.</summary>
    private static Decision Conclude(Fireground ground, IEnumerable<PlanDraft> drafts, List<PlanDraft> settled)
    {
        var composer = new PlanComposer(ground);
        var changes = new List<PlanChange>();
        var unfinished = new List<string>();
        var freesWater = false;
        foreach (var draft in drafts)
        {
            var plan = composer.Compose(draft);
            if (draft.IsReported || PlanComparison.SaysSomethingNew(draft.Previous!, plan))
            {
                changes.Add(new PlanChange(plan, draft.Cause, draft.Report, draft.District, draft.Policy));
                freesWater |= PlanComparison.FreesWater(draft.Previous, plan);
            }

            var wantsRefill = draft.HasLostSource && draft.IsShort && !draft.WasFilled;
            if (draft.IsGuess || wantsRefill || !ground.KnowsNetworksOf(draft))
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
}

using HydrantDispatch.Contracts;
using HydrantDispatch.Worker.Incidents.Planning;

namespace HydrantDispatch.Worker.Incidents;

/// <summary>Makes one incident's next plan and enters it in the ledger.</summary>
internal sealed partial class Replanner(ILogger<Replanner> log)
{
    /// <summary>Whatever goes wrong in the check, this gives an answer: at worst the cell's pre-plan or the nearest sources, unverified.</summary>
    public async Task<Draft> DraftAsync(
        Situation situation,
        Scene scene,
        HydrantsAssigned? previous,
        TimeSpan timeLeft,
        CancellationToken cancellation
    )
    {
        if (TryCheck(situation, scene, previous, timeLeft) is { } sound)
        {
            return sound;
        }

        var need = situation.NeedOf(scene, previous);
        var decision = Planner.Guess(
            need,
            "the check could not be made in time",
            await situation.PrePlannedAsync(scene, cancellation)
        );
        return new Draft(
            PlanMessage.Compose(scene.Report, decision, previous, situation.Networks.VersionOf, situation.Now),
            decision,
            Guessed: true
        );
    }

    /// <summary>Null where the model is still loading, the time runs out, or the solver fails.</summary>
    public Draft? TryCheck(Situation situation, Scene scene, HydrantsAssigned? previous, TimeSpan timeLeft)
    {
        try
        {
            using var deadline = new CancellationTokenSource(
                timeLeft > TimeSpan.Zero && situation.WhenLoaded(scene).IsCompletedSuccessfully
                    ? timeLeft
                    : TimeSpan.Zero
            );
            var decision = Planner.Decide(situation.NeedOf(scene, previous), deadline.Token);
            return new Draft(
                PlanMessage.Compose(scene.Report, decision, previous, situation.Networks.VersionOf, situation.Now),
                decision,
                Guessed: false
            );
        }
        catch (OperationCanceledException)
        {
            LogLate(log, scene.Report.IncidentId);
        }
        catch (Exception error)
        {
            LogFailed(log, error, scene.Report.IncidentId);
            situation.Networks.GiveUp();
        }

        return null;
    }

    /// <summary>Stores a draft, and brings the situation's holdings up to date for whatever is planned next in this turn.</summary>
    public static async Task IssueAsync(Ledger ledger, Situation situation, Scene scene, Draft draft, PlanCause cause)
    {
        var (id, need) = (scene.Report.IncidentId, draft.Decision.Need);
        await ledger.IssueAsync(draft.Plan, cause, scene.Report, scene.District, scene.Policy, stale: draft.Guessed);

        var freesWater = situation.Holdings.Any(held =>
            held.IncidentId == id
            && (held.FlowLpm > need.FlowLpm || draft.Decision.Picks.All(pick => pick.Candidate.Id != held.SourceId))
        );
        if (freesWater)
        {
            await ledger.NoteFreedWaterAsync();
        }

        situation.Holdings.RemoveAll(held => held.IncidentId == id);
        situation.Holdings.AddRange(
            draft.Decision.Picks.Select(pick => new Holding(
                pick.Candidate.Id,
                id,
                need.FlowLpm,
                scene.Policy.ThresholdM,
                pick.PressureM is not null,
                pick.Candidate.Source.Network,
                Usable: true
            ))
        );
    }

    [LoggerMessage(LogLevel.Warning, "Incident {IncidentId} could not be checked within its deadline")]
    private static partial void LogLate(ILogger log, string incidentId);

    [LoggerMessage(LogLevel.Error, "The check for incident {IncidentId} failed")]
    private static partial void LogFailed(ILogger log, Exception error, string incidentId);
}

/// <param name="Guessed">It could not be checked just now, but may be soon.</param>
internal sealed record Draft(HydrantsAssigned Plan, Decision Decision, bool Guessed);

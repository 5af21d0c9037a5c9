using HydrantDispatch.Contracts;
using HydrantDispatch.Worker.Incidents.Planning;

namespace HydrantDispatch.Worker.Incidents;

/// <summary>Makes one incident's next plan and enters it in the ledger.</summary>
internal sealed partial class Replanner(ILogger<Replanner> log)
{
    /// <summary>Whatever goes wrong in the check, this returns an answer. Null means only that <paramref name="mayGuess"/> forbade a guess.</summary>
    public Draft? Draft(Situation situation, Scene scene, HydrantsAssigned? previous, TimeSpan timeLeft, bool mayGuess = true)
    {
        Draft Compose(Decision decision, bool guessed) => new(PlanMessage.Compose(scene.Report, decision, previous, situation.Networks, situation.Now), decision, guessed);

        var loaded = situation.WhenLoaded(scene).IsCompletedSuccessfully;
        var need = situation.NeedOf(scene, previous);
        var why = "the planning deadline passed";
        try
        {
            using var deadline = new CancellationTokenSource(timeLeft > TimeSpan.Zero ? timeLeft : TimeSpan.Zero);
            return Compose(Planner.Decide(need, deadline.Token), guessed: !loaded);
        }
        catch (OperationCanceledException)
        {
            LogLate(log, scene.Report.IncidentId);
        }
        catch (Exception error)
        {
            why = "the solver failed";
            LogFailed(log, error, scene.Report.IncidentId);
        }

        return mayGuess ? Compose(Planner.Guess(need, why, []), guessed: true) : null;
    }

    /// <summary>Stores a draft, and brings the situation's holdings up to date for whatever is planned next in this turn.</summary>
    public static async Task IssueAsync(Ledger ledger, Situation situation, Scene scene, Draft draft, PlanCause cause)
    {
        var (id, need) = (scene.Report.IncidentId, draft.Decision.Need);
        await ledger.IssueAsync(draft.Plan, cause, scene.Report, scene.District, scene.Policy, stale: draft.Guessed);

        var freesWater = situation.Holdings.Any(held => held.IncidentId == id && (held.FlowLpm > need.FlowLpm || draft.Decision.Picks.All(pick => pick.Option.Id != held.SourceId)));
        if (freesWater)
        {
            await ledger.NoteFreedWaterAsync();
        }

        situation.Holdings.RemoveAll(held => held.IncidentId == id);
        situation.Holdings.AddRange(draft.Decision.Picks.Select(pick =>
            new Holding(pick.Option.Id, id, need.FlowLpm, scene.Policy.ThresholdM, pick.PressureM is not null, pick.Option.Source.Network, Usable: true)));
    }

    [LoggerMessage(LogLevel.Warning, "Incident {IncidentId} could not be checked within its deadline")]
    private static partial void LogLate(ILogger log, string incidentId);

    [LoggerMessage(LogLevel.Error, "The check for incident {IncidentId} failed")]
    private static partial void LogFailed(ILogger log, Exception error, string incidentId);
}

/// <param name="Guessed">It could not be checked just now, but may be soon.</param>
internal sealed record Draft(HydrantsAssigned Plan, Decision Decision, bool Guessed);

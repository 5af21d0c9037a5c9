using HydrantDispatch.Solver.Selection;
using HydrantDispatch.Worker.Catalog;
using HydrantDispatch.Worker.Platform.Database;
using Npgsql;

namespace HydrantDispatch.Worker.Incidents;

/// <summary>
/// Keeps true the promise that every checked hydrant is safe. After an outage, an import or the passing of time,
/// it solves all held hydrants together, and replans the incidents that must give one up.
/// </summary>
internal sealed partial class Recheck(Replanner replanner, Policies policies, ILogger<Recheck> log)
{
    /// <summary>A model's hours start on a quarter of an hour in any time zone.</summary>
    private const int QuarterS = 900;

    private const string WhatIsDue = """
        SELECT recheck.edition <> catalog.edition AS imported, quarter < @quarter AS time_moved
        FROM recheck, catalog WHERE wanted OR recheck.edition <> catalog.edition OR quarter < @quarter
        """;

    public static async Task<bool> IsDueAsync(
        NpgsqlDataSource database,
        DateTimeOffset now,
        CancellationToken cancellation
    ) =>
        await database.FindAsync<Due>(WhatIsDue, new { quarter = now.ToUnixTimeSeconds() / QuarterS }, cancellation)
            is not null;

    /// <summary>Does nothing unless something has changed. Where a network is still loading, its part is left for a later turn.</summary>
    /// <returns>Whether it ran, and so may have changed any plan.</returns>
    public async Task<bool> RunIfDueAsync(Ledger ledger, Situation situation, CancellationToken cancellation)
    {
        var quarter = situation.Now.ToUnixTimeSeconds() / QuarterS;
        if (await ledger.Connection.FindAsync<Due>(WhatIsDue, new { quarter }, cancellation) is not { } due)
        {
            return false;
        }

        var complete = situation
            .Networks.WhenLoaded(situation.Holdings.Select(held => held.Network))
            .IsCompletedSuccessfully;
        await MoveUnsafeCrewsAsync(ledger, situation, cancellation);
        await ledger.Connection.RunAsync(
            """
            UPDATE incident SET stale = true WHERE status <> 'released' AND NOT stale AND (@Imported OR (@TimeMoved AND status <> 'complete'));
            UPDATE recheck SET wanted = NOT @complete, quarter = greatest(quarter, @quarter), edition = (SELECT edition FROM catalog)
            """,
            new
            {
                due.Imported,
                due.TimeMoved,
                complete,
                quarter,
            },
            cancellation
        );
        return true;
    }

    private async Task MoveUnsafeCrewsAsync(Ledger ledger, Situation situation, CancellationToken cancellation)
    {
        var unsafeIds = FindUnsafe(situation);
        List<Holding> lost = [.. situation.Holdings.Where(held => !held.Usable || unsafeIds.Contains(held.SourceId))];
        if (lost.Count == 0)
        {
            return;
        }

        situation.Holdings.RemoveAll(lost.Contains);
        await ledger.Connection.RunAsync(
            "DELETE FROM holding WHERE source_id = ANY(@ids)",
            new { ids = lost.Select(held => held.SourceId).ToArray() },
            cancellation
        );
        foreach (var id in lost.Select(held => held.IncidentId).Distinct())
        {
            // Issued even where the crew can stay after all, because that is what takes its hydrant back.
            var incident = (await ledger.FindAsync(id))!;
            var scene = await situation.SurveyAsync(incident.Report!, cancellation);
            var draft = await replanner.DraftAsync(
                situation,
                scene,
                incident.Plan,
                TimeSpan.FromSeconds(scene.Policy.DeadlineS),
                cancellation
            );
            await Replanner.IssueAsync(ledger, situation, scene, draft, PlanCause.Unsafe);
        }

        await ledger.NoteFreedWaterAsync();
    }

    /// <summary>Older incidents come first, and so keep their hydrants first.</summary>
    private HashSet<string> FindUnsafe(Situation situation)
    {
        var toCheck = situation.Holdings.Where(held => held is { Checked: true, Usable: true });
        try
        {
            var flowing = toCheck
                .Select(held => held.IntakeIn(situation.Networks))
                .OfType<FireDraw>()
                .GroupBy(fireDraw => fireDraw.Mains!);
            return
            [
                .. flowing
                    .SelectMany(onMains => Triage.GiveUp(onMains.Key, [.. onMains], policies.General.SearchBudget))
                    .Select(fireDraw => fireDraw.Id),
            ];
        }
        catch (Exception error)
        {
            // None can be called checked any more, and the fire that is waiting behind this must still be answered.
            LogFailed(log, error);
            situation.Networks.GiveUp();
            return [.. toCheck.Select(held => held.SourceId)];
        }
    }

    [LoggerMessage(LogLevel.Error, "The open plans could not be rechecked")]
    private static partial void LogFailed(ILogger log, Exception error);

    private sealed record Due(bool Imported, bool TimeMoved);
}

using System.Diagnostics;
using HydrantDispatch.Contracts;
using HydrantDispatch.Worker.Catalog;
using HydrantDispatch.Worker.Catalog.Networks;
using HydrantDispatch.Worker.Platform;
using Npgsql;

namespace HydrantDispatch.Worker.Incidents;

/// <summary>Answers reports and closes. Each is one turn at the <see cref="Ledger"/>, and safe to repeat.</summary>
internal sealed class Dispatcher(
    NpgsqlDataSource database,
    NetworkCache networks,
    Policies policies,
    Replanner replanner,
    Recheck recheck,
    Outbox outbox,
    Reviewer reviewer,
    TimeProvider time
)
{
    public async Task ReportAsync(IncidentReported report, CancellationToken cancellation)
    {
        using var activity = Telemetry.Activities.StartActivity("report")?.SetTag("incident.id", report.IncidentId);
        var start = Stopwatch.GetTimestamp();

        // A model that is still loading is waited for outside the lock, where no other fire has to wait too.
        if (await TryAnswerAsync(report, waited: null, cancellation) is var (loading, deadline))
        {
            var waitedFrom = Stopwatch.GetTimestamp();
            await loading.WaitAsync(deadline, cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            await TryAnswerAsync(report, Stopwatch.GetElapsedTime(waitedFrom), cancellation);
        }

        Telemetry.AnswerTime.Record(Stopwatch.GetElapsedTime(start).TotalSeconds);
    }

    /// <summary>A close always wins: one that overtakes its report leaves a released incident for the report to find.</summary>
    public async Task CloseAsync(IncidentClosed close, CancellationToken cancellation)
    {
        using var activity = Telemetry.Activities.StartActivity("close")?.SetTag("incident.id", close.IncidentId);
        await using var ledger = await Ledger.OpenAsync(database, cancellation);
        var incident = await ledger.FindAsync(close.IncidentId);
        if (incident is { Cause: PlanCause.Closed })
        {
            await ledger.RepeatAsync(incident, time.GetUtcNow());
        }
        else
        {
            await ledger.ReleaseAsync(
                close.IncidentId,
                incident,
                PlanCause.Closed,
                policies.For(incident?.District),
                time.GetUtcNow()
            );
        }

        await outbox.CommitAsync(ledger, cancellation);
        reviewer.WakeIfNeeded(ledger);
    }

    /// <returns>Null once answered. On a first try, the load that is worth waiting for, and for how long.</returns>
    private async Task<(Task Loading, TimeSpan Deadline)?> TryAnswerAsync(
        IncidentReported report,
        TimeSpan? waited,
        CancellationToken cancellation
    )
    {
        await using var ledger = await Ledger.OpenAsync(database, cancellation);
        var incident = await ledger.FindAsync(report.IncidentId);
        if (incident is not null && (incident.Cause == PlanCause.Closed || report.Revision <= incident.Plan.Revision))
        {
            await ledger.RepeatAsync(incident, time.GetUtcNow());
        }
        else
        {
            using var situation = await Situation.ReadAsync(
                ledger.Connection,
                networks,
                policies,
                time.GetUtcNow(),
                cancellation
            );
            if (await recheck.RunIfDueAsync(ledger, situation, cancellation) && incident is not null)
            {
                incident = await ledger.FindAsync(report.IncidentId);
            }

            var scene = await situation.SurveyAsync(report, cancellation);
            var deadline = TimeSpan.FromSeconds(scene.Policy.DeadlineS);
            if (waited is null && situation.WhenLoaded(scene) is { IsCompletedSuccessfully: false } loading)
            {
                return (loading, deadline);
            }

            var draft = await replanner.DraftAsync(
                situation,
                scene,
                incident?.Plan,
                deadline - (waited ?? TimeSpan.Zero),
                cancellation
            );
            await Replanner.IssueAsync(
                ledger,
                situation,
                scene,
                draft,
                incident is null ? PlanCause.Reported : PlanCause.Revised
            );
        }

        await outbox.CommitAsync(ledger, cancellation);
        reviewer.WakeIfNeeded(ledger);
        return null;
    }
}

using System.Threading.Channels;
using HydrantDispatch.Worker.Catalog;
using HydrantDispatch.Worker.Catalog.Networks;
using HydrantDispatch.Worker.Incidents.Planning;
using HydrantDispatch.Worker.Platform.Database;
using Npgsql;

namespace HydrantDispatch.Worker.Incidents;

/// <summary>
/// The work that no message asks for: rechecking after imports and as the day moves on, topping up incidents that
/// are short, and expiring forgotten ones. Each incident is a turn of its own, so a new fire never waits for more than one.
/// </summary>
internal sealed class Reviewer(
    NpgsqlDataSource database,
    NetworkCache networks,
    Policies policies,
    Replanner replanner,
    Recheck recheck,
    Outbox outbox,
    TimeProvider time
)
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(1);

    /// <summary>No truck is waiting on a review, so it gets at least this long.</summary>
    private static readonly TimeSpan LeastDeadline = TimeSpan.FromSeconds(2);

    private readonly Channel<bool> _bell = Channel.CreateBounded<bool>(
        new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropWrite }
    );

    public void WakeIfNeeded(Ledger committed)
    {
        if (committed.LeftWork)
        {
            _bell.Writer.TryWrite(true);
        }
    }

    /// <summary>Returns when there is work, or may be: what other workers and imports leave is found by looking.</summary>
    public async Task WaitAsync(CancellationToken stopping)
    {
        using var timeout = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        timeout.CancelAfter(Interval);
        await ((Task)_bell.Reader.ReadAsync(timeout.Token).AsTask()).ConfigureAwait(
            ConfigureAwaitOptions.SuppressThrowing
        );
        stopping.ThrowIfCancellationRequested();
    }

    public async Task ReviewAsync(CancellationToken cancellation)
    {
        var now = time.GetUtcNow();
        var open = await database.ListAsync<OpenIncident>(
            "SELECT id, district, last_word_at, stale FROM incident WHERE status <> 'released' ORDER BY reported_at",
            null,
            cancellation
        );
        foreach (var incident in open.Where(incident => HasExpired(incident.District, incident.LastWordAt, now)))
        {
            await ExpireAsync(incident.Id, cancellation);
        }

        await networks.LoadAllAsync(cancellation);
        if (await Recheck.IsDueAsync(database, now, cancellation))
        {
            await TakeTurnAsync(null, cancellation);
            _bell.Writer.TryWrite(true);
        }

        foreach (var incident in open.Where(incident => incident.Stale))
        {
            await TakeTurnAsync(incident.Id, cancellation);
        }
    }

    private bool HasExpired(string? district, DateTimeOffset lastWordAt, DateTimeOffset now) =>
        now - lastWordAt > TimeSpan.FromHours(policies.For(district).ExpiryHours);

    private async Task ExpireAsync(string id, CancellationToken cancellation)
    {
        await using var ledger = await Ledger.OpenAsync(database, cancellation);
        if (
            await ledger.FindAsync(id) is { IsOpen: true } incident
            && HasExpired(incident.District, incident.LastWordAt, time.GetUtcNow())
        )
        {
            await ledger.ReleaseAsync(
                id,
                incident,
                PlanCause.Expired,
                policies.For(incident.District),
                time.GetUtcNow()
            );
            await outbox.CommitAsync(ledger, cancellation);
            WakeIfNeeded(ledger);
        }
    }

    /// <summary>Rechecks if that is due, and then reviews one incident, unless another worker has.</summary>
    private async Task TakeTurnAsync(string? id, CancellationToken cancellation)
    {
        await using var ledger = await Ledger.OpenAsync(database, cancellation);
        using (
            var situation = await Situation.ReadAsync(
                ledger.Connection,
                networks,
                policies,
                time.GetUtcNow(),
                cancellation
            )
        )
        {
            await recheck.RunIfDueAsync(ledger, situation, cancellation);
            if (
                id is not null
                && await ledger.Connection.RunAsync(
                    "UPDATE incident SET stale = false WHERE id = @id AND stale",
                    new { id },
                    cancellation
                ) > 0
                && await ledger.FindAsync(id) is { IsOpen: true, Report: { } report, Plan: var plan }
            )
            {
                var scene = await situation.SurveyAsync(report, cancellation);
                if (!situation.WhenLoaded(scene).IsCompletedSuccessfully)
                {
                    return;
                }

                var deadline = TimeSpan.FromSeconds(Math.Max(scene.Policy.DeadlineS, LeastDeadline.TotalSeconds));
                if (
                    replanner.TryCheck(situation, scene, plan, deadline) is { } draft
                    && !PlanMessage.SaysTheSame(plan, draft.Plan)
                )
                {
                    await Replanner.IssueAsync(ledger, situation, scene, draft, PlanCause.Reviewed);
                }
            }
        }

        await outbox.CommitAsync(ledger, cancellation);
        WakeIfNeeded(ledger);
    }

    private sealed record OpenIncident
    {
        public required string Id { get; init; }

        public string? District { get; init; }

        public DateTimeOffset LastWordAt { get; init; }

        public bool Stale { get; init; }
    }
}

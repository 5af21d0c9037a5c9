using HydrantDispatch.Contracts;
using HydrantDispatch.Worker.Catalog;
using HydrantDispatch.Worker.Catalog.Networks;
using HydrantDispatch.Worker.Platform.Database;
using Npgsql;

namespace HydrantDispatch.Worker.Incidents;

/// <summary>
/// Takes sources and pipes out of service and back. The latest change wins, and at the same instant the outage
/// does, so the order of arrival never matters. Crews that it makes unsafe are moved in the same transaction.
/// </summary>
internal sealed partial class StatusChanges(
    NpgsqlDataSource database,
    NetworkCache networks,
    Policies policies,
    Recheck recheck,
    Outbox outbox,
    Reviewer reviewer,
    TimeProvider time,
    ILogger<StatusChanges> log
)
{
    /// <summary>Who made a change that came over the broker.</summary>
    public const string ByMessage = "message";

    public Task ChangeAsync(HydrantStatusChanged change, string by, CancellationToken cancellation) =>
        ChangeAsync(
            """
            INSERT INTO source_status AS old (source_id, in_service, changed_at, reason, changed_by) VALUES (@Id, @Usable, coalesce(@At, @now), @Reason, @by)
            ON CONFLICT (source_id) DO UPDATE
            SET in_service = @Usable, changed_at = coalesce(@At, greatest(@now, old.changed_at)), reason = @Reason, changed_by = @by
            WHERE @At IS NULL OR (@At, NOT @Usable) > (old.changed_at, NOT old.in_service)
            RETURNING EXISTS (SELECT FROM source WHERE id = @Id)
            """,
            new Change(null, change.HydrantId, change.InService, change.ChangedAt, change.Reason),
            by,
            cancellation
        );

    public Task ChangeAsync(PipeStatusChanged change, string by, CancellationToken cancellation) =>
        ChangeAsync(
            """
            INSERT INTO pipe_status AS old (network, pipe_id, open, changed_at, reason, changed_by) VALUES (@Network, @Id, @Usable, coalesce(@At, @now), @Reason, @by)
            ON CONFLICT (network, pipe_id) DO UPDATE
            SET open = @Usable, changed_at = coalesce(@At, greatest(@now, old.changed_at)), reason = @Reason, changed_by = @by
            WHERE @At IS NULL OR (@At, NOT @Usable) > (old.changed_at, NOT old.open)
            RETURNING EXISTS (SELECT FROM pipe WHERE network = @Network AND id = @Id)
            """,
            new Change(change.Network, change.PipeId, change.Open, change.ChangedAt, change.Reason),
            by,
            cancellation
        );

    /// <param name="upsert">Returns whether the element is known, or no row where a later change stands.</param>
    private async Task ChangeAsync(string upsert, Change change, string by, CancellationToken cancellation)
    {
        await using var ledger = await Ledger.OpenAsync(database, cancellation);
        var now = time.GetUtcNow();
        var values = new
        {
            change.Network,
            change.Id,
            change.Usable,
            change.At,
            change.Reason,
            by,
            now,
        };
        if (
            await ledger.Connection.FindAsync<bool?>(
                upsert.Replace("@At", "@At::timestamptz", StringComparison.Ordinal),
                values,
                cancellation
            )
            is not { } known
        )
        {
            return;
        }

        await ledger.Connection.RunAsync(
            """
            INSERT INTO status_change (network, element_id, usable, changed_at, reason, changed_by) VALUES (@Network, @Id, @Usable, coalesce(@At::timestamptz, @now), @Reason, @by);
            NOTIFY status_changed
            """,
            values,
            cancellation
        );

        // Even a closure can raise the pressure somewhere, so any change may help those that are short.
        await ledger.NoteFreedWaterAsync();
        using (var situation = await Situation.ReadAsync(ledger.Connection, networks, policies, now, cancellation))
        {
            await recheck.RunIfDueAsync(ledger, situation, cancellation);
        }

        await outbox.CommitAsync(ledger, cancellation);
        reviewer.WakeIfNeeded(ledger);
        LogChanged(
            log,
            known ? LogLevel.Information : LogLevel.Warning,
            change.Id,
            change.Usable ? "in service" : "out of service",
            by,
            known ? "" : "; it is not known, and the change is kept for a later import"
        );
    }

    [LoggerMessage("{Element} is {State}, by {By}{Note}")]
    private static partial void LogChanged(
        ILogger log,
        LogLevel level,
        string element,
        string state,
        string by,
        string note
    );

    private sealed record Change(string? Network, string Id, bool Usable, DateTimeOffset? At, string? Reason);
}

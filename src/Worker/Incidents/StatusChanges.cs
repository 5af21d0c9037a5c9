using HydrantDispatch.Contracts;
using HydrantDispatch.Worker.Catalog;
using HydrantDispatch.Worker.Catalog.Networks;
using HydrantDispatch.Worker.Catalog.Outages;
using Npgsql;

namespace HydrantDispatch.Worker.Incidents;

/// <summary>Records a change of status, and moves the crews that it makes unsafe.</summary>
internal sealed class StatusChanges(
    NpgsqlDataSource database,
    NetworkCache networks,
    Policies policies,
    Recheck recheck,
    Outbox outbox,
    Reviewer reviewer,
    TimeProvider time,
    OutageStore outages
)
{
    /// <summary>Who made a change that came over the broker.</summary>
    public const string ByMessage = "message";

    public async Task ChangeAsync(HydrantStatusChanged change, string by, CancellationToken cancellation)
    {
        await outages.RecordAsync(change, by, cancellation);
        await RecheckAsync(cancellation);
    }

    public async Task ChangeAsync(PipeStatusChanged change, string by, CancellationToken cancellation)
    {
        await outages.RecordAsync(change, by, cancellation);
        await RecheckAsync(cancellation);
    }

    private async Task RecheckAsync(CancellationToken cancellation)
    {
        await using var ledger = await Ledger.OpenAsync(database, cancellation);
        var now = time.GetUtcNow();

        // Even a closure can raise the pressure somewhere, so any change may help those that are short.
        await ledger.NoteFreedWaterAsync();
        using (var situation = await Situation.ReadAsync(ledger.Connection, networks, policies, now, cancellation))
        {
            await recheck.RunIfDueAsync(ledger, situation, cancellation);
        }

        await outbox.CommitAsync(ledger, cancellation);
        reviewer.WakeIfNeeded(ledger);
    }
}

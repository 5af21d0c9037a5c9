using Dapper;
using Npgsql;

namespace HydrantDispatch.Worker.Platform.Database;

/// <summary>
/// One import: all or nothing, and one at a time. Planning goes on from the old data while it works,
/// and every worker switches to the new data whole.
/// </summary>
internal sealed class CatalogChange(NpgsqlConnection connection, NpgsqlTransaction transaction) : IAsyncDisposable
{
    public NpgsqlConnection Connection => connection;

    public static async Task<CatalogChange> BeginAsync(NpgsqlDataSource database, CancellationToken cancellation)
    {
        var connection = await database.OpenConnectionAsync(cancellation);
        var change = new CatalogChange(connection, await connection.BeginTransactionAsync(cancellation));
        await connection.LockAsync(AdvisoryLock.Importing, cancellation);
        return change;
    }

    /// <summary>
    /// From here until the commit no plan is made and no status changes. Fires wait, so what follows must be quick;
    /// an import that freezes meanwhile, or has to wait for anything else, is thrown out.
    /// </summary>
    public async Task StopPlanningAsync(CancellationToken cancellation)
    {
        const string Longest = PlanningLockHolder.LongestSilence;
        await connection.RunAsync($"SET LOCAL idle_in_transaction_session_timeout = '{Longest}'", null, cancellation);
        await connection.LockAsync(AdvisoryLock.Planning, cancellation);
        await connection.RunAsync($"SET LOCAL lock_timeout = '{Longest}'", null, cancellation);
    }

    /// <param name="changedNetworks">Those whose model or whose taps changed, which workers must load again.</param>
    public async Task CommitAsync(IEnumerable<string> changedNetworks, CancellationToken cancellation)
    {
        await StopPlanningAsync(cancellation);
        await connection.ExecuteAsync(
            """
            UPDATE network SET generation = generation + 1 WHERE name = ANY(@names);
            UPDATE catalog SET edition = edition + 1;
            NOTIFY catalog_changed
            """,
            new { names = changedNetworks.ToArray() }
        );
        await transaction.CommitAsync(cancellation);
    }

    /// <summary>For a change that outdates no plan, no nightly result and no worker's copy of a network.</summary>
    public Task CommitUnannouncedAsync(CancellationToken cancellation) => transaction.CommitAsync(cancellation);

    /// <summary>Undoes everything, unless it was committed.</summary>
    public ValueTask DisposeAsync() => connection.DisposeAsync();
}

using HydrantDispatch.Worker.Platform.Database;
using Npgsql;

namespace HydrantDispatch.Worker.Incidents;

internal static class PlanningLock
{
    /// <summary>
    /// Starts a transaction that holds the lock. A worker that freezes in it is thrown out, so that the others go on.
    /// </summary>
    /// <param name="longest">How long it may go without a word to the database.</param>
    public static async Task<NpgsqlTransaction> TakeAsync(
        NpgsqlConnection connection,
        TimeSpan longest,
        CancellationToken cancellation
    )
    {
        var transaction = await connection.BeginTransactionAsync(cancellation);
        await connection.RunAsync(
            "SELECT set_config('idle_in_transaction_session_timeout', @timeoutMs, true), pg_advisory_xact_lock(@key)",
            new { timeoutMs = $"{(long)longest.TotalMilliseconds}", key = (long)AdvisoryLock.Planning },
            cancellation
        );
        return transaction;
    }
}

using Npgsql;

namespace HydrantDispatch.Worker.Platform.Database;

/// <summary>The session that holds <see cref="AdvisoryLock.Planning"/>, for which every fire waits.</summary>
/// <param name="Transaction">Tells one holding from the same session's next.</param>
internal sealed record PlanningLockHolder(int Pid, string Transaction, bool WasEvicted)
{
    /// <summary>How long a holder may keep the database waiting before it counts as stalled.</summary>
    public const string LongestSilence = "8s";

    /// <summary>
    /// Finds the holder, and ends its session if it has stalled. A session's own timeout does that only between
    /// statements, and not for a client that stops halfway through sending or reading one.
    /// </summary>
    public static Task<PlanningLockHolder?> FindOrEvictAsync(
        NpgsqlDataSource database,
        CancellationToken cancellation
    ) =>
        database.FindAsync<PlanningLockHolder>(
            $"""
            SELECT pid, virtualtransaction AS transaction,
              CASE WHEN usename = current_user AND wait_event_type = 'Client'
                AND state_change < clock_timestamp() - interval '{LongestSilence}'
              THEN pg_terminate_backend(pid) ELSE false END AS was_evicted
            FROM pg_locks JOIN pg_stat_activity USING (pid)
            WHERE locktype = 'advisory' AND granted AND database = datid AND datname = current_database()
              AND (classid::bigint << 32 | objid::bigint) = {(long)AdvisoryLock.Planning}
            """,
            null,
            cancellation
        );
}

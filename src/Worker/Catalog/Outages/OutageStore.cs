using HydrantDispatch.Contracts;
using HydrantDispatch.Worker.Platform.Database;
using Npgsql;

namespace HydrantDispatch.Worker.Catalog.Outages;

/// <summary>
/// Takes sources and links out of service and back, and logs what came of each change. Which change wins is decided
/// by the SQL function <c>record_status_change</c>, under the planning lock and in one round trip.
/// </summary>
internal sealed partial class OutageStore(NpgsqlDataSource database, ILogger<OutageStore> log)
{
    private enum Outcome
    {
        Taken,

        /// <summary>It was stamped in the future.</summary>
        TakenAsNow,

        /// <summary>It came late, and tells that the standing outage is older than was known.</summary>
        BeganEarlier,
        PassedOver,
    }

    public Task RecordAsync(HydrantStatusChanged change, string by, CancellationToken cancellation) =>
        RecordAsync(
            new Change(null, change.HydrantId, change.InService, change.ChangedAt, change.Until, change.Reason, by),
            cancellation
        );

    public Task RecordAsync(PipeStatusChanged change, string by, CancellationToken cancellation) =>
        RecordAsync(
            new Change(change.Network, change.PipeId, change.Open, change.ChangedAt, change.Until, change.Reason, by),
            cancellation
        );

    /// <summary>Lifts the outages whose end time has come.</summary>
    public Task EndDueAsync(CancellationToken cancellation) =>
        database.RunAsync($"SELECT end_outages({(long)AdvisoryLock.Planning})", null, cancellation);

    private async Task RecordAsync(Change change, CancellationToken cancellation)
    {
        var (outcome, known) = await database.FindAsync<(string, bool)>(
            $"""
            SELECT
              record_status_change(
                {(long)AdvisoryLock.Planning}, @Network, @Id, @Usable, @At::timestamptz, @Reason, @By),
              EXISTS (SELECT FROM source WHERE @Network IS NULL AND id = @Id)
                OR EXISTS (SELECT FROM link WHERE network = @Network AND id = @Id);
            UPDATE status_change SET ends_at = @Until::timestamptz
            WHERE id = latest_status_change(@Network, @Id) AND NOT usable AND NOT @Usable
              AND coalesce(@At::timestamptz >= changed_at, true)
            """,
            change,
            cancellation
        );
        Log(change, Enum.Parse<Outcome>(outcome));
        if (!known)
        {
            LogUnknown(log, change.Element);
        }
    }

    private void Log(Change change, Outcome outcome)
    {
        var state = change.Usable ? "in service" : "out of service";
        switch (outcome)
        {
            case Outcome.TakenAsNow:
                LogTakenAsNow(log, change.Element, state, change.By, change.At);
                break;
            case Outcome.BeganEarlier:
                LogBeganEarlier(log, change.Element, change.At, change.By);
                break;
            case Outcome.PassedOver:
                LogPassedOver(log, change.Element, state, change.At, change.By);
                break;
            default:
                LogTaken(log, change.Element, state, change.By);
                break;
        }
    }

    [LoggerMessage(LogLevel.Information, "{Element} is {State}, by {By}")]
    private static partial void LogTaken(ILogger log, string element, string state, string by);

    [LoggerMessage(
        LogLevel.Warning,
        "{Element} is {State} from now, by {By}: the change is stamped {At:u}, in the future. Check the sender's clock"
    )]
    private static partial void LogTakenAsNow(ILogger log, string element, string state, string by, DateTimeOffset? at);

    [LoggerMessage(LogLevel.Information, "{Element} has been out of service since as early as {At:u}, by {By}")]
    private static partial void LogBeganEarlier(ILogger log, string element, DateTimeOffset? at, string by);

    [LoggerMessage(
        LogLevel.Warning,
        "Passed over: {Element} {State} at {At:u}, by {By}. A change of that time or later stands"
    )]
    private static partial void LogPassedOver(ILogger log, string element, string state, DateTimeOffset? at, string by);

    [LoggerMessage(LogLevel.Warning, "{Element} is not known, and its status is kept for a later import")]
    private static partial void LogUnknown(ILogger log, string element);

    /// <param name="Network">Null for a source.</param>
    private sealed record Change(
        string? Network,
        string Id,
        bool Usable,
        DateTimeOffset? At,
        DateTimeOffset? Until,
        string? Reason,
        string By
    )
    {
        public string Element => Network is null ? Id : $"{Id} of {Network}";
    }
}

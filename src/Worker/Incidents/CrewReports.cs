using Dapper;
using HydrantDispatch.Contracts;
using HydrantDispatch.Worker.Platform.Database;
using Npgsql;

namespace HydrantDispatch.Worker.Incidents;

/// <summary>
/// Records what crews have taken or cannot use, and has the plans reviewed. Which word wins is decided in SQL, under
/// the planning lock and in one round trip.
/// </summary>
internal sealed partial class CrewReports(NpgsqlDataSource database, Reviewer reviewer, ILogger<CrewReports> log)
{
    private static readonly string RecordTaken = $"""
        WITH recorded AS (
          SELECT record_crew_report(
            {(long)AdvisoryLock.Planning}, @IncidentId, @TruckId, @HydrantId, @FlowLpm, @IntakePressureM,
            @TakenAt::timestamptz) AS outcome
        ), signed AS (
          INSERT INTO incident_action (incident_id, kind, truck_ids, source_id, done_by)
          SELECT @IncidentId, @kind, ARRAY[@TruckId], @HydrantId, @by FROM recorded
          WHERE @by::text IS NOT NULL AND outcome = '{Outcome.Taken}'
        )
        SELECT outcome FROM recorded
        """;

    private static readonly string RecordBlock = $"""
        SELECT record_source_block({(long)AdvisoryLock.Planning}, @IncidentId, @HydrantId, @Blocked);
        INSERT INTO incident_action (incident_id, kind, truck_ids, source_id, done_by)
        SELECT @IncidentId, @kind, ARRAY[]::text[], @HydrantId, @by WHERE @by::text IS NOT NULL
        """;

    private enum Outcome
    {
        Taken,
        Repeated,
        PassedOver,
    }

    /// <summary>Does not wait for the review, since the next message may be another crew's.</summary>
    /// <param name="by">The key that it came with; null for a message.</param>
    public async Task RecordAsync(SourceTaken taken, string? by, CancellationToken cancellation)
    {
        var kind = taken.HydrantId is null ? ActionKind.SourceLeft : ActionKind.SourceTaken;
        var outcome = await database.FindAsync<string>(RecordTaken, Signed(taken, kind, by), cancellation);
        if (Enum.Parse<Outcome>(outcome!) == Outcome.PassedOver)
        {
            LogPassedOver(log, taken.TruckId, taken.IncidentId);
        }

        reviewer.Wake();
    }

    /// <inheritdoc cref="RecordAsync(SourceTaken, string, CancellationToken)"/>
    public async Task RecordAsync(SourceBlocked block, string? by, CancellationToken cancellation)
    {
        var kind = block.Blocked ? ActionKind.SourceBlocked : ActionKind.SourceUnblocked;
        await database.RunAsync(RecordBlock, Signed(block, kind, by), cancellation);
        reviewer.Wake();
    }

    private static DynamicParameters Signed(object word, ActionKind kind, string? by)
    {
        var values = new DynamicParameters(word);
        values.AddDynamicParams(new { kind = kind.ToString(), by });
        return values;
    }

    [LoggerMessage(
        LogLevel.Warning,
        "Passed over: a word from {TruckId} of incident {IncidentId}. A later one stands, or the incident is over"
    )]
    private static partial void LogPassedOver(ILogger log, string truckId, string incidentId);
}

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
    private enum Outcome
    {
        Taken,
        Repeated,
        PassedOver,
    }

    public async Task ReceiveAsync(SourceTaken taken, CancellationToken cancellation)
    {
        var outcome = await database.FindAsync<string>(
            $"""
            SELECT record_crew_report(
              {(long)AdvisoryLock.Planning}, @IncidentId, @TruckId, @HydrantId, @FlowLpm, @IntakePressureM,
              @TakenAt::timestamptz)
            """,
            taken,
            cancellation
        );
        if (Enum.Parse<Outcome>(outcome!) == Outcome.PassedOver)
        {
            LogPassedOver(log, taken.TruckId, taken.IncidentId);
        }

        reviewer.Wake();
    }

    public async Task ReceiveAsync(SourceBlocked block, CancellationToken cancellation)
    {
        await database.RunAsync(
            $"SELECT record_source_block({(long)AdvisoryLock.Planning}, @IncidentId, @HydrantId, @Blocked)",
            block,
            cancellation
        );
        reviewer.Wake();
    }

    [LoggerMessage(
        LogLevel.Warning,
        "Passed over: a word from {TruckId} of incident {IncidentId}. A later one stands, or the incident is over"
    )]
    private static partial void LogPassedOver(ILogger log, string truckId, string incidentId);
}

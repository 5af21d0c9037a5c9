using System.Text;
using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Planning;
using HydrantDispatch.Worker.Platform;
using HydrantDispatch.Worker.Platform.Database;
using HydrantDispatch.Worker.Platform.Messaging;
using Npgsql;

namespace HydrantDispatch.Worker.Incidents;

/// <summary>A stored plan on its way to the broker.</summary>
internal sealed record Outgoing(long Id, string IncidentId, string Body)
{
    /// <summary>Set where this is a new version, not a repeat.</summary>
    public PlanChange? Issued { get; init; }
}

/// <summary>Publishes plans after they are committed, and forgets them once the broker has confirmed them.</summary>
internal sealed partial class Outbox(NpgsqlDataSource database, Publisher publisher, ILogger<Outbox> log)
{
    private const int Batch = 200;

    /// <summary>
    /// A caller over HTTP has its answer without the broker, and does not wait long for one that hangs.
    /// </summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(1);

    /// <summary>Publishes what has just been stored. If that fails, the sweeper will.</summary>
    public async Task PublishAsync(IReadOnlyList<Outgoing> outgoing, CancellationToken cancellation)
    {
        try
        {
            await SendAsync(outgoing, cancellation).WaitAsync(Patience, cancellation);
        }
        catch (Exception error) when (error is IOException or NpgsqlException or TimeoutException)
        {
            LogLeft(log, error.Message);
        }

        foreach (var (plan, cause, _, _, _) in outgoing.Select(message => message.Issued).OfType<PlanChange>())
        {
            var status = plan.Status.ToString().ToLowerInvariant();
            var isGood = plan.Status is PlanStatus.Complete or PlanStatus.Released;
            var level = isGood ? LogLevel.Information : LogLevel.Warning;
            Telemetry.Plans.Add(1, new KeyValuePair<string, object?>("status", status));
            LogIssued(log, level, plan.IncidentId, plan.Version, status, plan.Assignments.Count, cause);
        }
    }

    /// <summary>
    /// Sends what a crash or an outage left behind. Two workers may both send a plan, which does no harm.
    /// </summary>
    public async Task SweepAsync(CancellationToken cancellation)
    {
        List<Outgoing> left;
        do
        {
            left = await database.ListAsync<Outgoing>(
                """
                SELECT id, incident_id, body FROM outbox
                WHERE queued_at < now() - interval '1 second' ORDER BY id LIMIT @Batch
                """,
                new { Batch },
                cancellation
            );
            if (left.Count > 0)
            {
                // A commit that was called off while it waited for a standby can be read, yet be lost in a failover.
                await database.ProveWritableAsync(cancellation);
                await SendAsync(left, cancellation);
            }
        } while (left.Count == Batch);
    }

    private async Task SendAsync(IReadOnlyList<Outgoing> outgoing, CancellationToken cancellation)
    {
        foreach (var message in outgoing)
        {
            await publisher.PublishAsync(
                Exchanges.HydrantsAssigned,
                Encoding.UTF8.GetBytes(message.Body),
                message.IncidentId,
                cancellation
            );
        }

        if (outgoing.Count > 0)
        {
            // Losing this to a crash only repeats a message, so it need not wait for the disk.
            await database.RunAsync(
                "SELECT set_config('synchronous_commit', 'off', true); DELETE FROM outbox WHERE id = ANY(@ids)",
                new { ids = outgoing.Select(message => message.Id).ToArray() },
                cancellation
            );
        }
    }

    [LoggerMessage("Incident {IncidentId} version {Version} is {Status} with {Sources} source(s) ({Cause})")]
    private static partial void LogIssued(
        ILogger log,
        LogLevel level,
        string incidentId,
        int version,
        string status,
        int sources,
        PlanCause cause
    );

    [LoggerMessage(LogLevel.Warning, "A stored plan waits in the outbox: {Cause}")]
    private static partial void LogLeft(ILogger log, string cause);
}

using System.Text.Json;
using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Planning;
using HydrantDispatch.Worker.Incidents.Planning;
using HydrantDispatch.Worker.Platform.Database;
using Npgsql;

namespace HydrantDispatch.Worker.Incidents;

/// <summary>
/// One turn at changing who holds what. It is a transaction under the planning lock, so turns come one at a time
/// across all workers, and a plan is stored together with its outgoing message or not at all.
/// </summary>
internal sealed class Ledger(NpgsqlConnection connection, NpgsqlTransaction transaction, CancellationToken cancellation)
    : IAsyncDisposable
{
    private readonly List<Outgoing> _outgoing = [];

    public NpgsqlConnection Connection => connection;

    /// <summary>Whether this turn gave the <see cref="Reviewer"/> something to do.</summary>
    public bool LeftWork { get; private set; }

    public static async Task<Ledger> OpenAsync(NpgsqlDataSource database, CancellationToken cancellation)
    {
        var connection = await database.OpenConnectionAsync(cancellation);
        try
        {
            // A worker that freezes with the lock is thrown out, so that the others can go on.
            var transaction = await connection.BeginTransactionAsync(cancellation);
            await connection.RunAsync(
                "SELECT set_config('idle_in_transaction_session_timeout', '30s', true), pg_advisory_xact_lock(@key)",
                new { key = (long)AdvisoryLock.Planning },
                cancellation
            );
            return new Ledger(connection, transaction, cancellation);
        }
        catch
        {
            await connection.DisposeAsync();
            throw;
        }
    }

    public Task<StoredIncident?> FindAsync(string incidentId) =>
        StoredIncident.FindAsync(connection, incidentId, cancellation);

    /// <summary>Stores a new version, makes the incident's holdings match it, and queues it.</summary>
    /// <param name="stale">The plan was a guess, and should be made again as soon as it can be checked.</param>
    public async Task IssueAsync(
        HydrantsAssigned plan,
        PlanCause cause,
        IncidentReported? report,
        string? district,
        Policy policy,
        bool stale
    )
    {
        var body = JsonSerializer.Serialize(plan, MessageJson.Options);
        var id = await connection.FindAsync<long>(
            """
            INSERT INTO incident AS old (id, report, location, district, version, status, stale, truck_ids, source_ids, reported_at, last_word_at)
            VALUES (@IncidentId, @report::jsonb, ST_Point(@Lon, @Lat)::geography, @district, @Version, @status, @stale, @trucks, @sources, @IssuedAt, @IssuedAt)
            ON CONFLICT (id) DO UPDATE SET
              report = excluded.report, location = excluded.location, district = excluded.district, version = excluded.version, status = excluded.status, stale = excluded.stale,
              truck_ids = ARRAY(SELECT DISTINCT unnest(old.truck_ids || excluded.truck_ids)),
              source_ids = ARRAY(SELECT DISTINCT unnest(old.source_ids || excluded.source_ids)),
              last_word_at = CASE WHEN @cause IN ('reviewed', 'unsafe') THEN old.last_word_at ELSE excluded.last_word_at END;
            INSERT INTO plan (incident_id, version, cause, body, report, policy) VALUES (@IncidentId, @Version, @cause, @body, @report::jsonb, @policy::jsonb);
            DELETE FROM holding WHERE incident_id = @IncidentId;
            INSERT INTO holding (source_id, incident_id, flow_lpm, threshold_m, checked)
            SELECT source, @IncidentId, flow, @ThresholdM, checked FROM unnest(@sources, @flows, @checks) AS held (source, flow, checked);
            INSERT INTO outbox (incident_id, body) VALUES (@IncidentId, @body) RETURNING id, pg_notify('plan_issued', @IncidentId)
            """,
            new
            {
                plan.IncidentId,
                plan.Version,
                IssuedAt = new DateTimeOffset(plan.IssuedAt),
                plan.Basis.ThresholdM,
                report?.Location.Lat,
                report?.Location.Lon,
                district,
                stale,
                body,
                status = plan.Status.ToString().ToLowerInvariant(),
                cause = cause.ToString().ToLowerInvariant(),
                report = report is null ? null : JsonSerializer.Serialize(report, MessageJson.Options),
                policy = JsonSerializer.Serialize(policy, MessageJson.Options),
                trucks = report?.Trucks.Select(truck => truck.TruckId).ToArray() ?? [],
                sources = plan.Assignments.Select(order => order.HydrantId).ToArray(),
                flows = plan.Assignments.Select(order => order.FlowLpm).ToArray(),
                checks = plan.Assignments.Select(order => order.PressureM is not null).ToArray(),
            },
            cancellation
        );
        LeftWork |= stale;
        _outgoing.Add(new Outgoing(id, plan.IncidentId, body) { Issued = (plan, cause) });
    }

    /// <summary>Queues the latest plan again, unchanged. Hearing of an incident keeps it from expiring.</summary>
    public async Task RepeatAsync(StoredIncident incident, DateTimeOffset now)
    {
        var id = await connection.FindAsync<long>(
            """
            UPDATE incident SET last_word_at = @now WHERE id = @Id AND status <> 'released';
            INSERT INTO outbox (incident_id, body) VALUES (@Id, @Body) RETURNING id
            """,
            new
            {
                incident.Id,
                incident.Body,
                now,
            },
            cancellation
        );
        _outgoing.Add(new Outgoing(id, incident.Id, incident.Body));
    }

    public async Task ReleaseAsync(
        string incidentId,
        StoredIncident? incident,
        PlanCause cause,
        Policy policy,
        DateTimeOffset now
    )
    {
        var plan = PlanMessage.Release(incidentId, incident?.Plan, policy, cause == PlanCause.Expired, now);
        await IssueAsync(plan, cause, incident?.Report, incident?.District, policy, stale: false);
        if (incident is { Plan.Assignments.Count: > 0 })
        {
            await NoteFreedWaterAsync();
        }
    }

    /// <summary>Water has come free, so incidents that are short may now get more. It can switch a pump too, so all are rechecked.</summary>
    public async Task NoteFreedWaterAsync() =>
        LeftWork |=
            0
            < await connection.RunAsync(
                """
                UPDATE incident SET stale = true WHERE status <> 'released' AND status <> 'complete' AND NOT stale;
                UPDATE recheck SET wanted = true WHERE NOT wanted AND EXISTS (SELECT FROM holding)
                """,
                null,
                cancellation
            );

    /// <returns>What must now be published.</returns>
    public async Task<IReadOnlyList<Outgoing>> CommitAsync()
    {
        await transaction.CommitAsync(cancellation);
        return _outgoing;
    }

    /// <summary>Undoes everything, unless it was committed.</summary>
    public ValueTask DisposeAsync() => connection.DisposeAsync();
}

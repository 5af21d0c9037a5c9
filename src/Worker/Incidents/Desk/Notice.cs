using HydrantDispatch.Solver.Planning;
using HydrantDispatch.Worker.Platform.Database;
using Npgsql;

namespace HydrantDispatch.Worker.Incidents.Desk;

/// <summary>
/// A <see cref="CrewNotice"/> that nobody has acknowledged. It names no new source or flow, since those may have
/// changed again: the incident's latest plan has them.
/// </summary>
internal sealed record Notice
{
    /// <summary>The first to acknowledge one is recorded, and every desk hears of it.</summary>
    private const string Acknowledge = $"""
        WITH seen AS (
          UPDATE notice SET acknowledged = true WHERE NOT acknowledged AND id = ANY(@ids) RETURNING *)
        INSERT INTO incident_action (incident_id, kind, truck_ids, source_id, done_by)
        SELECT incident_id,
          CASE kind
            WHEN '{nameof(NoticeKind.LowerFlow)}' THEN '{nameof(ActionKind.LowerFlowAcknowledged)}'
            ELSE '{nameof(ActionKind.MoveAcknowledged)}'
          END,
          array_remove(ARRAY[truck_id], NULL), source_id, @by
        FROM seen ORDER BY id;
        NOTIFY desk_changed
        """;

    public long Id { get; init; }

    public required string IncidentId { get; init; }

    /// <summary>Of the plan that raised it.</summary>
    public int Version { get; init; }

    public NoticeKind Kind { get; init; }

    public string? TruckId { get; init; }

    public required string SourceId { get; init; }

    public DateTimeOffset RaisedAt { get; init; }

    /// <summary>Those of open incidents, oldest first.</summary>
    public static Task<List<Notice>> ListAsync(NpgsqlDataSource database, CancellationToken cancellation) =>
        database.ListAsync<Notice>(
            """
            SELECT notice.id, incident_id, notice.version, kind, truck_id, source_id, raised_at
            FROM incident JOIN notice ON incident_id = incident.id
            WHERE status <> 'released' AND NOT acknowledged ORDER BY notice.id
            """,
            null,
            cancellation
        );

    public static Task AcknowledgeAsync(
        NpgsqlDataSource database,
        IEnumerable<long> ids,
        string by,
        CancellationToken cancellation
    ) => database.RunAsync(Acknowledge, new { ids = ids.ToArray(), by }, cancellation);
}

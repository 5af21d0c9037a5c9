using HydrantDispatch.Worker.Platform.Database;
using Npgsql;

namespace HydrantDispatch.Worker.Incidents;

/// <summary>Stored by name.</summary>
internal enum ActionKind
{
    Reported,

    /// <summary>A rejected report was given its place.</summary>
    Placed,
    TrucksAdded,
    TruckStoodDown,
    SourceTaken,
    SourceLeft,
    SourceBlocked,
    SourceUnblocked,
    MoveAcknowledged,
    LowerFlowAcknowledged,
    Closed,
}

/// <summary>Something done to an incident with a key. It is stored in the same transaction as its effect.</summary>
/// <param name="DoneBy">The key's signature.</param>
internal sealed record IncidentAction(string IncidentId, ActionKind Kind, string DoneBy)
{
    public string[] TruckIds { get; init; } = [];

    public string? SourceId { get; init; }
}

/// <summary>An <see cref="IncidentAction"/> in an incident's history.</summary>
internal sealed record PastAction
{
    public ActionKind Kind { get; init; }

    public string[] TruckIds { get; init; } = [];

    public string? SourceId { get; init; }

    public DateTimeOffset DoneAt { get; init; }

    public required string DoneBy { get; init; }

    /// <summary>Oldest first.</summary>
    public static Task<List<PastAction>> ListAsync(
        NpgsqlDataSource database,
        string incidentId,
        CancellationToken cancellation
    ) =>
        database.ListAsync<PastAction>(
            """
            SELECT kind, truck_ids, source_id, done_at, done_by FROM incident_action
            WHERE incident_id = @incidentId ORDER BY id
            """,
            new { incidentId },
            cancellation
        );
}

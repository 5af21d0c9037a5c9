using System.Text.Json;
using HydrantDispatch.Contracts;
using HydrantDispatch.Worker.Platform.Database;
using Npgsql;

namespace HydrantDispatch.Worker.Incidents;

/// <summary>Why a version of a plan was issued.</summary>
internal enum PlanCause
{
    Reported,
    Revised,

    /// <summary>Water was freed, data was imported, or an unverified plan could be checked.</summary>
    Reviewed,

    /// <summary>One of its sources had become unusable.</summary>
    Unsafe,
    Closed,
    Expired,
}

/// <summary>An incident with its latest plan.</summary>
internal sealed record StoredIncident
{
    public required string Id { get; init; }

    public string? District { get; init; }

    public required PlanCause Cause { get; init; }

    /// <summary>The plan as it was published.</summary>
    public required string Body { get; init; }

    public string? ReportJson { get; init; }

    public required DateTimeOffset LastWordAt { get; init; }

    public HydrantsAssigned Plan => field ??= JsonSerializer.Deserialize<HydrantsAssigned>(Body, MessageJson.Options)!;

    /// <summary>Null only where the incident was closed before it was reported.</summary>
    public IncidentReported? Report =>
        field ??= ReportJson is null
            ? null
            : JsonSerializer.Deserialize<IncidentReported>(ReportJson, MessageJson.Options);

    public bool IsOpen => Cause is not (PlanCause.Closed or PlanCause.Expired);

    public static Task<StoredIncident?> FindAsync(
        NpgsqlConnection connection,
        string id,
        CancellationToken cancellation
    ) =>
        connection.FindAsync<StoredIncident>(
            """
            SELECT id, district, cause, body, incident.report AS report_json, last_word_at
            FROM incident JOIN plan ON plan.incident_id = id AND plan.version = incident.version
            WHERE id = @id
            """,
            new { id },
            cancellation
        );
}

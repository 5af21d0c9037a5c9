using System.Text.Json;
using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Planning;
using HydrantDispatch.Worker.Platform.Database;
using Npgsql;

namespace HydrantDispatch.Worker.Incidents.Api;

/// <summary>An incident with its latest plan.</summary>
/// <param name="Report">Null where the close came before any report.</param>
internal record Incident(
    string Id,
    string? District,
    DateTimeOffset ReportedAt,
    DateTimeOffset LastWordAt,
    PlanCause Cause,
    IncidentReported? Report,
    HydrantsAssigned Plan
)
{
    /// <summary>Null also where retention has erased it.</summary>
    public static async Task<Incident?> LatestAsync(
        NpgsqlDataSource database,
        string id,
        CancellationToken cancellation
    )
    {
        const string Sql =
            $"SELECT {IncidentRow.Columns} FROM {IncidentRow.WithLatestPlan} WHERE id = @id AND NOT pruned";
        return (await database.FindAsync<IncidentRow>(Sql, new { id }, cancellation))?.ToIncident();
    }
}

/// <summary>One version of a plan, with the report that it answered and the policy that it was made under.</summary>
internal sealed record PlanVersion(
    PlanCause Cause,
    IncidentReported? Report,
    JsonElement Policy,
    HydrantsAssigned Plan
);

internal sealed record IncidentHistory : Incident
{
    private const string SelectVersions = $"""
        SELECT {IncidentRow.Columns}, policy FROM incident JOIN plan ON incident_id = id
        WHERE id = @id AND NOT pruned ORDER BY plan.version
        """;

    private const string SelectBlocked = """
        SELECT DISTINCT todays_id FROM source_block_today WHERE incident_id = @id ORDER BY 1
        """;

    private IncidentHistory(Incident latest, IReadOnlyList<PlanVersion> versions)
        : base(latest) => Versions = versions;

    /// <summary>Oldest first.</summary>
    public IReadOnlyList<PlanVersion> Versions { get; }

    /// <summary>What was done with a key, oldest first.</summary>
    public required IReadOnlyList<PastAction> Actions { get; init; }

    /// <summary>The sources that are blocked for it just now.</summary>
    public required IReadOnlyList<string> BlockedSourceIds { get; init; }

    public static async Task<IncidentHistory?> FindAsync(
        NpgsqlDataSource database,
        string id,
        CancellationToken cancellation
    )
    {
        var rows = await database.ListAsync<IncidentRow>(SelectVersions, new { id }, cancellation);
        if (rows.Count == 0)
        {
            return null;
        }

        return new IncidentHistory(rows[^1].ToIncident(), rows.ConvertAll(row => row.ToVersion()))
        {
            Actions = await PastAction.ListAsync(database, id, cancellation),
            BlockedSourceIds = await database.ListAsync<string>(SelectBlocked, new { id }, cancellation),
        };
    }
}

/// <summary>An incident joined to one of its plans.</summary>
internal sealed record IncidentRow
{
    public const string Columns = "id, district, reported_at, last_word_at, cause, plan.report, body";
    public const string WithLatestPlan = "incident JOIN plan ON incident_id = id AND plan.version = incident.version";

    public required string Id { get; init; }

    public string? District { get; init; }

    public DateTimeOffset ReportedAt { get; init; }

    public DateTimeOffset LastWordAt { get; init; }

    public PlanCause Cause { get; init; }

    public string? Report { get; init; }

    public required string Body { get; init; }

    public string? Policy { get; init; }

    public Incident ToIncident() =>
        new(Id, District, ReportedAt, LastWordAt, Cause, Read<IncidentReported>(Report), Read<HydrantsAssigned>(Body)!);

    public PlanVersion ToVersion() =>
        new(Cause, Read<IncidentReported>(Report), Read<JsonElement>(Policy), Read<HydrantsAssigned>(Body)!);

    private static T? Read<T>(string? json) =>
        json is null ? default : JsonSerializer.Deserialize<T>(json, MessageJson.Options);
}

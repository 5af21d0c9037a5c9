using System.Text.Json.Serialization;
using HydrantDispatch.Contracts;
using HydrantDispatch.Worker.Platform.Database;
using Npgsql;

namespace HydrantDispatch.Worker.Catalog.WaterSources;

/// <summary>A water source as it stands now.</summary>
internal sealed record Source
{
    public required string Id { get; init; }

    public required SourceKind Kind { get; init; }

    [JsonIgnore]
    public double Lat { get; init; }

    [JsonIgnore]
    public double Lon { get; init; }

    public GeoPoint Location => new(Lat, Lon);

    public bool InService { get; init; }

    /// <summary>The incident that holds it.</summary>
    public string? HeldBy { get; init; }

    /// <summary>The network that it taps, along a pipe or at a junction.</summary>
    public string? Network { get; init; }

    public string? PipeId { get; init; }

    public string? JunctionId { get; init; }

    /// <summary>It was made up along a main, not surveyed.</summary>
    public bool Placed { get; init; }

    public double? DiameterMm { get; init; }

    public double? VolumeM3 { get; init; }

    public string? Address { get; init; }

    /// <param name="clauses">Fixed SQL, from the condition on.</param>
    public static Task<List<Source>> WhereAsync(
        NpgsqlDataSource database,
        string clauses,
        object values,
        CancellationToken cancellation
    ) =>
        database.ListAsync<Source>(
            $"""
            SELECT id, replace(kind, '-', '') AS kind, ST_Y(location::geometry) AS lat, ST_X(location::geometry) AS lon,
              in_service, incident_id AS held_by, network, tap_pipe AS pipe_id, tap_junction AS junction_id,
              placed, diameter_mm, volume_m3, address
            FROM source_state LEFT JOIN (
              SELECT DISTINCT ON (source_id) source_id, incident_id FROM holding ORDER BY source_id, taken DESC, since
            ) holding ON source_id = id
            WHERE {clauses}
            """,
            values,
            cancellation
        );
}

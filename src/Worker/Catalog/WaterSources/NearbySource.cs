using HydrantDispatch.Contracts;
using HydrantDispatch.Worker.Platform.Database;
using Npgsql;

namespace HydrantDispatch.Worker.Catalog.WaterSources;

/// <summary>A water source as seen from one fire.</summary>
internal sealed record NearbySource
{
    public required string Id { get; init; }

    public required SourceKind Kind { get; init; }

    public double Lat { get; init; }

    public double Lon { get; init; }

    public required double DistanceM { get; init; }

    public double? VolumeM3 { get; init; }

    /// <summary>The network that it taps, if any.</summary>
    public string? Network { get; init; }

    public bool InService { get; init; } = true;

    /// <summary>It taps a pipe that is reported closed, which is known even where the model is not to hand.</summary>
    public bool OnClosedPipe { get; init; }

    /// <summary>The other incident that holds it.</summary>
    public string? HeldBy { get; init; }

    public GeoPoint Location => new(Lat, Lon);

    /// <summary>
    /// The sources within the radius, nearest first on the spheroid and then by id, as far as the last of
    /// <paramref name="most"/> that are free and in service; and those that the incident holds, however many lie before them.
    /// The sphere, which is cheaper and within 1%, does the first sifting.
    /// </summary>
    public static Task<List<NearbySource>> RankAsync(
        NpgsqlConnection connection,
        GeoPoint fire,
        double radiusM,
        int most,
        string? incidentId,
        CancellationToken cancellation
    ) =>
        connection.ListAsync<NearbySource>(
            """
            WITH near AS MATERIALIZED (
              SELECT id, kind, location, volume_m3, network, tap_pipe, in_service, holding.incident_id AS holder,
                ST_Distance(location, ST_Point(@Lon, @Lat)::geography) AS distance_m
              FROM source_state source LEFT JOIN holding ON holding.source_id = source.id
              WHERE ST_DWithin(location, ST_Point(@Lon, @Lat)::geography, @radiusM * 1.01, use_spheroid => false)
            ), ranked AS (
              SELECT *, count(*) FILTER (WHERE in_service AND holder IS NULL)
                OVER (ORDER BY distance_m, id COLLATE "C" ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING) AS usable_before
              FROM near WHERE distance_m <= @radiusM
            )
            SELECT id, replace(kind, '-', '') AS kind, ST_Y(location::geometry) AS lat, ST_X(location::geometry) AS lon, distance_m, volume_m3,
              network, in_service, nullif(holder, @incidentId) AS held_by,
              EXISTS (SELECT FROM pipe_status pipe WHERE pipe.network = ranked.network AND pipe_id = tap_pipe AND NOT open) AS on_closed_pipe
            FROM ranked
            WHERE usable_before < @most OR holder = @incidentId
            ORDER BY distance_m, id COLLATE "C"
            """,
            new
            {
                fire.Lat,
                fire.Lon,
                radiusM,
                most,
                incidentId,
            },
            cancellation
        );
}

using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Planning;

namespace HydrantDispatch.Worker.Incidents;

/// <summary>
/// A source as planning reads it: one that an incident holds, or one that PostGIS has ranked for a fire.
/// </summary>
internal sealed record SourceRow
{
    /// <summary>Every held source that is still listed.</summary>
    public const string HeldQuery = $"""
        SELECT incident_id, coalesce(planned_as, source_id) AS planned_as, source.*
        FROM holding, LATERAL (SELECT {Columns} FROM source_state source WHERE id = source_id LIMIT 1) source
        """;

    /// <summary>
    /// The sources around each of some fires, nearest first on the spheroid and then by id. The sphere, which is
    /// cheaper and within 1%, does the first sifting. Hydrants and other sources are each limited to the nearest 2,000.
    /// </summary>
    /// <remarks>
    /// Where fewer than 24 are in a fire's radius, it is ranked to @sparseRadiusM instead. A shortfall is likely there,
    /// and the far sources are few.
    /// </remarks>
    public const string RankedQuery = $"""
        SELECT fire.id AS incident_id, ranked_to_m, near.*
        FROM unnest(@fireIds, @lats, @lons, @radiiM) AS fire (id, lat, lon, radius_m),
        LATERAL (SELECT ST_Point(lon, lat)::geography AS point OFFSET 0) spot,
        LATERAL (
          SELECT CASE WHEN count(*) < 24 THEN greatest(radius_m, @sparseRadiusM) ELSE radius_m END AS ranked_to_m
          FROM (SELECT FROM source WHERE ST_DWithin(location, point, radius_m, use_spheroid => false) LIMIT 24) few
        ) reach,
        LATERAL (
          SELECT *, row_number() OVER (PARTITION BY kind = 'hydrant' ORDER BY distance_m) AS place
          FROM (
            SELECT {Columns}, ST_Distance(location, point) AS distance_m
            FROM source_state source
            WHERE ST_DWithin(location, point, ranked_to_m * 1.01, use_spheroid => false)
            OFFSET 0) measured) near
        WHERE place <= 2000
        ORDER BY distance_m, near.id COLLATE "C"
        """;

    public const string Columns = """
        id, replace(kind, '-', '') AS kind, ST_Y(location::geometry) AS lat, ST_X(location::geometry) AS lon,
        in_service, address, volume_m3, diameter_mm, mismatched_main_mm, network, assumed_network,
        CASE WHEN NOT in_service THEN (
          SELECT changed_at FROM source_status status WHERE source_id = source.id AND NOT status.in_service)
        END AS out_since,
        CASE WHEN kind <> 'hydrant' AND volume_m3 IS NOT NULL THEN drawn_m3(id) ELSE 0 END AS drawn_m3,
        EXISTS (
          SELECT FROM pipe_status pipe WHERE pipe.network = source.network AND pipe_id = tap_pipe AND NOT open
        ) AS on_closed_pipe
        """;

    /// <summary>Of a held or a ranked source.</summary>
    public string? IncidentId { get; init; }

    /// <summary>Of a held source, the id that the incident's plan has for it.</summary>
    public string? PlannedAs { get; init; }

    /// <summary>Of a ranked source.</summary>
    public double DistanceM { get; init; }

    /// <summary>Of a ranked source: the distance from its fire up to which none is missing.</summary>
    public double RankedToM { get; init; }

    public required string Id { get; init; }

    public SourceKind Kind { get; init; }

    public double Lat { get; init; }

    public double Lon { get; init; }

    public bool InService { get; init; }

    public DateTimeOffset? OutSince { get; init; }

    public string? Address { get; init; }

    public double? VolumeM3 { get; init; }

    public double DrawnM3 { get; init; }

    public double? DiameterMm { get; init; }

    public double? MismatchedMainMm { get; init; }

    public string? Network { get; init; }

    public string? AssumedNetwork { get; init; }

    public bool OnClosedPipe { get; init; }

    public WaterSource ToSource() =>
        new(Id, Kind, new GeoPoint(Lat, Lon))
        {
            InService = InService,
            OutSince = OutSince,
            Address = Address,
            VolumeM3 = VolumeM3,
            DrawnM3 = DrawnM3,
            Network = Network ?? AssumedNetwork,
            IsAssumed = Network is null && AssumedNetwork is not null,
            OnClosedPipe = OnClosedPipe,
            Mismatch = MainMismatch.Of(DiameterMm, MismatchedMainMm),
        };

    public Candidate ToCandidate() => new(ToSource(), DistanceM);
}

using HydrantDispatch.Worker.Platform.Database;
using Npgsql;

namespace HydrantDispatch.Worker.Precompute;

/// <summary>What the latest nightly run found at a protected building.</summary>
internal sealed record BuildingRating
{
    private const string SelectAll = """
        WITH rated AS (
          SELECT building_id, name, kind, district, lat, lon, risk, required_head_m,
            static_pressure_m, fire_pressure_m, hydrant_ids, stale
          FROM building_rating JOIN latest_result result ON result.id = result_id
        ), listed AS (
          SELECT * FROM rated
          UNION ALL
          SELECT id, name, kind, district_at(ST_SetSRID(ST_Point(lon, lat), 4326)), lat, lon, 'unchecked',
            required_head_m, NULL, NULL, '{}', false
          FROM building WHERE id NOT IN (SELECT building_id FROM rated)
        )
        SELECT * FROM listed WHERE @district::text IS NULL OR district = @district
        ORDER BY fire_pressure_m - required_head_m, building_id COLLATE "C"
        """;

    public required string BuildingId { get; init; }

    public string? Name { get; init; }

    public string? Kind { get; init; }

    public string? District { get; init; }

    public double Lat { get; init; }

    public double Lon { get; init; }

    /// <summary>
    /// When it is short: <c>without-fire</c>, <c>in-fire</c> or <c>none</c>. It is <c>unchecked</c> where it taps no
    /// main, or has been imported since.
    /// </summary>
    public required string Risk { get; init; }

    public double RequiredHeadM { get; init; }

    public double? StaticPressureM { get; init; }

    /// <summary>With <see cref="HydrantIds"/> flowing.</summary>
    public double? FirePressureM { get; init; }

    /// <summary>Those of the nearby fire that leaves it least.</summary>
    public required string[] HydrantIds { get; init; }

    /// <summary>Its network, or the hydrants or buildings on it, have been imported again since.</summary>
    public bool Stale { get; init; }

    /// <summary>The one that is furthest from what it needs first.</summary>
    public static Task<List<BuildingRating>> ListAsync(
        NpgsqlDataSource database,
        string? district,
        CancellationToken cancellation
    ) => database.ListAsync<BuildingRating>(SelectAll, new { district }, cancellation);
}

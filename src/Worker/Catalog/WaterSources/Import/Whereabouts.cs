using Dapper;
using HydrantDispatch.Solver.Networks;
using Npgsql;

namespace HydrantDispatch.Worker.Catalog.WaterSources.Import;

/// <summary>How well a list lies on the stored pipes, judged by a sample of its positions.</summary>
/// <param name="OnPipes">How many are about close enough to tap one.</param>
/// <param name="Nearest">The network that comes closest to any of them.</param>
internal sealed record Fit(int OnPipes, string Nearest, double DistanceM)
{
    /// <summary>A department's area may be much larger than a model, but some of its sources are near it.</summary>
    public const double FarM = 5000;

    public bool IsFar => DistanceM > FarM;
}

/// <summary>Holds lists and networks against each other, which is how a wrong coordinate system shows.</summary>
internal static class Whereabouts
{
    private const int SampleSize = 500;

    /// <summary>Null where there is no such network, or none at all.</summary>
    /// <remarks>
    /// Only positions near a network's box look for a pipe, and IS NOT DISTINCT FROM keeps that on the spatial index.
    /// </remarks>
    public static async Task<Fit?> FitAsync(
        NpgsqlConnection connection,
        IReadOnlyList<MapPoint> degrees,
        string? network,
        CancellationToken cancellation
    )
    {
        const string Sql = """
            WITH area AS MATERIALIZED (
              SELECT network, ST_SetSRID(ST_Extent(path), 4326) AS box FROM pipe
              WHERE coalesce(network = @network, true) AND path IS NOT NULL GROUP BY network
            ), gaps AS MATERIALIZED (
              SELECT area.network,
                CASE WHEN to_box > @FarM THEN to_box ELSE (
                  SELECT ST_Distance(path::geography, here::geography) FROM pipe
                  WHERE pipe.network IS NOT DISTINCT FROM area.network ORDER BY path <-> here LIMIT 1)
                END AS distance_m
              FROM unnest(@lons, @lats) sample (lon, lat), ST_SetSRID(ST_MakePoint(lon, lat), 4326) here, area,
                ST_Distance(ST_ClosestPoint(box, here)::geography, here::geography) to_box
            )
            SELECT (count(*) FILTER (WHERE distance_m <= @ReachM) OVER ())::int AS on_pipes,
              network AS nearest, distance_m
            FROM gaps ORDER BY distance_m LIMIT 1
            """;
        var stride = (degrees.Count / SampleSize) + 1;
        var sample = degrees.Where((_, index) => index % stride == 0).ToList();
        var values = new
        {
            lons = sample.Select(point => point.X).ToArray(),
            lats = sample.Select(point => point.Y).ToArray(),
            network,
            Fit.FarM,
            TapFinder.ReachM,
        };
        return await connection.QuerySingleOrDefaultAsync<Fit>(
            new CommandDefinition(Sql, values, commandTimeout: 0, cancellationToken: cancellation)
        );
    }

    /// <summary>One of the hydrants that tapped a network or wait for it, if it now lies far from them all.</summary>
    public static async Task<MapPoint?> StrandedHydrantsAsync(
        NpgsqlConnection connection,
        string network,
        CancellationToken cancellation
    )
    {
        var found = await connection.QueryAsync<(double Lon, double Lat)>(
            """
            SELECT ST_X(location::geometry), ST_Y(location::geometry) FROM source
            WHERE @network IN (network, wanted_network) AND NOT placed
            """,
            new { network }
        );
        MapPoint[] hydrants = [.. found.Select(point => new MapPoint(point.Lon, point.Lat))];
        return await FitAsync(connection, hydrants, network, cancellation) is { IsFar: true } ? hydrants[0] : null;
    }
}

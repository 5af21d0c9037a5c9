using Dapper;
using Npgsql;

namespace HydrantDispatch.Worker.Catalog.Streets.Import;

/// <param name="DistanceM">To the nearest road or path on the ground.</param>
internal sealed record FarSource(string Id, double DistanceM);

/// <summary>How the stored water sources lie to the stored streets.</summary>
/// <param name="Sources">How many there are.</param>
/// <param name="Far">The farthest first.</param>
/// <param name="NearestM">From the new map's box to the nearest source, if there is one.</param>
internal sealed record SourceReach(int Sources, List<FarSource> Far, double? NearestM)
{
    public const double FarM = 50;

    /// <summary>Of the few ways that are nearest in degrees, one is the nearest in metres, or as good as.</summary>
    private const string FarSources = """
        SELECT id, round(distance_m) AS distance_m FROM source, LATERAL (
          SELECT min(ST_Distance(path::geography, location, false)) AS distance_m FROM (
            SELECT path FROM way WHERE kind IN (0, 1) AND NOT off_ground
            ORDER BY path <-> location::geometry LIMIT 4) near
        ) nearest
        WHERE distance_m > @FarM ORDER BY distance_m DESC, id
        """;

    private const string ToNewMap = """
        SELECT count(*)::int, min(ST_DistanceSphere(ST_ClosestPoint(box, location::geometry), location::geometry))
        FROM source, street_map WHERE street_map.name = @name
        """;

    public static async Task<SourceReach> MeasureAsync(
        NpgsqlConnection connection,
        string name,
        CancellationToken cancellation
    )
    {
        CommandDefinition Command(string sql, object values) =>
            new(sql, values, commandTimeout: 0, cancellationToken: cancellation);

        var (sources, nearestM) = await connection.QuerySingleAsync<(int, double?)>(Command(ToNewMap, new { name }));
        var far = await connection.QueryAsync<FarSource>(Command(FarSources, new { FarM }));
        return new SourceReach(sources, far.AsList(), nearestM);
    }
}

using Dapper;
using Npgsql;

namespace HydrantDispatch.Worker.Catalog.WaterSources.Import;

/// <param name="Networks">Those that gained or lost a tap.</param>
/// <param name="Tapping">How many listed hydrants tap the imported network.</param>
/// <param name="Lost">Those that tapped it before and now tap nothing.</param>
internal sealed record Retapping(string[] Networks, int Tapping, string[] Lost);

/// <summary>A hydrant whose tap is not what its list leads one to expect.</summary>
/// <param name="DistanceM">To the junction that it taps, or to the nearest pipe where it taps nothing.</param>
internal sealed record DoubtfulTap(string Id, string? NamedJunction, bool Tapped, bool AtJunction, double? DistanceM);

/// <summary>Where hydrants meet the models: at the junction that the list names, else on the nearest pipe within 30 m.</summary>
internal static class Taps
{
    public const string ReachM = "30";

    /// <summary>
    /// The tap of a source "s", or no row. Junction ids recur from model to model, so with no network named, one counts only nearby.
    /// Pipes are measured on a plane whose scale is the spheroid's at the hydrant: true to a millimetre at this range,
    /// and several times faster than geography.
    /// </summary>
    public const string OfSource = $"""
        SELECT network, junction, pipe, fraction FROM (
          (SELECT j.network, j.id AS junction, NULL AS pipe, NULL::float8 AS fraction
           FROM network n JOIN junction j ON j.network = n.name AND j.id = s.named_junction
           WHERE s.named_junction IS NOT NULL AND coalesce(n.name = s.wanted_network, ST_DWithin(j.location::geography, s.location, 1000), EXISTS (
             SELECT FROM pipe p WHERE p.network = n.name AND p.path && ST_Expand(s.location::geometry, 0.01)))
           ORDER BY ST_Distance(j.location::geography, s.location), j.network LIMIT 1)
          UNION ALL
          (SELECT network, NULL, id, coalesce(nullif(ST_LineLocatePoint(path, here), 'NaN'), 0) FROM (
             SELECT p.network, p.id, ST_Scale(p.path, m.east, m.north) AS path, ST_Scale(m.here, m.east, m.north) AS here
             FROM ({MetresPerDegree}) m JOIN pipe p ON p.path && ST_Expand(m.here, {ReachM} / m.east, {ReachM} / m.north)
             WHERE coalesce(p.network = s.wanted_network, true) OFFSET 0) near
           WHERE ST_Distance(path, here) <= {ReachM}
           ORDER BY round(ST_Distance(path, here) * 1000), network, id LIMIT 1)) taps
        WHERE s.kind = 'hydrant' AND NOT s.placed LIMIT 1
        """;

    /// <summary>A named junction farther off than this is more likely a slip than a long service pipe.</summary>
    private const int FarJunctionM = 200;

    private const string MetresPerDegree = """
        SELECT here, 111319.491 * cosd(ST_Y(here)) / sqrt(w) AS east, 110574.276 / (w * sqrt(w)) AS north
        FROM (SELECT s.location::geometry AS here, 1 - 0.00669438 * sind(ST_Y(s.location::geometry)) ^ 2 AS w OFFSET 0) spheroid OFFSET 0
        """;

    /// <summary>Taps again every listed hydrant that a new version of a network could win or lose.</summary>
    public static async Task<Retapping> RetapAsync(
        NpgsqlConnection connection,
        string network,
        CancellationToken cancellation
    )
    {
        var (networks, tapping, lost) = await connection.QuerySingleAsync<(string[], int, string[])>(
            new CommandDefinition(
                $"""
                WITH fresh AS MATERIALIZED (
                  SELECT s.id, s.network AS old_network, tap.*,
                    (s.network, s.tap_junction, s.tap_pipe, s.tap_fraction) IS DISTINCT FROM (tap.network, tap.junction, tap.pipe, tap.fraction) AS differs
                  FROM source s LEFT JOIN LATERAL ({OfSource}) tap ON true
                  WHERE s.kind = 'hydrant' AND NOT s.placed AND coalesce(s.wanted_network = @network, true)),
                written AS (
                  UPDATE source SET (network, tap_junction, tap_pipe, tap_fraction) = (fresh.network, junction, pipe, fraction)
                  FROM fresh WHERE fresh.id = source.id AND differs)
                SELECT ARRAY(SELECT DISTINCT name FROM fresh, unnest(ARRAY[network, old_network]) name WHERE differs AND name IS NOT NULL),
                  (SELECT count(*)::int FROM fresh WHERE network = @network),
                  ARRAY(SELECT id FROM fresh WHERE old_network = @network AND network IS NULL ORDER BY id)
                """,
                new { network },
                commandTimeout: 0,
                cancellationToken: cancellation
            )
        );
        return new Retapping(networks, tapping, lost);
    }

    /// <summary>The nearest pipe is sought among the few that are nearest in degrees, which the index can find.</summary>
    /// <param name="mostMeasured">How many of the untapped are given a distance, which costs more than tapping does.</param>
    public static async Task<IReadOnlyList<DoubtfulTap>> DoubtfulAsync(
        NpgsqlConnection connection,
        string list,
        int mostMeasured,
        CancellationToken cancellation
    ) =>
        [
            .. await connection.QueryAsync<DoubtfulTap>(
                new CommandDefinition(
                    $"""
                    SELECT s.id, s.named_junction, s.network IS NOT NULL AS tapped, s.tap_junction IS NOT NULL AS at_junction,
                      CASE WHEN s.network IS NOT NULL THEN ST_Distance(j.location::geography, s.location) WHEN row_number() OVER (ORDER BY s.id) <= @mostMeasured THEN (
                        SELECT min(ST_Distance(path::geography, s.location)) FROM (
                          SELECT path FROM pipe p WHERE coalesce(p.network = s.wanted_network, true) ORDER BY p.path <-> s.location::geometry LIMIT 8) near) END AS distance_m
                    FROM source s LEFT JOIN junction j ON j.network = s.network AND j.id = s.tap_junction
                    WHERE s.list = @list AND s.kind = 'hydrant'
                      AND (s.network IS NULL OR (s.named_junction IS NOT NULL AND (s.tap_junction IS NULL OR ST_Distance(j.location::geography, s.location) > {FarJunctionM})))
                    ORDER BY distance_m, s.id
                    """,
                    new { list, mostMeasured },
                    commandTimeout: 0,
                    cancellationToken: cancellation
                )
            ),
        ];
}

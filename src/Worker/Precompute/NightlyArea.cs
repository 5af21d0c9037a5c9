using HydrantDispatch.Worker.Catalog.PrePlans;
using HydrantDispatch.Worker.Platform.Database;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Prepared;
using Npgsql;

namespace HydrantDispatch.Worker.Precompute;

/// <summary>What gets one nightly result: a district, and the tiles in it where a network has mains.</summary>
internal sealed record NightlyArea(string District, (string Network, Square Tile)[] Tiles)
{
    /// <summary>
    /// Every district with mains. What lies in no district goes under its network's name, if it has hydrants or
    /// protected buildings, or there are no districts.
    /// </summary>
    public static async Task<List<NightlyArea>> ListAsync(NpgsqlConnection connection, CancellationToken cancellation)
    {
        var tiles = await TilesWithMainsAsync(connection, cancellation);
        var districts = await connection.ListAsync<Outline>(
            "SELECT name, area FROM district ORDER BY name",
            null,
            cancellation
        );
        var networksBeyond = await connection.ListAsync<string>(
            """
            SELECT name FROM network
            WHERE NOT EXISTS (SELECT FROM district)
              OR EXISTS (SELECT FROM source WHERE network = name AND district_at(location::geometry) IS NULL)
              OR name IN (SELECT network FROM building WHERE district_at(ST_SetSRID(ST_Point(lon, lat), 4326)) IS NULL)
            """,
            null,
            cancellation
        );

        Geometry[] shapes = [.. tiles.Select(tile => GeometryFactory.Default.ToGeometry(tile.Tile.Bounds))];
        var inDistricts = districts.SelectMany(district =>
        {
            var outline = PreparedGeometryFactory.Prepare(district.Area);
            var inside = tiles.Where((_, index) => outline.Intersects(shapes[index]));
            return inside.Select(tile => (District: district.Name, Tile: tile));
        });
        var beyond = tiles.Where(tile => networksBeyond.Contains(tile.Network));
        var pieces = inDistricts.Concat(beyond.Select(tile => (District: tile.Network, Tile: tile)));
        var byDistrict = pieces.GroupBy(piece => piece.District, piece => piece.Tile);
        return [.. byDistrict.Select(district => new NightlyArea(district.Key, [.. district]))];
    }

    private static async Task<(string Network, Square Tile)[]> TilesWithMainsAsync(
        NpgsqlConnection connection,
        CancellationToken cancellation
    )
    {
        // A box for each 500th of a degree keeps the rows few, and still follows the shape of the network.
        var boxes = await connection.ListAsync<Box>(
            """
            SELECT network,
              min(ST_XMin(shape)) AS west, max(ST_XMax(shape)) AS east,
              min(ST_YMin(shape)) AS south, max(ST_YMax(shape)) AS north
            FROM (
              SELECT network, path AS shape FROM pipe WHERE path IS NOT NULL
              UNION ALL
              SELECT network, location::geometry FROM source WHERE network IS NOT NULL
              UNION ALL
              SELECT network, ST_SetSRID(ST_Point(lon, lat), 4326) FROM building WHERE network IS NOT NULL
            ) mapped
            GROUP BY network, floor(ST_XMin(shape) * 500), floor(ST_YMin(shape) * 500)
            """,
            null,
            cancellation
        );
        var tiles = boxes.SelectMany(box => Square.TilesOver(box.Reach).Select(tile => (box.Network, tile)));
        return [.. tiles.Distinct()];
    }

    private sealed record Box(string Network, double West, double East, double South, double North)
    {
        public Envelope Reach => Square.Widen(new Envelope(West, East, South, North), NightlyRun.NearMainsM);
    }

    private sealed record Outline
    {
        public required string Name { get; init; }

        public required Geometry Area { get; init; }
    }
}

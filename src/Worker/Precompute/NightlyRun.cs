using System.Text.Json;
using HydrantDispatch.Worker.Catalog.Networks;
using HydrantDispatch.Worker.Catalog.PrePlans;
using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Database;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Prepared;
using Npgsql;

namespace HydrantDispatch.Worker.Precompute;

/// <summary>Starts a run by storing its pieces: one for each district in each square kilometre that has mains. Workers do the rest.</summary>
internal static class NightlyRun
{
    /// <summary>A cell is pre-planned if a main passes within this distance of its centre.</summary>
    public const double NearMainsM = 100;

    /// <summary>Must be called in a transaction. Null where there is nothing to rate.</summary>
    public static async Task<long?> StartAsync(
        NpgsqlConnection connection,
        string? onlyDistrict,
        CancellationToken cancellation
    )
    {
        // An import that commits after this line is noticed by the pieces, which then start the run again.
        var edition = await connection.FindAsync<long>("SELECT edition FROM catalog", null, cancellation);
        var stamps = await NetworkStamp.ListAsync(connection, cancellation);
        var areas = await FindAreasAsync(connection, cancellation);
        if (onlyDistrict is not null && areas.All(area => area.District != onlyDistrict))
        {
            throw new UserException(
                $"no district named '{onlyDistrict}' has mains; there are: {string.Join(", ", areas.Select(area => area.District).Take(30))}"
            );
        }

        if (areas.Count == 0)
        {
            return null;
        }

        var runId = await connection.FindAsync<long>(
            """
            INSERT INTO nightly_run (only_district, edition, networks, sources_out)
            VALUES (@onlyDistrict, @edition, @networks::jsonb, ARRAY(SELECT id FROM source_state WHERE NOT in_service)) RETURNING id
            """,
            new
            {
                onlyDistrict,
                edition,
                networks = JsonSerializer.Serialize(stamps),
            },
            cancellation
        );
        foreach (var area in areas.Where(area => onlyDistrict is null || area.District == onlyDistrict))
        {
            var used = stamps.FindAll(stamp => area.Tiles.Any(tile => tile.Network == stamp.Name));
            Square[] tiles = [.. area.Tiles.Select(tile => tile.Tile).Distinct()];
            await connection.RunAsync(
                """
                WITH result AS (
                  INSERT INTO district_result (run_id, district, population, networks, versions, generations)
                  VALUES (@runId, @District, (SELECT population FROM district WHERE name = @District), @names, @versions, @generations) RETURNING id
                )
                INSERT INTO nightly_piece (result_id, tile_row, tile_column) SELECT id, tile.* FROM result, unnest(@rows, @columns) AS tile
                """,
                new
                {
                    runId,
                    area.District,
                    names = used.Select(stamp => stamp.Name).ToArray(),
                    versions = used.Select(stamp => stamp.Version).ToArray(),
                    generations = used.Select(stamp => stamp.Generation).ToArray(),
                    rows = Array.ConvertAll(tiles, tile => tile.Row),
                    columns = Array.ConvertAll(tiles, tile => tile.Column),
                },
                cancellation
            );
        }

        return runId;
    }

    /// <summary>Every district with mains, and under each network's own name what lies in no district, if that has hydrants or there are no districts.</summary>
    private static async Task<List<Area>> FindAreasAsync(NpgsqlConnection connection, CancellationToken cancellation)
    {
        var boxes = await connection.ListAsync<Box>(
            """
            SELECT network, min(ST_XMin(shape)) AS west, max(ST_XMax(shape)) AS east, min(ST_YMin(shape)) AS south, max(ST_YMax(shape)) AS north
            FROM (SELECT network, path AS shape FROM pipe WHERE path IS NOT NULL UNION ALL SELECT network, location::geometry FROM source WHERE network IS NOT NULL) mapped
            GROUP BY network, floor(ST_XMin(shape) * 500), floor(ST_YMin(shape) * 500)
            """,
            null,
            cancellation
        );
        (string Network, Square Tile)[] tiles =
        [
            .. boxes
                .SelectMany(box =>
                    Square
                        .TilesOver(Square.Widen(new Envelope(box.West, box.East, box.South, box.North), NearMainsM))
                        .Select(tile => (box.Network, tile))
                )
                .Distinct(),
        ];

        var districts = await connection.ListAsync<Outline>(
            "SELECT name, area FROM district ORDER BY name",
            null,
            cancellation
        );
        var beyond = await connection.ListAsync<string>(
            """
            SELECT name FROM network
            WHERE NOT EXISTS (SELECT FROM district) OR EXISTS (SELECT FROM source WHERE network = name AND district_at(location::geometry) IS NULL)
            """,
            null,
            cancellation
        );

        Geometry[] shapes = [.. tiles.Select(tile => GeometryFactory.Default.ToGeometry(tile.Tile.Bounds))];
        var inDistricts = districts.SelectMany(district =>
        {
            var outline = PreparedGeometryFactory.Prepare(district.Area);
            return tiles
                .Where((_, index) => outline.Intersects(shapes[index]))
                .Select(tile => (District: district.Name, tile));
        });
        return
        [
            .. inDistricts
                .Concat(
                    tiles.Where(tile => beyond.Contains(tile.Network)).Select(tile => (District: tile.Network, tile))
                )
                .GroupBy(piece => piece.District, piece => piece.tile)
                .Select(pieces => new Area(pieces.Key, [.. pieces])),
        ];
    }

    private sealed record Box(string Network, double West, double East, double South, double North);

    private sealed record Outline
    {
        public required string Name { get; init; }

        public required Geometry Area { get; init; }
    }

    private sealed record Area(string District, (string Network, Square Tile)[] Tiles);
}

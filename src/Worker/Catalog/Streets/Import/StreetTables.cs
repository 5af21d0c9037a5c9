using Dapper;
using HydrantDispatch.Worker.Platform.Database;
using HydrantDispatch.Worker.Platform.Files;
using NetTopologySuite.Geometries;
using Npgsql;

namespace HydrantDispatch.Worker.Catalog.Streets.Import;

/// <summary>Writes and removes street maps, within a change of the catalog.</summary>
internal sealed class StreetTables(CatalogChange change, CancellationToken cancellation)
{
    /// <summary>Short enough that reading a box brings little from outside it.</summary>
    private const double LongestWayM = 250;

    private const string InsertMap = """
        INSERT INTO street_map (name, credit, length_m, box) VALUES (@name, @credit, @lengthM, @box) RETURNING id
        """;

    private const string CutWaters = """
        WITH whole AS (DELETE FROM water_area WHERE map = @id RETURNING area)
        INSERT INTO water_area SELECT @id, ST_Subdivide(ST_SetSRID(area, 4326), 512) FROM whole
        """;

    /// <summary>
    /// A step is about half a pixel at the deepest of its zooms, in degrees. Each street is joined end to end
    /// within a geohash cell of about a tile there.
    /// </summary>
    private const string Sketch = """
        WITH band (zooms, step, cell_digits, classes) AS (VALUES
          (int4range(7, 10), 6e-4, 4, '{motorway,railway,river,shore}'::text[]),
          (int4range(10, 12), 1.5e-4, 4, '{motorway,railway,river,shore,main}'),
          (int4range(12, 13), 6e-5, 5, '{motorway,railway,river,shore,main,collector,street}'))
        INSERT INTO street_sketch (map, zooms, class, shape)
        SELECT @id, zooms, class, ST_CollectionExtract(ST_Collect(shape), 2) FROM (
          SELECT zooms, class, cell, ST_Simplify(ST_LineMerge(ST_Collect(path)), step, true) AS shape
          FROM way JOIN band ON class = ANY (classes), ST_GeoHash(ST_StartPoint(path), cell_digits) cell
          WHERE map = @id GROUP BY zooms, step, class, cell, name) street
        GROUP BY zooms, class, cell
        UNION ALL
        SELECT @id, zooms, 'water', ST_SimplifyPreserveTopology(area, step)
        FROM water_area JOIN band ON ST_Area(area) > 16 * step ^ 2 WHERE map = @id
        """;

    private const string Delete = """
        DELETE FROM way WHERE map = ANY (@ids);
        DELETE FROM water_area WHERE map = ANY (@ids);
        DELETE FROM street_sketch WHERE map = ANY (@ids);
        DELETE FROM street_name WHERE map = ANY (@ids);
        DELETE FROM street_map WHERE id = ANY (@ids)
        """;

    private NpgsqlConnection Connection => change.Connection;

    public Task RemoveAsync(int[] ids) => ids.Length == 0 ? Task.CompletedTask : RunAsync(Delete, new { ids });

    public async Task AddAsync(string name, DrawnMap map)
    {
        var box = Shapes.BoxOf(map.Lines.SelectMany(line => line.Points)).ToShape();
        var values = new
        {
            name,
            credit = map.Credit,
            lengthM = StoredMap.LengthMOf(map),
            box,
        };
        var id = await Connection.FindAsync<int>(InsertMap, values, cancellation);

        // Neighbours on the ground are stored side by side, so that a box is read from few pages.
        var ways = map.Lines.SelectMany(line => line.Cut(LongestWayM)).OrderBy(SquareOf);
        await Connection.CopyAsync(
            "way (map, kind, one_way, off_ground, class, tunnel, name, path)",
            ways.Select(way => RowOf(id, way)),
            cancellation
        );
        await Connection.CopyAsync("water_area (map, area)", map.Waters.Select(area => RowOf(id, area)), cancellation);
        await Connection.CopyAsync(
            "street_name (map, name, key, location, box)",
            NamedStreet.AllOf(map.Lines).Select(street => RowOf(id, street)),
            cancellation
        );
        await RunAsync($"{CutWaters}; ANALYZE way, water_area; {Sketch}; ANALYZE street_sketch", new { id });
    }

    /// <summary>Open plans are then made again, and consoles redraw.</summary>
    public async Task CommitAsync()
    {
        await RunAsync("UPDATE catalog SET street_edition = street_edition + 1", null);
        await change.CommitAsync([], cancellation);
    }

    private static (int Row, int Column) SquareOf(StreetLine way) =>
        ((int)(way.Points[0].Y * 200), (int)(way.Points[0].X * 200));

    private static object?[] RowOf(int map, StreetLine way) =>
        [
            map,
            (short?)way.Traits.Kind,
            way.IsOneWay,
            way.IsOffGround,
            way.Traits.Class.ToString().ToLowerInvariant(),
            way.Traits.Level == Level.Tunnel,
            way.Traits.Name,
            Shapes.LineOf(way.Points),
        ];

    private static object?[] RowOf(int map, Geometry area) => [map, area];

    private static object?[] RowOf(int map, NamedStreet street) =>
        [map, street.Name, Words.Key(street.Name), street.Middle.ToPoint(), street.Box.ToShape()];

    private Task<int> RunAsync(string sql, object? values) =>
        Connection.ExecuteAsync(new CommandDefinition(sql, values, commandTimeout: 0, cancellationToken: cancellation));
}

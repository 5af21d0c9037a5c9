using System.Text;
using System.Text.Json;
using Dapper;
using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Streets;
using HydrantDispatch.Tests.Import;
using HydrantDispatch.Tests.Support;
using HydrantDispatch.Worker.Catalog.Streets;
using HydrantDispatch.Worker.Catalog.Streets.Import;
using HydrantDispatch.Worker.Host.Web;
using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Database;
using HydrantDispatch.Worker.Platform.Files;
using NetTopologySuite.Geometries;
using static HydrantDispatch.Tests.Streets.Maps;

namespace HydrantDispatch.Tests.Streets;

public sealed class StreetImportTests : IClassFixture<Catalog>
{
    private readonly Catalog _catalog;

    public StreetImportTests(Catalog catalog)
    {
        (_catalog = catalog).Empty();
        using var connection = catalog.Pool.OpenConnection();
        connection.Execute("TRUNCATE street_map, way, water_area, street_sketch, street_name");
    }

    [Fact]
    public async Task A_box_gives_the_ways_that_touch_it_as_the_file_had_them()
    {
        await ImportAsync(
            "town",
            [
                Line(
                    "highway=primary,name=Long,oneway=yes",
                    [.. Enumerable.Range(0, 31).Select(step => (100.0 * step, 0.0))]
                ),
                Line("railway=rail,bridge=yes", (1050, -100), (1050, 100)),
                Line("waterway=ditch", (1060, -100), (1060, 100)),
            ]
        );

        var ways = await ReadAsync(new Envelope(At(1040, 0).Lon, At(1070, 0).Lon, At(0, -10).Lat, At(0, 10).Lat));

        var road = Assert.Single(ways, way =>
            way is { Kind: WayKind.Road, Name: "Long", OneWay: true, OffGround: false }
        );
        double[] expected = [At(1000, 0).Lon, At(1100, 0).Lon, At(1200, 0).Lon];
        Assert.Equal(expected.Select(lon => Math.Round(lon, 7)), road.Points.Select(point => point.Lon));
        Assert.True(ways.Except([road]).Single() is { Kind: WayKind.Railway, OffGround: true });
    }

    [Fact]
    public async Task A_new_edition_replaces_its_map_whatever_it_is_called_and_other_maps_stay()
    {
        await ImportAsync("map", Grid(4));
        await ImportAsync("map", Grid(4, eastM: 2000));
        await ImportAsync("rivers", [Line("", (0, 10), (300, 10))]);
        Assert.Equal(["map", "map-2", "rivers"], await NamesAsync());

        await ImportAsync("map", Grid(3));
        await ImportAsync("east 2027", Grid(5, eastM: 2005));

        Assert.Equal(["east 2027", "map", "rivers"], await NamesAsync());
        Assert.Equal([6 + 10], await _catalog.QueryAsync<int>("SELECT count(*)::int FROM street_name"));
        Assert.Empty(await _catalog.QueryAsync<int>("SELECT map FROM way EXCEPT SELECT id FROM street_map"));
    }

    [Fact]
    public async Task A_scrap_does_not_replace_a_town_and_a_dry_run_changes_nothing()
    {
        await ImportAsync("town", Grid(10));
        var before = await StampAsync();

        var refusal = await Assert.ThrowsAsync<UserException>(() => ImportAsync("town", Grid(2)));
        var dryRun = await ImportAsync("town", Grid(2), import => import with { DryRun = true });

        Assert.Contains("--force", refusal.Message, StringComparison.Ordinal);
        Assert.NotNull(dryRun.Objection);
        Assert.Equal(before, await StampAsync());
        Assert.Equal([20], await _catalog.QueryAsync<int>("SELECT count(DISTINCT name)::int FROM way"));

        await ImportAsync("town", Grid(2), import => import with { Force = true });
        Assert.NotEqual(before, await StampAsync());
    }

    [Fact]
    public async Task An_import_does_all_its_work_before_it_asks_for_the_planning_lock()
    {
        await using var fire = await _catalog.Pool.OpenConnectionAsync();
        var planning = await fire.BeginTransactionAsync();
        await fire.LockAsync(AdvisoryLock.Planning, default);

        var dryRun = await ImportAsync("town", Grid(3), import => import with { DryRun = true });
        var import = ImportAsync("town", Grid(3));
        Assert.NotNull(dryRun.Reach);
        Assert.Equal(0, await StampAsync());

        await planning.RollbackAsync();
        await import;
        Assert.NotEqual(0, await StampAsync());
    }

    [Fact]
    public async Task Lines_on_a_grid_are_transformed_and_measured_against_the_sources()
    {
        await _catalog.ListAsync("id,easting,northing\nNEAR,10050,-89990\nFAR,10050,-89800");
        var path = _catalog.Folder.Write("roads.csv", "name;wkt\nA;LINESTRING (10000 -90000, 10500 -90000)");

        var right = await new StreetImport(path, new() { Crs = Crs.Parse("6675") }).RunAsync(_catalog.Pool, default);
        var wrong = await new StreetImport(path, new() { Crs = Crs.Parse("6677") }).RunAsync(_catalog.Pool, default);

        var far = Assert.Single(right.Reach!.Far);
        Assert.Equal("FAR", far.Id);
        Assert.Equal(200, far.DistanceM, tolerance: 1);
        Assert.InRange(wrong.Reach!.NearestM!.Value, 200_000, 300_000);
    }

    [Fact]
    public async Task The_commands_report_a_map_and_remove_it()
    {
        await _catalog.ListAsync("id,easting,northing\nH,10050,-89990");
        var path = _catalog.Folder.Write("town.geojson", GeoJson(Grid(3)));

        var import = await _catalog.Cli.RunAsync("import", "streets", path, "--json", "--where", "name!=Row 0");
        var report = JsonDocument.Parse(import.EnsureSuccess().Stdout).RootElement;
        Assert.Equal(1.0, report.GetProperty("lengthsKm").GetProperty("road").GetDouble(), tolerance: 0.01);
        Assert.Equal(5, report.GetProperty("namedStreets").GetInt32());
        Assert.Contains("FAR APART", report.GetProperty("problems")[0].ToString(), StringComparison.Ordinal);

        (await _catalog.Cli.RunAsync("streets", "remove", "town")).EnsureSuccess();
        Assert.Equal(0, await StampAsync());
        Assert.Empty(await ReadAsync(new Envelope(136, 138, 34, 36)));
    }

    [Fact]
    public async Task Tiles_show_less_from_farther_out_and_always_the_credit()
    {
        await ImportAsync(
            "town",
            [
                Line("railway=rail,osm_id=1", (0, 0), (3000, 0)),
                Line("highway=primary,name=High Street", (0, 100), (3000, 100)),
                Line("highway=footway", (0, 200), (3000, 200)),
                Area("natural=water", (0, 300), (3000, 300), (0, 3000)),
            ]
        );
        (string Word, int FirstZoom)[] shown =
        [
            ("OpenStreetMap", 0),
            ("railway", 7),
            ("water", 7),
            ("main", 10),
            ("High Street", 13),
            ("path", 14),
        ];

        for (var zoom = 4; zoom <= TileSet.DetailZoom; zoom++)
        {
            var text = await TileTextAsync(zoom, At(100, 200));
            Assert.Equal(
                shown.Where(layer => layer.FirstZoom <= zoom),
                shown.Where(layer => text.Contains(layer.Word, StringComparison.Ordinal))
            );
        }
    }

    [Fact]
    public async Task The_sample_town_is_one_network_that_reaches_every_source()
    {
        await _catalog.ListAsync(
            File.ReadAllText(Paths.InRepository("samples/town/hydrants.csv")),
            new() { Crs = Crs.Wgs84 }
        );

        var import = new StreetImport(Paths.InRepository("samples/town/streets.geojson"), new());
        var report = await import.RunAsync(_catalog.Pool, default);

        Assert.Equal(1, report.Summary.Pieces);
        Assert.True(report.Reach is { Sources: > 1200, Far: [] });
        Assert.Null(report.Map.Credit);
    }

    /// <summary>A tile holds its layers' names and its features' properties as plain UTF-8.</summary>
    private async Task<string> TileTextAsync(int z, GeoPoint place)
    {
        var across = (place.Lon + 180) / 360;
        var down = (1 - (Math.Asinh(Math.Tan(double.DegreesToRadians(place.Lat))) / Math.PI)) / 2;
        var tile = new
        {
            z,
            x = (int)(across * (1 << z)),
            y = (int)(down * (1 << z)),
            west = 136.0,
            south = 34.0,
            east = 138.0,
            north = 36.0,
        };
        var bytes = await _catalog.Pool.FindAsync<byte[]>(TileSet.ByName["streets"].SqlAt(z), tile, default);
        return Encoding.UTF8.GetString(bytes!);
    }

    private Task<StreetReport> ImportAsync(
        string name,
        IEnumerable<string> features,
        Func<StreetImport, StreetImport>? flags = null
    )
    {
        var import = new StreetImport(_catalog.Folder.Write($"{name}.geojson", GeoJson(features)), new());
        return (flags?.Invoke(import) ?? import).RunAsync(_catalog.Pool, default);
    }

    private Task<List<string>> NamesAsync() => _catalog.QueryAsync<string>("SELECT name FROM street_map ORDER BY name");

    private async Task<long> StampAsync() => (await _catalog.QueryAsync<long>(StreetStore.StampQuery))[0];

    private async Task<List<Way>> ReadAsync(Envelope box)
    {
        await using var connection = await _catalog.Pool.OpenConnectionAsync();
        return await StreetStore.ReadAsync(connection, box, default);
    }
}

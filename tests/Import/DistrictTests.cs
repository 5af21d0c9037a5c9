using HydrantDispatch.Tests.Files;
using HydrantDispatch.Tests.Support;
using HydrantDispatch.Worker.Catalog.Districts;
using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Files;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO;

namespace HydrantDispatch.Tests.Import;

public class DistrictTests : IClassFixture<Catalog>
{
    private readonly Catalog _catalog;

    public DistrictTests(Catalog catalog) => (_catalog = catalog).Empty();

    [Fact]
    public async Task A_zipped_shapefile_is_placed_by_its_prj_with_parts_joined_and_outlines_repaired()
    {
        static (Geometry, Dictionary<string, object>) Record(int number, string name, int people, string ring) =>
            (
                new WKTReader().Read($"POLYGON (({ring}))"),
                new()
                {
                    ["FIELD000"] = number,
                    ["FIELD001"] = name,
                    ["JINKO"] = people,
                }
            );

        using var folder = new TempFolder();
        folder.Shapefile(
            "区域",
            Encodings.Named("shift_jis"),
            Saved.Zone7Prj,
            Record(1, "本町", 800, "0 0, 0 100, 100 100, 100 0, 0 0"),
            Record(2, "本町", 50, "50 0, 50 100, 200 100, 200 0, 50 0"),
            Record(3, "みどり台", 1200, "300 0, 400 100, 400 0, 300 100, 300 0")
        );
        var result = (
            await _catalog.Cli.RunAsync("import", "districts", folder.Write("map.zip", Saved.Zip([.. folder.Files()])))
        ).EnsureSuccess();

        Assert.Equal(
            ["本町 850 20000", "みどり台 1200 5000"],
            await _catalog.QueryAsync<string>(
                "SELECT concat_ws(' ', name, population, round(ST_Area(ST_Transform(area, 6675)))) FROM district ORDER BY population"
            )
        );
        Assert.Contains("36.000", result.Stdout);
        Assert.Contains("'みどり台' has an outline that crosses itself", result.Stderr);
    }

    [Fact]
    public async Task A_new_map_replaces_its_own_towns_districts_and_no_others()
    {
        await ImportAsync(("A", 137), ("B", 138));
        await ImportAsync(("C", 140));
        await ImportAsync(("A", 137), ("D", 139));
        Assert.Equal(["A", "C", "D"], await _catalog.QueryAsync<string>("SELECT name FROM district ORDER BY name"));

        Assert.Contains(
            "already called 'C'",
            (await Assert.ThrowsAsync<UserException>(() => ImportAsync(("C", 150)))).Message
        );
        Assert.Equal([140], await _catalog.QueryAsync<double>("SELECT ST_XMin(area) FROM district WHERE name = 'C'"));
    }

    [Fact]
    public async Task Districts_far_from_every_network_are_refused()
    {
        (await _catalog.NetworkAsync("north", Catalog.Model())).EnsureSuccess();

        Assert.Contains(
            "LIE FAR APART",
            (await Assert.ThrowsAsync<UserException>(() => ImportAsync(("A", 140)))).Message
        );
        await ImportAsync(("A", 137));
        Assert.Equal([12_000], await _catalog.QueryAsync<int>("SELECT population FROM district"));
    }

    private Task ImportAsync(params (string Name, int Lon)[] districts)
    {
        var features = districts.Select(district =>
            $$"""
                {"properties": {"Name": "{{district.Name}}", "人口": "１２,０００"},
                 "geometry": {"type": "Polygon", "coordinates": [[[{{district.Lon}}, 35], [{{district.Lon
                    + 1}}, 35], [{{district.Lon}}, 36], [{{district.Lon}}, 35]]]} }
                """
        );
        var path = _catalog.Folder.Write("map.json", $$"""{"features": [{{string.Join(',', features)}}]}""");
        return new DistrictImport(path, null, Force: false).RunAsync(
            _catalog.Pool,
            DistrictMap.Read(path, null, new Dictionary<DistrictField, string>()),
            default
        );
    }
}

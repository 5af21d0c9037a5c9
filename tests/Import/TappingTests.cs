using HydrantDispatch.Worker.Catalog.Imports;
using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Tests.Import;

public class TappingTests : IClassFixture<Catalog>
{
    private const string List =
        "id,kind,x,y,node\na,,10125,-90029.5,\nb,,10125,-90030.5,\nc,,11029.5,-89900,\nd,,11030.5,-89900,\ne,,10600,-90000,J1\nf,,10600,-90000,J9\ng,cistern,10600,-90001,\n";

    private static readonly string[] Expected =
    [
        "a north P1 0.250",
        "b",
        "c north P3 0.250",
        "d",
        "e north J1",
        "f north P2 0.200",
        "g",
    ];

    private readonly Catalog _catalog;

    public TappingTests(Catalog catalog) => (_catalog = catalog).Empty();

    [Fact]
    public async Task A_hydrant_taps_its_junction_else_the_nearest_pipe_within_30_true_metres()
    {
        (await _catalog.NetworkAsync("north", Catalog.Model())).EnsureSuccess();
        var printed = (
            await _catalog.Cli.RunAsync(
                "import",
                "hydrants",
                _catalog.Folder.Write("list.csv", List.Replace("30.5,-89900", "30.9,-89900")),
                "--crs",
                "EPSG:6675"
            )
        ).EnsureSuccess();

        Assert.Equal(Expected, await _catalog.TapsAsync());
        Assert.Contains("4 of 6 hydrants tap", printed.Stdout);
        Assert.Contains("d (31 m from the nearest)", printed.Stdout);
        Assert.Contains("line 7: 'f' names the junction 'J9'", printed.Stderr);
    }

    [Fact]
    public async Task A_list_may_come_first_and_each_network_takes_the_hydrants_nearest_to_it()
    {
        await _catalog.ListAsync(List);
        (await _catalog.NetworkAsync("north", Catalog.Model())).EnsureSuccess();
        Assert.Equal(Expected, await _catalog.TapsAsync());

        (await _catalog.NetworkAsync("south", Catalog.Model(y: -90_040))).EnsureSuccess();
        Assert.Equal(["a south P1 0.250", "b south P1 0.250"], (await _catalog.TapsAsync())[..2]);
        Assert.Equal(
            ["north 2", "south 1"],
            await _catalog.QueryAsync<string>("SELECT name || ' ' || generation FROM network ORDER BY name")
        );

        var moved = (await _catalog.NetworkAsync("south", Catalog.Model(y: -90_400))).EnsureSuccess();
        Assert.Equal(Expected, await _catalog.TapsAsync());
        Assert.Contains("now tap nothing, so plans will give them as unverified: b", moved.Stderr);

        await _catalog.ListAsync("id,x,y,node\nz,10125,-90001,\n", new ListImport { Network = "south" }, "other.csv");
        Assert.Equal("z", (await _catalog.TapsAsync())[^1]);
    }

    [Fact]
    public async Task Random_hydrants_tap_the_pipe_that_the_spheroid_says_is_nearest()
    {
        var random = new Random(1);
        (await _catalog.NetworkAsync("north", Catalog.Model())).EnsureSuccess();
        await _catalog.ListAsync(
            "x,y\n"
                + string.Concat(
                    Enumerable
                        .Range(0, 2000)
                        .Select(_ =>
                            $"{10_400_000 + random.Next(750_000)}e-3,{-90_050_000 + random.Next(400_000)}e-3\n"
                        )
                )
        );

        var taps = await _catalog.QueryAsync<(double NearestM, double? ToTapM)>(
            """
            SELECT (SELECT min(ST_Distance(path::geography, location)) FROM pipe),
              (SELECT ST_Distance(ST_LineInterpolatePoint(ST_Transform(path, 6675), tap_fraction), ST_Transform(location::geometry, 6675)) FROM pipe WHERE pipe.id = tap_pipe)
            FROM source
            """
        );
        Assert.InRange(taps.Count(tap => tap.ToTapM is not null), 200, 1000);
        Assert.All(taps.Where(tap => Math.Abs(tap.NearestM - 30) > 0.02), tap =>
            Assert.Equal(tap.NearestM < 30 ? tap.NearestM : -1, tap.ToTapM ?? -1, 0.03)
        );
    }

    [Fact]
    public async Task Northing_given_as_X_is_doubted_with_no_network_and_corrected_by_one()
    {
        const string Surveyed = "id,X座標,Y座標\na,-90010,10125\n";
        var alone = await _catalog.ListAsync(Surveyed, new ListImport { DryRun = true });
        Assert.Contains("Japanese surveys call the northing X", Assert.Single(alone.List.Problems).Message);

        (await _catalog.NetworkAsync("north", Catalog.Model())).EnsureSuccess();
        var report = await _catalog.ListAsync(Surveyed);
        Assert.Contains("swapped throughout", Assert.Single(report.List.Problems).Message);
        Assert.Equal(["a north P1 0.250"], await _catalog.TapsAsync());
    }

    [Theory]
    [InlineData("25832", "id,x,y\na,5538630.703,500000\n", 50, 9)]
    [InlineData("4301", "id,lat,lon\na,36,138\n", 36.0032, 137.9969)]
    [InlineData("3857", "id,x,y\na,-9462156.717,4579425.813\n", 38, -85)]
    [InlineData(
        null,
        """{"features":[{"geometry":{"type":"Point","coordinates":[0.001,0]}}],"crs":{"properties":{"name":"urn:ogc:def:crs:EPSG::6676"}}}""",
        36,
        138.5
    )]
    [InlineData("6675", "id,x,y\na,137.1,35.1\nb,137.2,35.2\n", 35.1, 137.1)]
    public async Task Other_systems_land_in_the_right_place(string? code, string list, double lat, double lon)
    {
        var position = (
            await new ListImport { Crs = code is null ? null : Crs.Parse(code) }.RunAsync(
                _catalog.Pool,
                Lists.Read(list),
                default
            )
        )
            .List
            .Sources[0]
            .Position;

        Assert.Equal(lat, position.Y, 1e-4);
        Assert.Equal(lon, position.X, 1e-4);
    }

    [Fact]
    public async Task A_list_far_from_its_network_is_refused_unless_its_own_network_is_still_to_come()
    {
        var wrongZone = new ListImport { Crs = Crs.Parse("6676") };
        (await _catalog.NetworkAsync("north", Catalog.Model())).EnsureSuccess();

        Assert.Contains(
            "LIE FAR APART",
            (await Assert.ThrowsAsync<UserException>(() => _catalog.ListAsync(List, wrongZone))).Message
        );
        Assert.Contains(
            "no network 'nort'",
            (
                await Assert.ThrowsAsync<UserException>(() =>
                    _catalog.ListAsync(List, new ListImport { Network = "nort" })
                )
            ).Message
        );
        Assert.Contains(
            "LIE FAR APART",
            Assert.Single((await _catalog.ListAsync(List, wrongZone with { DryRun = true })).Objections)
        );
        Assert.Empty(await _catalog.TapsAsync());

        await _catalog.ListAsync(List, wrongZone with { Network = "east" });
        Assert.Contains("km from its hydrants", (await _catalog.NetworkAsync("east", Catalog.Model())).Stderr);
        (await _catalog.NetworkAsync("east", Catalog.Model(), "--crs", "EPSG:6676")).EnsureSuccess();
        Assert.Equal(Expected.Select(tap => tap.Replace("north", "east")), await _catalog.TapsAsync());
    }
}

using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Tests.Import;

public class NetworkImportTests : IClassFixture<Catalog>
{
    private readonly Catalog _catalog;

    public NetworkImportTests(Catalog catalog) => (_catalog = catalog).Empty();

    [Fact]
    public async Task The_report_says_where_the_model_landed_and_what_is_wrong_with_it()
    {
        var model = Catalog.Model(
            more: "[JUNCTIONS]\n丘 60\n島 0\n谷 -40\n[PIPES]\nP4 J3 丘 10 50 110\nP5 J3 島 10 50 110 0 Closed\nP6 J3 谷 10 50 110"
        );
        var path = _catalog.Folder.Write("sjis.inp", Encodings.Named("shift_jis").GetBytes(model));
        var result = (
            await _catalog.Cli.RunAsync("import", "network", path, "--name", "it's", "--crs", "epsg:6675")
        ).EnsureSuccess();

        Assert.Contains("around 35.1887° N, 137.2875° E", result.Stdout);
        Assert.Contains("3 junctions with no usable coordinates", result.Stderr);
        Assert.Contains("1 junction with no supply: 島", result.Stderr);
        Assert.Contains("below zero pressure before any fire: 丘", result.Stderr);
        Assert.Contains("above 75.5 m: 谷", result.Stderr);
        Assert.Contains("--duration 24", result.Stderr);
        Assert.Equal(
            [model],
            await _catalog.QueryAsync<string>("SELECT inp FROM network_version WHERE name = 'it''s'")
        );
    }

    [Fact]
    public async Task The_check_up_lists_every_element_for_the_utility()
    {
        var inches = Enumerable.Range(1, 7).Select(number => $"=D{number} J1 J2 500 6 110");
        var model = Catalog.Model(
            more: $"[PIPES]\n{string.Join('\n', inches)}\nRough J1 J2 500 100 0.1\nStub J1 Tap 3 25 110\n"
                + "[JUNCTIONS]\nTap 10\nVillage 10 2\nHouse 10 0.1\nFarm 10 30\n[PUMPS]\nBooster J2 House POWER 5\n"
                + "[VALVES]\nMeter J1 Village 150 FCV 12.5\nSustain J1 Farm 150 PSV 36"
        );
        var path = _catalog.Folder.PathOf("check-up.csv");

        var result = (await _catalog.NetworkAsync("north", model, "--check-up", path)).EnsureSuccess();

        var rows = await File.ReadAllLinesAsync(path);
        Assert.Contains("7 pipes with an impossible diameter: =D1 (6 mm),", result.Stderr);
        Assert.Contains("pipe,'=D7,with an impossible diameter,6 mm", rows);
        Assert.Contains("1 pipe with an impossible roughness: Rough (C 0.1)", result.Stderr);
        Assert.Contains("checked at the main instead: Stub (25 mm)", result.Stderr);
        Assert.Matches(@"no plan will trust: House \(5,1\d\d m, from pump Booster\)", result.Stderr);
        Assert.Contains("than can get there: Farm (at 0:00, behind valve Sustain)", result.Stderr);
        Assert.Contains("Meter (600 L/min for Village)", result.Stderr);
    }

    [Fact]
    public async Task The_check_up_names_a_valve_that_never_settles_and_a_pump_that_cannot_lift()
    {
        var report = await _catalog.ImportAsync(
            Catalog.Model(
                more: "[RESERVOIRS]\nHigh 80\nWell 0\n[PIPES]\nGate High J3 10 300 110\n[PUMPS]\nWeak Well J1 10 5\n"
                    + "[CONTROLS]\nLINK Gate OPEN IF NODE J3 BELOW 45\nLINK Gate CLOSED IF NODE J3 ABOVE 55"
            )
        );

        Assert.Contains("1 link opening and shutting without end: Gate (at 0:00)", report.Warnings);
        Assert.Contains("1 pump switched on but delivering no water: Weak", report.Warnings);
    }

    [Fact]
    public async Task A_sound_model_that_runs_until_a_quarter_to_midnight_gets_no_warning() =>
        Assert.Empty((await _catalog.ImportAsync(Catalog.Model(more: "[TIMES]\nDuration 23:45"))).Warnings);

    [Fact]
    public async Task Placed_hydrants_keep_their_ids_from_version_to_version_until_they_are_taken_away()
    {
        (await _catalog.NetworkAsync("north", Catalog.Model(), "--place-hydrants", "200")).EnsureSuccess();
        var placed = await _catalog.TapsAsync();
        Assert.Equal(7, placed.Count);
        Assert.Equal("H-P1-1 north P1 0.200", placed[0]);

        var longer = (await _catalog.NetworkAsync("north", Catalog.Model(), "--duration", "24")).EnsureSuccess();
        Assert.DoesNotContain("less than a day", longer.Stderr);
        Assert.Equal(placed, await _catalog.TapsAsync());
        Assert.Equal(
            [(2, 86_400)],
            await _catalog.QueryAsync<(int, long)>(
                "SELECT version, duration_s FROM network JOIN network_version USING (name, version)"
            )
        );

        (await _catalog.NetworkAsync("south", Catalog.Model(y: -90_001), "--place-hydrants", "200")).EnsureSuccess();
        (await _catalog.NetworkAsync("north", Catalog.Model(), "--place-hydrants", "0")).EnsureSuccess();
        Assert.Equal(placed.Select(tap => $"south:{tap.Replace("north", "south")}"), await _catalog.TapsAsync());
    }

    [Fact]
    public async Task The_first_weekday_is_kept_until_it_is_given_again_and_asked_for_where_it_is_missing()
    {
        var week = Catalog.Model(more: "[TIMES]\nDuration 168");
        (await _catalog.NetworkAsync("north", week, "--starts-on", "Tue")).EnsureSuccess();
        var kept = await _catalog.ImportAsync(week);
        var forgotten = (await _catalog.NetworkAsync("north", week, "--starts-on", "unknown")).EnsureSuccess();
        var refused = await _catalog.NetworkAsync("north", week, "--starts-on", "t");

        Assert.Contains("starting on a Tuesday", string.Concat(kept.Lines));
        Assert.Contains("plans use its heaviest day", forgotten.Stdout);
        Assert.Contains("'t' is not mon, tue", refused.Stderr);
        Assert.Equal(
            [2, 2, null],
            await _catalog.QueryAsync<short?>("SELECT starts_on FROM network_version ORDER BY version")
        );
    }

    [Theory]
    [InlineData("EPSG:4326", 10_000, "lie outside the area of EPSG:4326")]
    [InlineData("EPSG:32653", 5_000_000, "lie outside the area of EPSG:32653")]
    [InlineData("EPSG:99999", 10_000, "not a coordinate system that PostGIS knows")]
    [InlineData("Tokyo", 10_000, "is not a code such as")]
    public async Task A_system_that_puts_the_model_nowhere_is_refused(string crs, int x, string cause)
    {
        var result = await _catalog.NetworkAsync("north", Catalog.Model(x), "--crs", crs);

        Assert.Equal(1, result.ExitCode);
        Assert.Contains(cause, result.Stderr);
        Assert.Empty(await _catalog.QueryAsync<string>("SELECT name FROM network_version"));
    }

    [Fact]
    public async Task A_map_in_metres_read_as_feet_is_doubted() =>
        Assert.Contains(
            "may be metres, read as feet",
            (await _catalog.NetworkAsync("north", Catalog.Model(5_000_000, 3_900_000), "--crs", "EPSG:3089"))
                .EnsureSuccess()
                .Stderr
        );
}

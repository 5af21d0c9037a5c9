using System.Text.Json.Nodes;
using HydrantDispatch.Tests.Import;
using HydrantDispatch.Tests.Measurements;
using HydrantDispatch.Tests.Support;
using HydrantDispatch.Worker.Catalog.Measurements;
using HydrantDispatch.Worker.Catalog.Measurements.Import;
using HydrantDispatch.Worker.Platform.Database;

namespace HydrantDispatch.Tests.Leakage;

public sealed class LeakageCommandTests(Catalog catalog) : IClassFixture<Catalog>, IAsyncLifetime
{
    /// <summary>H1 has two whole days, which swing by 10 and 20 m, after one that is too old. H2 has an hour.</summary>
    private const string Logged = """
        hydrant,time,pressure_m
        H1,2026-04-01 12:00,5
        H1,2026-06-01 01:00,55
        H1,2026-06-01 22:00,45
        H1,2026-06-02 01:00,60
        H1,2026-06-02 22:00,40
        H2,2026-06-02 01:00,58
        H2,2026-06-02 01:01,50
        H2,2026-06-02 02:00,58
        """;

    public async Task InitializeAsync()
    {
        catalog.Empty();
        await catalog.Pool.RunAsync("TRUNCATE site CASCADE", null, default);
        await catalog.ImportAsync(AgedStreet.Model);
        await catalog.ListAsync(AgedStreet.Hydrants);
        await new EvidenceImport().RunAsync(catalog.Pool, Evidence.Pressures(Logged), default);
    }

    public Task DisposeAsync() => Task.CompletedTask;

    [Fact]
    public async Task A_logger_is_summed_up_over_its_last_weeks_and_whole_days()
    {
        await using var connection = await catalog.Pool.OpenConnectionAsync();

        var loggers = await LoggerSummary.ListAsync(connection, TimeSpan.FromDays(28), default);

        Assert.Equal(
            [("H1", 50, 40, 15), ("H2", 56, 50, null)],
            loggers.Select(logger => (logger.HydrantId, logger.MeanM, logger.LowestM, logger.DailySwingM))
        );
    }

    [Fact]
    public async Task What_is_stored_gives_the_same_saving_and_cost_as_its_files()
    {
        var folder = catalog.Folder;
        var place = (
            await catalog.QueryAsync<string>(
                "SELECT concat(ST_Y(location), ',', ST_X(location)) FROM junction WHERE id = 'J1'"
            )
        )[0];
        var leaks = folder.Write("leaks.csv", $"lat,lon,x,y,leakage_m3d\n{place},10100,-90000,530");
        async Task<JsonObject> OnlyAreaAsync(params string[] town)
        {
            string[] study = ["--leakage", leaks, "--square", "70000", "--target", "15m", "--exponent", "1", "--json"];
            var run = await catalog.Cli.RunAsync(["leakage", "saving", .. town, .. study]);
            var area = Assert.Single(JsonNode.Parse(run.EnsureSuccess().Stdout)!["areas"]!.AsArray())!.AsObject();
            area.Remove("area");
            return area;
        }

        var stored = await OnlyAreaAsync("--network", "north");
        var onDisk = await OnlyAreaAsync(
            folder.Write("street.inp", AgedStreet.Model),
            "--hydrants",
            folder.Write("hydrants.csv", AgedStreet.Hydrants),
            "--pressures",
            folder.Write("logged.csv", Logged)
        );

        var spareM = AgedStreet.PressureM(AgedStreet.Model, junction: 12, flowLpm: 1000) - 10;
        Assert.Equal(onDisk.ToJsonString(), stored.ToJsonString());
        Assert.Equal(
            "53 logged 380 H12",
            $"{stored["pressureM"]} {stored["pressureFrom"]} {stored["savingM3d"]} {stored["limitingHydrant"]}"
        );
        Assert.Equal(53 - spareM, (double)stored["lowestPressureM"]!, 0.02);
    }

    [Fact]
    public async Task The_sample_step_test_gives_the_law_that_it_was_made_from()
    {
        var run = await new Cli().RunAsync(
            "leakage",
            "fit",
            Paths.InRepository("samples/town/step-test.csv"),
            "--json"
        );

        var fit = JsonNode.Parse(run.EnsureSuccess().Stdout)!;
        Assert.Equal(2.7, (double)fit["exponent"]!, 0.1);
        Assert.Equal(70, (double)fit["coefficient"]!, 5.0);
    }
}

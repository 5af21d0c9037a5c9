using System.Text;
using System.Text.Json;
using HydrantDispatch.Solver.Calibration;
using HydrantDispatch.Tests.Import;
using HydrantDispatch.Tests.Support;
using HydrantDispatch.Worker.Catalog.Calibrations;
using HydrantDispatch.Worker.Catalog.Measurements.Import;
using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Database;

namespace HydrantDispatch.Tests.Measurements;

public sealed class CalibrateTests(Catalog catalog) : IClassFixture<Catalog>
{
    private const string InUse = """
        SELECT concat_ws(' ', version, calibrated_from, margins IS NOT NULL, (SELECT count(trust) FROM pipe))
        FROM network JOIN network_version USING (name, version)
        """;

    private static readonly double RealM = AgedStreet.PressureM(AgedStreet.Inp(90), AgedStreet.Junctions, 1000);

    [Fact]
    public async Task With_no_servers_it_writes_the_fitted_model_in_the_encoding_of_the_given_one()
    {
        var shiftJis = Encoding.GetEncoding(932);
        var model = catalog.Folder.Write("street.inp", shiftJis.GetBytes(AgedStreet.Model));
        var tests = catalog.Folder.Write("tests.csv", AgedStreet.Tests("J", time: "0:00"));
        var fitted = catalog.Folder.PathOf("fitted.inp");

        var run = await new Cli().RunAsync("calibrate", model, "--tests", tests, "--out", fitted);

        var written = shiftJis.GetString(await File.ReadAllBytesAsync(fitted));
        Assert.Contains("本町通りの配水管", written);
        Assert.Equal(RealM, AgedStreet.PressureM(written, AgedStreet.Junctions, 1000), 0.5);
        Assert.Matches(@"J5 +│ line 6 +│ distrusted", run.EnsureSuccess().Stdout);
    }

    [Fact]
    public async Task A_calibration_is_a_version_that_can_be_made_again_undone_and_replaced()
    {
        await StoreStreetAsync();
        var generation = (await catalog.QueryAsync<long>("SELECT generation FROM network"))[0];

        (await CalibrateAsync()).EnsureSuccess();
        Assert.Equal(["1 f 0"], await catalog.QueryAsync<string>(InUse));

        var report = JsonSerializer.Deserialize<CalibrationReport>(
            (await CalibrateAsync("--apply", "--json")).EnsureSuccess().Stdout,
            Output.JsonOptions
        )!;
        Assert.Equal("H5", Assert.Single(report.Tests, test => test.Verdict == EvidenceVerdict.Distrusted).HydrantId);
        Assert.True(report.HeldOut!.After.MeanM < report.HeldOut.Before.MeanM / 2);
        Assert.Equal([generation + 1], await catalog.QueryAsync<long>("SELECT generation FROM network"));

        (await CalibrateAsync("--apply")).EnsureSuccess();
        var models = await catalog.QueryAsync<string>("SELECT inp FROM network_version ORDER BY version");
        Assert.Equal([AgedStreet.Model, models[1], models[1]], models);
        Assert.Equal(RealM, AgedStreet.PressureM(models[1], AgedStreet.Junctions, 1000), 0.5);
        Assert.Equal(["3 1 t 12"], await catalog.QueryAsync<string>(InUse));

        var store = new CalibrationStore(catalog.Pool, "north");
        Assert.Equal(1, await store.UndoAsync(default));
        Assert.Equal(["1 f 0"], await catalog.QueryAsync<string>(InUse));
        await Assert.ThrowsAsync<UserException>(() => store.UndoAsync(default));

        await ApplyAsync(store);
        var imported = await catalog.ImportAsync(AgedStreet.Inp(120));
        Assert.Contains("the calibration in version 4 does not carry over", string.Concat(imported.Warnings));
        Assert.Equal(["5 f 0"], await catalog.QueryAsync<string>(InUse));
    }

    [Fact]
    public async Task A_fit_that_predicts_worse_than_the_given_model_is_refused()
    {
        // The model lies between two tests, so that a fit to either is further from the other.
        var (rough, smooth) = (AgedStreet.Inp(115), AgedStreet.Inp(150));
        var (lowM, highM) = (AgedStreet.PressureM(rough, 11, 2000), AgedStreet.PressureM(smooth, 12, 2000));
        await StoreStreetAsync(
            FormattableString.Invariant($"{Evidence.TestHeader}H11,,60,{lowM},2000\nH12,,60,{highM},2000")
        );

        var refused = await CalibrateAsync("--apply");

        Assert.Equal(1, refused.ExitCode);
        Assert.Contains("the fit was not applied: it predicts worse", refused.Stderr);
        Assert.Equal(["1 f 0"], await catalog.QueryAsync<string>(InUse));
    }

    [Fact]
    public async Task The_stored_report_follows_its_hydrants_through_a_renumbering()
    {
        await StoreStreetAsync();
        await ApplyAsync(new CalibrationStore(catalog.Pool, "north"));

        await catalog.Pool.RunAsync("UPDATE source SET id = 'new-' || id", null, default);

        var report = Assert.Single(await ReportPlaces.InUseAsync(catalog.Pool, default));
        Assert.Equal("new-H5", report.Tests.Single(test => test.Verdict == EvidenceVerdict.Distrusted).HydrantId);
    }

    [Fact]
    public async Task A_fit_of_a_model_that_was_replaced_meanwhile_is_not_stored()
    {
        await StoreStreetAsync();

        var refusal = await Assert.ThrowsAsync<UserException>(() =>
            ApplyAsync(new CalibrationStore(catalog.Pool, "north"), () => catalog.ImportAsync(AgedStreet.Model))
        );

        Assert.Contains("version 2 of 'north' was imported during the fit", refusal.Message);
        Assert.Equal(["2 f 0"], await catalog.QueryAsync<string>(InUse));
    }

    private static async Task ApplyAsync(CalibrationStore store, Func<Task>? meanwhile = null)
    {
        var (input, version) = await store.LoadAsync(TimeZoneInfo.Utc, default);
        var result = input.Fit(TimeZoneInfo.Utc, DateTimeOffset.UtcNow, null, default);
        var report = CalibrationReport.Of(result, input.Tests) with { Network = "north", FromVersion = version };
        await (meanwhile?.Invoke() ?? Task.CompletedTask);
        await store.ApplyAsync(input, result, report, default);
    }

    private Task<ProcessResult> CalibrateAsync(params string[] more) =>
        catalog.Cli.RunAsync(["calibrate", "--network", "north", .. more]);

    private async Task StoreStreetAsync(string? tests = null)
    {
        catalog.Empty();
        await catalog.Pool.RunAsync("TRUNCATE site CASCADE", null, default);
        await catalog.ImportAsync(AgedStreet.Model);
        await catalog.ListAsync(AgedStreet.Hydrants);
        await new EvidenceImport().RunAsync(catalog.Pool, Evidence.Tests(tests ?? AgedStreet.Tests("H")), default);
    }
}

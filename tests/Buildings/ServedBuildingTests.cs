using HydrantDispatch.Tests.Incidents;
using HydrantDispatch.Tests.Support;
using HydrantDispatch.Worker.Catalog.Buildings;
using HydrantDispatch.Worker.Catalog.Imports;
using HydrantDispatch.Worker.Precompute;
using Npgsql;

namespace HydrantDispatch.Tests.Buildings;

public class ServedBuildingTests
{
    [Fact]
    public async Task A_running_worker_spares_an_imported_hospital_and_its_nights_follow_what_that_needs()
    {
        await using var service = await Street.DeployAsync();
        await using var database = await TestDatabase.OpenAsync(service.Postgres);

        await ImportAsync(database, needsM: 38);
        var plan = await service.Client.ReportAsync(Street.Fire(1, eastM: 50));
        var beforeAnyNight = await BuildingRating.ListAsync(database, null, default);
        var first = await NightAsync(service, database);
        var second = await NightAsync(service, database);
        var kept = await service.QueryAsync<bool>(
            "SELECT kept FROM nightly_piece JOIN latest_result r ON r.id = result_id"
        );

        await ImportAsync(database, needsM: 50);
        var third = await NightAsync(service, database);
        var summary = DistrictSummary.Parse((await service.QueryAsync<string>("SELECT summary FROM latest_result"))[0]);

        Assert.Equal(("H51", "protected-building"), (plan.Sources().Single(), plan.Why("H49")));
        Assert.Equal("unchecked", Assert.Single(beforeAnyNight).Risk);
        Assert.Equal(["in-fire", "in-fire", "without-fire"], [first.Risk, second.Risk, third.Risk]);
        Assert.All(kept, Assert.True);
        Assert.Equal(1, summary.BuildingsAtRisk);
        Assert.Equal([new Worsening("building-risk", "Hospital", "in-fire", "without-fire")], summary.Worse);
    }

    /// <summary>The street's pipes are drawn on one line, and at this place the first by name is a thin one.</summary>
    private static async Task ImportAsync(NpgsqlDataSource database, double needsM)
    {
        using var folder = new TempFolder();
        var (lat, lon) = Street.At(50);
        var text = FormattableString.Invariant($"name,lat,lon,head_m\nHospital,{lat},{lon},{needsM}");
        var file = BuildingFile.Read(folder.Write("buildings.csv", text), new BuildingOptions());
        await new BuildingImport("buildings", null, Force: false).RunAsync(database, file, default);
    }

    private static async Task<BuildingRating> NightAsync(Deployment service, NpgsqlDataSource database)
    {
        await using var connection = await database.OpenConnectionAsync();
        await using var transaction = await connection.BeginTransactionAsync();
        var runId = await NightlyRun.StartAsync(connection, null, forced: false, default);
        await transaction.CommitAsync();
        await service.UntilAsync("EXISTS (SELECT FROM latest_result WHERE run_id = @runId)", new { runId });
        return Assert.Single(await BuildingRating.ListAsync(database, null, default));
    }
}

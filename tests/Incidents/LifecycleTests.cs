using HydrantDispatch.Contracts;
using HydrantDispatch.Tests.Support;

namespace HydrantDispatch.Tests.Incidents;

public class LifecycleTests
{
    [Fact]
    public async Task Imports_under_open_fires_recheck_them_and_outages_outlive_imports_and_restarts()
    {
        await using var service = await Street.DeployAsync(workers: 2);
        await service.Client.SendAsync(
            Exchanges.HydrantStatusChanged,
            new HydrantStatusChanged { HydrantId = "H49", InService = false }
        );
        await service.UntilAsync("EXISTS (SELECT FROM source_status)");
        var before = await service.Client.ReportAsync(Street.Fire(2));

        await service.ImportNetworkAsync(Street.Inp(headM: 38));
        await service.SettleAsync();
        var lower = service.Client.Latest(before.IncidentId);
        Assert.Equal(["H51", "H48"], lower.Sources());
        Assert.Equal((2, "out-of-service"), (lower.Basis.Networks[0].Version, lower.Why("H49")));

        await service.ImportHydrantsAsync(
            string.Join('\n', Street.Csv.Split('\n').Where(row => !row.StartsWith("H48", StringComparison.Ordinal)))
        );
        await service.SettleAsync();
        Assert.Equal(["H51", "H45"], service.Client.Latest(before.IncidentId).Sources());

        Assert.All(await Task.WhenAll(service.Workers.Select(worker => worker.StopAsync())), code =>
            Assert.Equal(0, code)
        );
        await service.StartWorkersAsync();
        var next = await service.Client.ReportAsync(Street.Fire(1));
        Assert.Equal(("out-of-service", "held"), (next.Why("H49"), next.Why("H51")));
    }

    [Fact]
    public async Task A_crew_stays_where_it_is_when_two_hydrants_swap_ids()
    {
        await using var service = await Street.DeployAsync();
        var before = await service.Client.ReportAsync(Street.Fire(1, eastM: 120));

        await service.ImportHydrantsAsync(
            Street.Csv.Replace("\nH45,", "\nswap,").Replace("\nH60,", "\nH45,").Replace("\nswap,", "\nH60,")
        );

        var after = await service.Client.VersionAsync(before.IncidentId, 2);
        var (was, now) = (Assert.Single(before.Assignments), Assert.Single(after.Assignments));
        Assert.Equal(("H45", "H60"), (was.HydrantId, now.HydrantId));
        Assert.Equal((was.TruckId, was.Location, was.PressureM), (now.TruckId, now.Location, now.PressureM));
    }

    [Fact]
    public async Task Past_the_deadline_the_answer_is_unverified_and_is_checked_afterwards()
    {
        await using var service = await Street.DeployAsync(1, ("Policy__DeadlineS", "0"));

        var guess = await service.Client.ReportAsync(Street.Fire(3));
        var checkedPlan = await service.Client.VersionAsync(guess.IncidentId, 2);

        Assert.Equal(PlanStatus.Unverified, guess.Status);
        Assert.Equal(["H47", "H51", "H49"], guess.Sources());
        Assert.All(guess.Assignments, order => Assert.Null(order.PressureM));
        Assert.Equal(PlanStatus.Complete, checkedPlan.Status);
        Assert.Equal(["H47", "H51", "H45"], checkedPlan.Sources());

        // With a current pre-plan, the guess is that instead of the nearest, and is still not called checked.
        await service.Client.CloseAsync(guess.IncidentId);
        await service.RunAsync("precompute", "--wait");
        var prePlanned = await service.Client.ReportAsync(Street.Fire(3, eastM: -40));
        Assert.Equal(PlanStatus.Unverified, prePlanned.Status);
        Assert.Equal(["H47", "H51", "H45"], prePlanned.Sources());
    }

    [Fact]
    public async Task With_no_model_the_nearest_go_out_unverified_and_a_forgotten_incident_expires()
    {
        await using var service = await Deployment.CreateAsync(("Policy__ExpiryHours", "0.0003"));
        await service.ImportHydrantsAsync(Street.Csv);
        await service.StartWorkersAsync();
        var fire = Street.Fire(2);

        var plan = await service.Client.ReportAsync(fire);
        var expired = await service.Client.VersionAsync(fire.IncidentId, 2);
        var reopened = await service.Client.ReportAsync(fire with { Revision = 2 });

        Assert.Equal(PlanStatus.Unverified, plan.Status);
        Assert.Equal(
            ["H47", "H51"],
            plan.Warnings.Where(warning => warning.Code == "no-model").Select(warning => warning.HydrantId)
        );
        Assert.Equal((PlanStatus.Released, "expired"), (expired.Status, Assert.Single(expired.Warnings).Code));
        Assert.Equal((3, 2), (reopened.Version, reopened.Assignments.Count));
    }

    [Fact]
    public async Task A_district_overrides_the_policy_and_a_draining_tank_is_warned_of()
    {
        await using var service = await Deployment.CreateAsync(("DistrictPolicy__丘__FlowLpm", "500"));
        await service.ImportNetworkAsync(Street.Inp().Replace("[RESERVOIRS]\nR 45", "[TANKS]\nR 44 1 0 2 4"));
        await service.ImportHydrantsAsync(Street.Csv);
        await service.ImportDistrictsAsync(
            """{"type":"FeatureCollection","features":[{"type":"Feature","properties":{"name":"丘"},"geometry":{"type":"Polygon","coordinates":[[[136.99,34.99],[137.01,34.99],[137.01,35.01],[136.99,35.01],[136.99,34.99]]]}}]}"""
        );
        await service.StartWorkersAsync();

        var plan = await service.Client.ReportAsync(Street.Fire(1));

        // 12.57 m³ at half a cubic metre a minute.
        Assert.Equal((500, 26), (plan.Assignments[0].FlowLpm, plan.Warning("will-not-hold").Minutes));
    }

    [Fact]
    public async Task A_plan_that_a_crash_left_unsent_is_swept_out()
    {
        await using var service = await Street.DeployAsync();
        var plan = await service.Client.ReportAsync(Street.Fire(1));

        await service.QueryAsync<int>("INSERT INTO outbox (incident_id, body) SELECT incident_id, body FROM plan");

        var swept = await service.Client.WaitAsync(
            () => service.Client.AnswersTo(plan.IncidentId).ElementAtOrDefault(1),
            "the sweeper"
        );
        Assert.Equal(service.Client.AnswersTo(plan.IncidentId)[0].Body, swept.Body);
    }
}

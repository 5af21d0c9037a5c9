using HydrantDispatch.Contracts;
using HydrantDispatch.Tests.Support;

namespace HydrantDispatch.Tests.Incidents;

public sealed class PlanningTests(Street street) : IClassFixture<Street>, IAsyncLifetime
{
    private DispatchClient Client => street.Service.Client;

    public Task InitializeAsync() => Task.CompletedTask;

    public Task DisposeAsync() => street.ClearAsync();

    [Fact]
    public async Task A_fire_gets_checked_hydrants_and_the_reason_against_each_nearer_one()
    {
        var plan = await Client.ReportAsync(Street.Fire(3));

        Assert.Equal((1, PlanStatus.Complete), (plan.Version, plan.Status));
        Assert.Equal(["H47", "H51", "H45"], plan.Sources());
        Assert.Equal(
            [(10, 1), (20, 2), (120, 8)],
            plan.Assignments.Select(order => (order.DistanceToFireM, order.HoseCount))
        );
        Assert.All(plan.Assignments, order =>
            Assert.True(order is { PressureM: > 10, FlowLpm: 1000, TruckId: not null })
        );
        Assert.Equal(["H49", "H48"], plan.Skipped.Select(skipped => skipped.HydrantId));
        Assert.All(plan.Skipped, skipped =>
            Assert.True(skipped is { Reason: "low-pressure", LimitingHydrantId: "H47", PressureM: < 10 })
        );
        Assert.Equal(new NetworkVersion("town", 1), Assert.Single(plan.Basis.Networks));
    }

    [Fact]
    public async Task Too_many_trucks_give_the_largest_safe_set_and_a_long_lay_as_partial()
    {
        var plan = await Client.ReportAsync(Street.Fire(6));

        Assert.Equal(PlanStatus.Partial, plan.Status);
        Assert.Equal(["H51", "H49", "H48", "H45", "H60"], plan.Sources());
        Assert.Equal(["T6"], plan.UnassignedTruckIds);
        Assert.Equal("H60", plan.Warning("long-lay").HydrantId);
        Assert.Contains("5 of the 6", plan.Warning("shortfall").Message);
    }

    [Fact]
    public async Task A_fire_far_from_everything_is_answered_none()
    {
        var plan = await Client.ReportAsync(Street.Fire(1, eastM: 90_000));

        Assert.Equal(PlanStatus.None, plan.Status);
        Assert.Contains("No water source", plan.Warning("shortfall").Message);
    }

    [Theory]
    [InlineData(2, 1, "vehicle", 2)]
    [InlineData(null, 2, "vehicle", 2)]
    [InlineData(null, 0, "Vehicle", 1)]
    [InlineData(null, 0, "unheard of", 3)]
    public async Task The_number_wanted_is_the_count_else_the_trucks_else_the_fire_types(
        int? count,
        int trucks,
        string fireType,
        int expected
    ) =>
        Assert.Equal(
            expected,
            (await Client.ReportAsync(Street.Fire(trucks) with { HydrantCount = count, FireType = fireType }))
                .Assignments
                .Count
        );

    [Fact]
    public async Task A_truck_without_a_location_is_matched_last()
    {
        var fire = Street.Fire(1) with { HydrantCount = 1 };

        var plan = await Client.ReportAsync(fire with { Trucks = [new Truck { TruckId = "nowhere" }, .. fire.Trucks] });

        Assert.Equal(("T1", "nowhere"), (plan.TruckAt("H47"), Assert.Single(plan.UnassignedTruckIds)));
    }

    [Fact]
    public async Task A_cistern_is_ranked_with_hydrants_and_one_that_taps_nothing_comes_last_as_unverified()
    {
        var fire = Street.Fire(2, eastM: 2000);

        var enough = await Client.ReportAsync(fire);
        var stretched = await Client.ReportAsync(Street.Fire(3, 2000, fire.IncidentId) with { Revision = 2 });

        Assert.Equal((PlanStatus.Complete, "unchecked"), (enough.Status, enough.Why("Loose")));
        Assert.True(enough.Assignments[0] is { Kind: SourceKind.Cistern, PressureM: null });
        Assert.Equal(20, enough.Warning("small-volume").Minutes);
        Assert.Equal((PlanStatus.Unverified, "Loose"), (stretched.Status, stretched.Warning("no-model").HydrantId));
        Assert.Equal([false, false, true], stretched.Assignments.Select(order => order.PressureM is not null));
    }

    [Fact]
    public async Task A_second_fire_spares_the_first_and_is_topped_up_when_that_closes()
    {
        var first = await Client.ReportAsync(Street.Fire(2));
        var second = await Client.ReportAsync(Street.Fire(4));

        await Client.CloseAsync(first.IncidentId);
        var toppedUp = await Client.VersionAsync(second.IncidentId, 2);

        Assert.Equal(["H45", "H60"], second.Sources());
        Assert.Equal(("held", "low-pressure"), (second.Why("H47"), second.Why("H49")));
        Assert.Equal(["H47", "H51", "H45", "H60"], toppedUp.Sources());
        Assert.Equal("low-pressure", toppedUp.Why("H49"));
        Assert.Equal(second.TruckAt("H45"), toppedUp.TruckAt("H45"));
    }

    [Fact]
    public async Task Revisions_move_no_crew_that_is_safe_and_in_range()
    {
        var fire = Street.Fire(2);
        var first = await Client.ReportAsync(fire);

        var more = await Client.ReportAsync(Street.Fire(3, id: fire.IncidentId) with { Revision = 2 });
        var moved = await Client.ReportAsync(Street.Fire(3, 515, fire.IncidentId) with { Revision = 3 });
        var fewer = await Client.ReportAsync(Street.Fire(1, 515, fire.IncidentId) with { Revision = 4 });

        Assert.All(first.Assignments, order => Assert.Equal(order.TruckId, more.TruckAt(order.HydrantId)));
        Assert.Equal(["H60", "H45", "H51"], moved.Sources());
        Assert.Equal(more.TruckAt("H47"), moved.TruckAt("H60"));
        Assert.Contains("out of range", moved.Warning("source-withdrawn").Message);
        Assert.Equal("T1", moved.TruckAt(Assert.Single(fewer.Sources())));
    }

    [Fact]
    public async Task A_greater_flow_moves_only_the_crew_that_it_makes_unsafe()
    {
        var fire = Street.Fire(2);
        var first = await Client.ReportAsync(fire);

        var greater = await Client.ReportAsync(fire with { Revision = 2, FlowLpm = 1500 });

        Assert.Equal(["H51", "H49"], greater.Sources());
        Assert.Equal(first.TruckAt("H51"), greater.TruckAt("H51"));
        Assert.Equal("H47", greater.Warning("source-withdrawn").HydrantId);
    }

    [Fact]
    public async Task A_repeat_or_an_older_revision_gets_the_stored_plan_byte_for_byte()
    {
        var fire = Street.Fire(2) with { Revision = 2 };

        foreach (var report in (IncidentReported[])[fire, fire, fire with { Revision = 1, HydrantCount = 1 }])
        {
            await Client.ReportAsync(report);
        }

        Assert.Equal(3, Client.AnswersTo(fire.IncidentId).Count);
        Assert.Single(Client.AnswersTo(fire.IncidentId).DistinctBy(answer => answer.Body));
    }

    [Fact]
    public async Task A_close_that_overtakes_its_report_wins()
    {
        var fire = Street.Fire(2);

        await Client.CloseAsync(fire.IncidentId);
        var late = await Client.ReportAsync(fire with { Revision = 5 });

        Assert.Equal((1, PlanStatus.Released), (late.Version, late.Status));
        Assert.Empty(await street.Service.QueryAsync<string>("SELECT source_id FROM holding"));
    }

    [Fact]
    public async Task A_hydrant_taken_out_of_service_moves_its_truck_alone_and_says_why()
    {
        var before = await Client.ReportAsync(Street.Fire(2));

        await Client.SendAsync(
            Exchanges.HydrantStatusChanged,
            new HydrantStatusChanged { HydrantId = "H51", InService = false }
        );
        var after = await Client.VersionAsync(before.IncidentId, 2);

        Assert.Equal((before.TruckAt("H47"), before.TruckAt("H51")), (after.TruckAt("H47"), after.TruckAt("H45")));
        Assert.Contains("out of service", after.Warning("source-withdrawn").Message);
    }

    [Fact]
    public async Task A_closed_main_cuts_hydrants_off_until_it_is_opened()
    {
        var before = await Client.ReportAsync(Street.Fire(4));

        await Client.SendAsync(
            Exchanges.PipeStatusChanged,
            new PipeStatusChanged
            {
                Network = "town",
                PipeId = "Thin",
                Open = false,
            }
        );
        var closed = await Client.VersionAsync(before.IncidentId, 2);
        await Client.SendAsync(
            Exchanges.PipeStatusChanged,
            new PipeStatusChanged
            {
                Network = "town",
                PipeId = "Thin",
                Open = true,
            }
        );
        var opened = await Client.VersionAsync(before.IncidentId, 3);

        Assert.Equal(["H51", "H45", "H60"], closed.Sources());
        Assert.All(["H47", "H49", "H48"], id => Assert.Equal("cut-off", closed.Why(id)));
        Assert.Equal(["H47", "H51", "H45", "H60"], opened.Sources());
    }

    [Fact]
    public async Task Changes_apply_in_the_order_of_their_times_and_an_outage_wins_a_tie()
    {
        var noon = new DateTimeOffset(2026, 1, 1, 12, 0, 0, TimeSpan.FromHours(9));
        (string Id, bool InService, int Minute)[] changes =
        [
            ("H47", false, 5),
            ("H47", true, 1),
            ("H51", true, 5),
            ("H51", false, 1),
            ("H49", false, 3),
            ("H49", true, 3),
            ("H48", true, 3),
            ("H48", false, 3),
            ("last", false, 0),
        ];

        foreach (var (id, inService, minute) in changes)
        {
            await Client.SendAsync(
                Exchanges.HydrantStatusChanged,
                new HydrantStatusChanged
                {
                    HydrantId = id,
                    InService = inService,
                    ChangedAt = noon.AddMinutes(minute),
                }
            );
        }

        await street.Service.UntilAsync("EXISTS (SELECT FROM source_status WHERE source_id = 'last')");
        Assert.Equal(["H51", "H45", "H60"], (await Client.ReportAsync(Street.Fire(5))).Sources());
    }
}

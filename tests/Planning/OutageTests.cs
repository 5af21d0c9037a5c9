using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Planning;
using HydrantDispatch.Tests.Incidents;
using static HydrantDispatch.Tests.Planning.PlanningTown;
using static HydrantDispatch.Tests.Planning.Towns;

namespace HydrantDispatch.Tests.Planning;

/// <summary>Links and sources that are shut, opened, renamed or taken off the list, under open fires.</summary>
public class OutageTests
{
    /// <summary>A thread of pipe gives nothing, unless the link from V1 to V2 is open.</summary>
    private const string Bypassed =
        "[RESERVOIRS]|R 60|[JUNCTIONS]|V1 0|V2 0|A 0|[PIPES]|Thread R A 2000 50 110|In R V1 50 300 110|On V2 A 50 300 110";

    [Theory]
    [InlineData("|L V1 V2 5 300 110 0 Closed", 59.9)]
    [InlineData("|[VALVES]|L V1 V2 300 TCV 1|[STATUS]|L Closed", 59.9)]
    [InlineData("|[VALVES]|L V1 V2 300 PRV 25|[STATUS]|L Closed", 25)]
    [InlineData("|[PUMPS]|L V1 V2 HEAD C|[CURVES]|C 18 15|[STATUS]|L Closed", 75.1)]
    [InlineData("|[PUMPS]|L V1 V2 POWER 2|[STATUS]|L Closed", 71.6)]
    public void A_pipe_a_valve_or_a_pump_that_the_model_has_shut_can_be_opened_and_shut_again(
        string link,
        double pressureM
    )
    {
        var town = new PlanningTown(Bypassed + link + Day).Hydrant("H", "A", 10);
        Assert.Equal(PlanStatus.None, town.Report("a").Status);

        town.SetLink("L", open: true);
        Assert.Equal(pressureM, town["a"].PressureAt("H")!.Value, tolerance: 0.5);
        town.Wait(20 * 60);
        Assert.Equal(PlanStatus.Complete, town["a"].Status);

        town.SetLink("L", open: false);
        Assert.Equal(PlanStatus.None, town["a"].Status);
    }

    [Fact]
    public void A_pump_that_comes_back_from_repair_goes_back_to_its_timetable()
    {
        const string NightPump =
            "|[PUMPS]|L V1 V2 HEAD C|[CURVES]|C 18 15|[CONTROLS]|LINK L CLOSED AT TIME 6|LINK L OPEN AT TIME 22";
        var town = new PlanningTown(Bypassed + NightPump + Day).Hydrant("H", "A", 10);
        town.SetLink("L", open: false, TimeSpan.FromHours(30));
        town.SetLink("L", open: true, TimeSpan.FromMinutes(5));

        Assert.Equal(PlanStatus.None, town.Report("a").Status);

        // Said of a pump that was not out, it means that someone has started it.
        town.SetLink("L", open: true);
        Assert.Equal(PlanStatus.Complete, town["a"].Status);
    }

    [Fact]
    public void A_closure_overrides_the_models_controls()
    {
        var town = new PlanningTown(Trunk + "|[CONTROLS]|LINK AB OPEN IF NODE B BELOW 100").Hydrant("H", "B", 10);

        town.SetLink("AB", open: false);

        Assert.Equal("cut-off", town.Report("a").Why("H"));
    }

    [Fact]
    public void A_crew_stays_where_it_is_when_its_hydrant_gets_another_id()
    {
        var town = new PlanningTown(Trunk).Hydrant("Old", "A", 10).Hydrant("Nearer", "B", 5);
        town.SetInService("Nearer", false);
        town.Report("a");

        town.Sources.Remove("Old");
        town.Hydrant("New", "A", 10).Renamed["Old"] = "New";
        town.SetInService("Nearer", true);

        Assert.Equal((2, "a1"), (town["a"].Version, town["a"].TruckAt("New")));
        Assert.Empty(town["a"].Warnings);
    }

    [Fact]
    public void A_crew_whose_hydrant_is_no_longer_listed_is_moved()
    {
        var town = new PlanningTown(Trunk).Hydrant("H1", "A", 10).Hydrant("H2", "B", 20);
        town.Report("a");

        town.Sources.Remove("H1");
        town.Review();

        Assert.Equal(("a1", PlanCause.Unsafe), (town["a"].TruckAt("H2"), town.Issued[^1].Cause));
        Assert.Contains("no longer listed", town["a"].Warning("source-withdrawn").Message);
    }

    [Fact]
    public void A_report_that_finds_another_plan_unsafe_says_so_and_the_refill_repeats_the_order_to_leave()
    {
        var town = new PlanningTown(Trunk).Hydrant("C", "C", 10).Hydrant("B", "B", 20).Hydrant("A", "A", 900);
        town.Report("a");
        town.LinkChanges.Add(new("BC", Open: false, town.Now));

        var decision = town.Decide(town.Reporting(Fire("b", eastM: 900)));
        Assert.Equal((PlanStatus.None, "a"), (town["a"].Status, decision.Unfinished.Single()));
        town.Review();

        Assert.Equal(["B"], town["a"].Sources());
        Assert.Equal("C", town["a"].Warning("source-withdrawn").HydrantId);
    }

    [Fact]
    public void A_review_out_of_time_takes_every_false_pressure_back_and_refills_at_least_one_crew()
    {
        var town = new PlanningTown(Trunk);
        string[] fires = ["a", "b", "c"];
        foreach (var (index, id) in fires.Index())
        {
            town.Hydrant($"{id}-near", "C", 2000 * index).Hydrant($"{id}-far", "A", (2000 * index) + 50);
            town.Report(id, eastM: 2000 * index);
        }

        town.LinkChanges.Add(new("BC", Open: false, town.Now));
        var decision = town.Decide(new WorldChanged(), new CancellationToken(canceled: true));

        Assert.Equal(["a-far"], town.OpenPlans.SelectMany(plan => plan.Sources()));
        Assert.Equal(["b", "c"], decision.Unfinished);
        town.Review();
        Assert.Equal(["a-far", "b-far", "c-far"], town.OpenPlans.SelectMany(plan => plan.Sources()));
    }

    [Fact]
    public void Crews_stay_but_are_unchecked_while_their_model_is_broken()
    {
        var town = new PlanningTown(Trunk).Hydrant("H", "A", 10);
        town.Report("a");

        town.NetworksInstead = BrokenModel;
        town.Review();
        Assert.Equal((PlanStatus.Unverified, null), (town["a"].Status, town["a"].PressureAt("H")));

        town.NetworksInstead = null;
        town.Review();
        Assert.Equal((3, PlanStatus.Complete), (town["a"].Version, town["a"].Status));
    }
}

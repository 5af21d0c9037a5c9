using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Planning;
using HydrantDispatch.Tests.Incidents;
using static HydrantDispatch.Tests.Planning.PlanningTown;
using static HydrantDispatch.Tests.Planning.Towns;

namespace HydrantDispatch.Tests.Planning;

/// <summary>What a fire gets when the whole flow is not to be had nearby.</summary>
public class ShortageTests
{
    /// <summary>Weak gives 730 L/min at 10 m, by Hazen-Williams. Strong is on a main of its own.</summary>
    private const string WeakAndStrong =
        "[RESERVOIRS]|R 40|[JUNCTIONS]|Weak 0|Strong 0|[PIPES]|W R Weak 800 100 110|S R Strong 300 300 110";

    /// <summary>2,310 L/min in all, at 10 m.</summary>
    private const string Shared =
        "[RESERVOIRS]|R 40|[JUNCTIONS]|A 0|Apart 0|[PIPES]|P R A 95 100 110|Q R Apart 300 300 110";

    [Fact]
    public void A_weak_hydrant_gives_what_it_can_in_whole_steps_before_any_long_lay()
    {
        var town = new PlanningTown(WeakAndStrong).Hydrant("W", "Weak", 20).Hydrant("S", "Strong", 600);

        var plan = town.Report("a");

        Assert.Equal(["a1 W 700"], plan.Orders());
        Assert.Equal((PlanStatus.Partial, 1000), (plan.Status, plan.Assignments[0].WantedFlowLpm));
        Assert.Equal(("a1", 700), (plan.Warning("reduced-flow").TruckId, plan.Warning("reduced-flow").FlowLpm));
        Assert.InRange(plan.PressureAt("W")!.Value, 12, 12.6);
    }

    [Fact]
    public void On_an_untested_model_a_reduced_flow_is_set_by_its_low_pressure()
    {
        var town = new PlanningTown(WeakAndStrong) { IsUntested = true }.Hydrant("W", "Weak", 20);

        Assert.Equal(["a1 W 500"], town.Report("a").Orders());
    }

    [Fact]
    public void A_refusal_says_what_the_hydrant_could_give_and_no_impossible_pressure()
    {
        var town = new PlanningTown(WeakAndStrong).Hydrant("W", "Weak", 20).Hydrant("S", "Strong", 400);

        var refused = Assert.Single(town.Report("a").Skipped);

        Assert.Equal((700, 0), (refused.AvailableFlowLpm, refused.PressureM));
        Assert.Equal("it can give only 700 L/min", refused.Because());
    }

    [Fact]
    public void A_refusal_says_whose_hydrant_it_would_harm()
    {
        var town = new PlanningTown(
            WeakAndStrong.Replace("800 100", "280 100").Replace("Weak 0|", "Weak 0|High 1|") + "|H Weak High 1 300 110"
        );
        town.Hydrant("Theirs", "High", 0).Hydrant("Near", "Weak", 100).Hydrant("S", "Strong", 400).Report("a");

        var refused = town.Report("b", eastM: 100).Skipped.Single(source => source.HydrantId == "Near");

        Assert.Equal("more than 200 L/min would starve Theirs, which incident a has", refused.Because());
    }

    [Theory]
    [InlineData(510, PlanStatus.Partial)]
    [InlineData(1490, PlanStatus.Partial)]
    [InlineData(1510, PlanStatus.None)]
    public void A_long_lay_beats_no_water(double eastM, PlanStatus status)
    {
        var town = new PlanningTown(Trunk).Hydrant("H", "A", eastM);

        var plan = town.Report("a");
        town.Wait(10);

        Assert.Equal((status, 1), (town["a"].Status, town["a"].Version));
        Assert.Equal([status == PlanStatus.None ? "shortfall" : "long-lay"], plan.Codes());
    }

    [Fact]
    public void A_ring_of_useless_hydrants_hides_no_good_one()
    {
        var town = new PlanningTown(WeakAndStrong.Replace("800 100", "800 50")).Hydrant("S", "Strong", 1100);
        Enumerable.Range(0, 300).ToList().ForEach(number => town.Hydrant($"W{number}", "Weak", 3 * number));

        Assert.Equal(["a1 S 1000"], town.Report("a").Orders());
    }

    [Fact]
    public void A_long_lay_is_given_up_when_the_fire_turns_out_to_be_beside_other_water()
    {
        var town = new PlanningTown(Trunk).Hydrant("West", "A", -700).Hydrant("East", "B", 750);
        town.Report("a");

        Assert.Equal(["a1 West 1000"], town.Report(Fire("a") with { Revision = 2 }).Orders());
        Assert.Equal(["a1 East 1000"], town.Report(Fire("a", eastM: 700) with { Revision = 3 }).Orders());
    }

    [Fact]
    public void Far_sources_are_asked_for_only_by_a_plan_that_is_short()
    {
        var town = new PlanningTown(Trunk).Hydrant("H", "A", 10).Hydrant("Far", "B", 900);
        Decision DecideOnNearOnes(IncidentReported report)
        {
            var fire = town.Reporting(report);
            return town.Decide(fire with { Surroundings = fire.Surroundings with { FarCandidates = null } });
        }

        var wanting = DecideOnNearOnes(Fire("a", trucks: 2));
        Assert.Equal(["a"], wanting.WantFarSources);
        Assert.Empty(wanting.Changes);
        Assert.Equal(PlanStatus.Complete, DecideOnNearOnes(Fire("a")).Changes.Single().Plan.Status);
    }

    [Fact]
    public void A_whole_flow_is_never_lowered_to_fit_in_another_truck_of_the_same_fire()
    {
        var town = new PlanningTown(ThinMain).Hydrant("H1", "A", 10).Hydrant("H2", "A", 20);

        Assert.Equal(["a1 H1 1000"], town.Report("a", trucks: 2).Orders());
    }

    [Theory]
    [InlineData(false, "a2 H2 500")]
    [InlineData(true, "a2 Far 1000")]
    public void On_a_calibrated_model_no_reduced_flow_puts_a_sure_line_at_risk(bool isCalibrated, string second)
    {
        var town = new PlanningTown(Shared.Replace("95 100", "135 100"))
        {
            IsUntested = true,
            IsCalibrated = isCalibrated,
        };
        town.Hydrant("H1", "A", 10).Hydrant("H2", "A", 20).Hydrant("Far", "Apart", 900);

        Assert.Equal(["a1 H1 1000", second], town.Report("a", trucks: 2).Orders());
    }

    [Fact]
    public void Two_trucks_with_the_least_flow_are_better_than_one_with_a_little_more()
    {
        var town = new PlanningTown(ThinMain).Hydrant("H1", "A", 10).Hydrant("H2", "A", 20);

        var plan = town.Report(Fire("a", trucks: 2) with { FlowLpm = 2000 });

        Assert.Equal(["a1 H1 800", "a2 H2 500"], plan.Orders());
    }

    [Fact]
    public void A_dry_fire_lowers_as_few_flows_as_will_do_and_they_come_back()
    {
        var town = SharedTown();
        town.Report("z", eastM: 3000);
        town.Report("a", trucks: 2);

        var needy = town.Report("b");

        Assert.Equal(["b1 H3 500"], needy.Orders());
        Assert.Equal([800, 1000], town["a"].Assignments.Select(order => order.FlowLpm).Order());
        Assert.Equal((PlanStatus.Partial, "b"), (town["a"].Status, town["a"].Warning("reduced-flow").OtherIncidentId));
        Assert.Equal(1, town["z"].Version);

        town.Close("b");
        Assert.Equal(["a1 H1 1000", "a2 H2 1000"], town["a"].Orders());
        Assert.Equal((PlanStatus.Complete, 3), (town["a"].Status, town["a"].Version));
    }

    [Fact]
    public void No_crew_goes_under_the_least_flow_for_another_fire()
    {
        var town = SharedTown();
        string[] fires = ["a", "b", "c", "d", "e"];

        Array.ForEach(fires, id => town.Report(id));

        Assert.All(fires[..4], id => Assert.InRange(town[id].Assignments.Single().FlowLpm, 500, 800));
        Assert.Equal(2300, town.OpenPlans.SelectMany(plan => plan.Assignments).Sum(order => order.FlowLpm));
        Assert.Equal(PlanStatus.None, town["e"].Status);

        town.Close("a");
        Assert.Single(town["e"].Assignments);
    }

    [Fact]
    public void A_crew_on_the_least_flow_is_not_sent_away_by_a_sag_that_another_report_brings_to_light()
    {
        const string Sagging =
            "[RESERVOIRS]|R 40 Sag|[JUNCTIONS]|A 0|High 3|Apart 0|[PIPES]|P R A 95 100 110|Up A High 1 300 110"
            + "|Q R Apart 300 300 110|[PATTERNS]|Sag 1 0.9|[TIMES]|Duration 24";
        var town = new PlanningTown(Sagging).Hydrant("H1", "A", 10).Hydrant("H2", "A", 20).Hydrant("High", "High", 30);
        town.Hydrant("Apart", "Apart", 3000).Report("a", trucks: 2);
        town.Report("b");

        town.Now = town.Now.AddHours(1);
        town.Report("z", eastM: 3000);

        Assert.All(town.Issued.Where(change => change.Plan.IncidentId == "b"), change =>
            Assert.Equal(["b1 High 500"], change.Plan.Orders())
        );
        Assert.Equal(1500, town["a"].Assignments.Sum(order => order.FlowLpm));
    }

    [Fact]
    public void A_fire_that_has_some_water_lowers_nobody()
    {
        var town = SharedTown();
        town.Report("a");

        Assert.Equal(["b1 H2 1000"], town.Report("b", trucks: 2).Orders());
        Assert.Equal(["a1 H1 1000"], town["a"].Orders());
    }

    [Fact]
    public void Each_way_to_more_water_can_be_turned_off()
    {
        var weak = new PlanningTown(WeakAndStrong) { Policy = new() { AllowReducedFlow = false } };
        Assert.Equal(["a1 S 1000"], weak.Hydrant("W", "Weak", 20).Hydrant("S", "Strong", 600).Report("a").Orders());

        var far = new PlanningTown(Trunk) { Policy = new() { LongLayRadiusM = 0 } };
        Assert.Empty(far.Hydrant("H", "A", 510).Report("a").Assignments);

        var shared = SharedTown();
        shared.Policy = new() { ShareWater = false };
        shared.Report("a", trucks: 2);
        Assert.Empty(shared.Report("b").Assignments);
    }

    [Fact]
    public void A_crew_that_loses_its_whole_flow_moves_for_one_or_else_stays_with_less()
    {
        const string Looped = WeakAndStrong + "|Loop R Weak 300 200 110";
        var alone = new PlanningTown(Looped).Hydrant("W", "Weak", 20);
        var beside = new PlanningTown(Looped).Hydrant("W", "Weak", 20).Hydrant("S", "Strong", 200);

        foreach (var town in new[] { alone, beside })
        {
            town.Report("a");
            town.SetLink("Loop", open: false);
        }

        Assert.Equal(["a1 W 700"], alone["a"].Orders());
        Assert.Equal(["reduced-flow"], alone["a"].Codes());
        Assert.Equal(["a1 S 1000"], beside["a"].Orders());
        Assert.Equal(
            "a1 must leave W, because it can give only 700 L/min.",
            beside["a"].Warning("source-withdrawn").Message
        );

        alone.SetLink("Loop", open: true);
        Assert.Equal(["a1 W 1000"], alone["a"].Orders());
    }

    [Fact]
    public void A_flow_does_not_follow_a_pressure_that_swings()
    {
        // The head swings by 8 m every ten minutes, and with it what the hydrant can give, between 620 and 730 L/min.
        var swings = string.Concat(Enumerable.Repeat(" 1 0.8", 72));
        var model =
            WeakAndStrong.Replace("R 40", "R 40 Swing")
            + $"|[PATTERNS]|Swing{swings}|[TIMES]|Duration 24|Pattern Timestep 0:10";
        var town = new PlanningTown(model).Hydrant("W", "Weak", 20);
        town.Report("a");

        Enumerable.Range(0, 30).ToList().ForEach(_ => town.Wait(4));

        var flows = town.Issued.Select(change => change.Plan.Assignments.Single().FlowLpm).ToList();
        Assert.Equal(flows.OrderDescending(), flows);
        Assert.Equal(600, flows[^1]);
    }

    [Fact]
    public void A_cistern_that_has_been_drawn_on_is_not_offered_as_full()
    {
        var town = new PlanningTown(Trunk).Cistern("C", 10, 40).Hydrant("H", "A", 200);
        town.Sources["C"] = town.Sources["C"] with { DrawnM3 = 25 };

        var plan = town.Report("a");
        var second = town.Report("b");

        Assert.Equal(("H", "small-volume"), (plan.Sources().Single(), plan.Why("C")));
        Assert.Equal("C has 15 of its 40 m³ left, which lasts 15 minutes.", second.Warning("small-volume").Message);
    }

    private static PlanningTown SharedTown()
    {
        var town = new PlanningTown(Shared).Hydrant("Apart", "Apart", 3000);
        Enumerable.Range(1, 5).ToList().ForEach(number => town.Hydrant($"H{number}", "A", 10 * number));
        return town;
    }
}

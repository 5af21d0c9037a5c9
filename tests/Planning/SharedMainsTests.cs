using HydrantDispatch.Contracts;
using HydrantDispatch.Tests.Incidents;
using static HydrantDispatch.Tests.Planning.PlanningTown;
using static HydrantDispatch.Tests.Planning.Towns;

namespace HydrantDispatch.Tests.Planning;

/// <summary>Everyone who draws counts, and is watched.</summary>
public class SharedMainsTests
{
    /// <summary>
    /// Two draws pull S under 22 m, which starts the booster. One alone does not, and leaves High too low.
    /// </summary>
    private const string Booster =
        "[RESERVOIRS]|R 42|Well 0|[JUNCTIONS]|S 0|Low 0|High 24|[PIPES]|RS R S 160 100 110|SL S Low 40 200 110|SH S High 40 200 110"
        + "|[PUMPS]|PU Well S HEAD C|[CURVES]|C 40 52|[STATUS]|PU CLOSED|[CONTROLS]|LINK PU OPEN IF NODE S BELOW 22";

    [Fact]
    public void An_unchecked_hydrant_gets_no_more_than_leaves_a_checked_one_its_pressure()
    {
        var town = new PlanningTown(ThinMain).Hydrant("H", "A", 10).Hydrant("Loose", "B", 40, assumed: true);
        town.Report("a");

        var second = town.Report("b", eastM: 40);

        Assert.Equal(["b1 Loose 500"], second.Orders());
        Assert.Equal(["a1 H 700"], town["a"].Orders());
    }

    [Fact]
    public void An_unchecked_hydrant_that_is_in_use_loads_its_likeliest_main()
    {
        var town = new PlanningTown(ThinMain).Hydrant("Loose", "B", 0, assumed: true).Hydrant("H", "A", 600);

        var first = town.Report("a");
        var second = town.Report("b", eastM: 600);

        Assert.Equal((PlanStatus.Unverified, null), (first.Status, first.PressureAt("Loose")));
        Assert.Equal(["b1 H 500"], second.Orders());
        Assert.Equal(["a1 Loose 800"], town["a"].Orders());
    }

    [Fact]
    public void An_unchecked_hydrant_on_a_main_too_weak_for_it_is_offered_with_that_doubt()
    {
        var town = new PlanningTown(ThinMain).Hydrant("Loose", "B", 0, assumed: true);

        var plan = town.Report(Fire("a") with { FlowLpm = 1500 });

        Assert.Contains("could not give this flow", plan.Warning("no-model").Message);
    }

    [Fact]
    public void A_second_fire_that_drains_the_first_ones_tank_has_it_warned_at_once()
    {
        const string Model =
            "[TANKS]|T 30 8 0 8 6 0|[JUNCTIONS]|Hill 25|Vale 0|[PIPES]|Up T Hill 50 300 110|Down T Vale 500 400 110";
        var town = new PlanningTown(Model)
            .Hydrant("H", "Hill", 0)
            .Hydrant("V1", "Vale", 900)
            .Hydrant("V2", "Vale", 910);
        Assert.Empty(town.Report("a").Warnings);

        town.Report("b", trucks: 2, eastM: 900);

        // 3 m of a tank with 28.3 m³ to the metre, at 3 m³ a minute.
        Assert.Equal((2, 29), (town["a"].Version, town["a"].Warning("will-not-hold").Minutes));
        town.Close("b");
        Assert.Empty(town["a"].Warnings);
    }

    [Fact]
    public void A_pressure_that_dips_just_before_a_pump_starts_is_seen()
    {
        // The hydrant fails with the tank at 3.2 m, and the pump starts at 3 m, all within one long step.
        const string Model =
            "[RESERVOIRS]|Well 0|[TANKS]|T 30 4 0 8 4 0|[JUNCTIONS]|A 23.2|[PIPES]|Out T A 5 400 110"
            + "|[PUMPS]|PU Well T HEAD C|[CURVES]|C 60 40|[STATUS]|PU CLOSED|[CONTROLS]|LINK PU OPEN IF NODE T BELOW 3";

        var plan = new PlanningTown(Model).Hydrant("H", "A", 10).Report("a");

        Assert.Equal(11, plan.Warning("will-not-hold").Minutes);
    }

    [Fact]
    public void A_hydrant_that_holds_only_once_another_has_started_the_booster_is_warned_of()
    {
        var town = new PlanningTown(Booster).Hydrant("L", "Low", 10).Hydrant("H", "High", 20);

        var plan = town.Report("a", trucks: 2);

        Assert.Equal(["L", "H"], plan.Sources());
        Assert.Equal("H", plan.Warning("open-last").HydrantId);
    }

    [Fact]
    public void A_crew_that_relies_on_another_fires_draw_is_warned_and_is_lowered_when_that_ends()
    {
        var town = new PlanningTown(Booster).Hydrant("L", "Low", 0).Hydrant("H", "High", 900);
        town.Report("a");

        Assert.Equal("H", town.Report("b", eastM: 900).Warning("open-last").HydrantId);
        town.Close("a");

        Assert.Equal(["b1 H 800"], town["b"].Orders());
    }

    [Fact]
    public void Negative_pressure_is_laid_to_the_plans_that_have_a_hand_in_it()
    {
        const string Model = ThinMain + "|BP B Peak 50 100 110|RF R Far 50 300 110|[JUNCTIONS]|Peak 35|Far 0";
        var town = new PlanningTown(Model).Hydrant("F", "Far", 900).Hydrant("H", "A", 10);
        town.Report("far", eastM: 900);

        var plan = town.Report("a");

        Assert.Equal("Peak", plan.Warning("negative-pressure").JunctionId);
        Assert.Empty(town["far"].Warnings);
    }

    [Fact]
    public void A_truck_in_two_open_incidents_is_warned_of_in_both_until_one_is_closed()
    {
        var town = new PlanningTown(Trunk).Hydrant("H1", "A", 10).Hydrant("H2", "B", 20);
        town.Report("call-1");

        var second = town.Report(Fire("call-1") with { IncidentId = "call-2" });

        Assert.True(second.Warning("truck-elsewhere") is { TruckId: "call-11", OtherIncidentId: "call-1" });
        Assert.Contains("call-2", town["call-1"].Warning("truck-elsewhere").Message);
        town.Close("call-1");
        Assert.Empty(town["call-2"].Warnings);
    }
}

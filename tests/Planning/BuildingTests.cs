using System.Text.Json;
using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Solver.Selection;
using HydrantDispatch.Solver.Streets;
using HydrantDispatch.Tests.Incidents;
using HydrantDispatch.Tests.Lays;
using HydrantDispatch.Tests.Solver;
using static HydrantDispatch.Tests.Planning.PlanningTown;
using static HydrantDispatch.Tests.Planning.Towns;

namespace HydrantDispatch.Tests.Planning;

/// <summary>Plans keep protected buildings supplied where that costs the fire nothing but a little hose.</summary>
public class BuildingTests
{
    /// <summary>A draw at S or T takes it from 50 m to about 37 m. The trunk has A, B and C.</summary>
    private const string Model = Trunk + "|Side A S 200 100 110|Other C T 200 100 110|[JUNCTIONS]|S 0|T 0";

    [Fact]
    public void A_plan_takes_a_farther_hydrant_to_keep_a_hospital_supplied()
    {
        var plan = WithHospital(needsM: 45).Hydrant("Far", "B", 150).Report("a");

        var skipped = Assert.Single(plan.Skipped);
        Assert.Equal(["a1 Far 1000"], plan.Orders());
        Assert.Equal((PlanStatus.Complete, 0), (plan.Status, plan.Warnings.Count));
        Assert.Equal(
            ("Near", "protected-building", "Hospital"),
            (skipped.HydrantId, skipped.Reason, skipped.Building!.BuildingId)
        );
        Assert.InRange(skipped.Building.PressureM, 35, 39);
    }

    [Fact]
    public void A_plan_that_needs_every_hydrant_takes_them_and_warns()
    {
        var plan = WithHospital(needsM: 45).Hydrant("Far", "B", 150).Report("a", trucks: 2);

        var warning = plan.Warning("building-short");
        Assert.Equal(["Near", "Far"], plan.Sources());
        Assert.Equal(PlanStatus.Complete, plan.Status);
        Assert.Equal(new BuildingSupply("Hospital", 45, plan.PressureAt("Near")!.Value), warning.Building);
        Assert.StartsWith("Hospital needs 45.0 m at its main, and will have 3", warning.Message);
    }

    [Theory]
    [InlineData(200, "Near")]
    [InlineData(300, "Far")]
    public void The_policy_says_how_much_farther(double detourM, string taken)
    {
        var town = WithHospital(needsM: 45).Hydrant("Far", "B", 250);
        town.Policy = town.Policy with { BuildingDetourM = detourM };

        Assert.Equal([taken], town.Report("a").Sources());
    }

    [Theory]
    [InlineData(80, "Far")]
    [InlineData(102, "Near")]
    public void No_lay_that_takes_a_relay_pump_is_made_for_a_building(double eastM, string taken)
    {
        var town = WithHospital(needsM: 45).Hydrant("Far", "B", eastM);
        town.Streets = new StreetNetwork([Sketch.Road((-200, 0), (400, 0))]);
        town.Policy = town.Policy with { PumpPressureM = 61, HoseLossM = 11, TwinLinesUpToM = 0 };

        Assert.Equal([taken], town.Report("a").Sources());
    }

    [Fact]
    public void No_crew_is_put_on_a_thin_margin_or_a_cistern_for_a_building()
    {
        var town = new PlanningTown(Model + "|Thin 0|[PIPES]|Narrow C Thin 500 100 110") { IsUntested = true };
        town.Building("Hospital", "Side", 45)
            .Hydrant("Near", "S", 10)
            .Hydrant("Thin", "Thin", 50)
            .Cistern("Pond", 60, 40);

        var plan = town.Report("a");

        Assert.Equal(["Near"], plan.Sources());
        Assert.Equal(["building-short"], plan.Codes());
    }

    [Fact]
    public void No_building_is_given_up_for_another_and_one_is_spared_where_another_cannot_be()
    {
        PlanningTown Town() => WithHospital(needsM: 45).Building("Home", "Other", 44).Hydrant("AtHome", "T", 50);

        var onlyTwo = Town().Report("a");
        var withThird = Town().Hydrant("Far", "B", 150).Report("a", trucks: 2);

        Assert.Equal(["Near"], onlyTwo.Sources());
        Assert.Equal(["AtHome", "Far"], withThird.Sources());
        Assert.Equal("Home", withThird.Warning("building-short").Building!.BuildingId);
    }

    [Fact]
    public void No_hydrant_is_taken_for_a_building_from_a_fire_that_is_waiting_for_water()
    {
        var town = new PlanningTown(Model).Building("Hospital", "Side", 45);
        town.Policy = town.Policy with { LongLayRadiusM = 0 };
        town.Report("a");
        town.Report("b", eastM: 600);

        town.Hydrant("Near", "S", 10).Hydrant("Far", "B", 150).Review();

        Assert.Equal(["a1 Near 1000", "b1 Far 1000"], [.. town["a"].Orders(), .. town["b"].Orders()]);
    }

    [Fact]
    public void A_building_that_is_short_already_moves_nobody_and_is_named_only_by_a_fire_that_lowers_it()
    {
        var town = WithHospital(needsM: 55).Hydrant("Far", "B", 150).Hydrant("Elsewhere", "C", 2000);

        var (beside, elsewhere) = (town.Report("a"), town.Report("b", eastM: 2000));

        Assert.Equal(["Near"], beside.Sources());
        Assert.Equal(["building-short"], beside.Codes());
        Assert.Empty(elsewhere.Warnings);
    }

    [Fact]
    public void A_crew_that_has_its_order_stays_and_the_warning_comes_and_goes()
    {
        var town = new PlanningTown(Model).Hydrant("Near", "S", 10).Hydrant("Far", "B", 150);
        town.Report("a");

        town.Building("Hospital", "Side", 45).Review();
        var warned = town["a"];
        var revised = town.Report(Fire("a") with { Revision = 2 });
        town.Take("a1", "Far");

        Assert.Equal(
            (2, "Near", "building-short"),
            (warned.Version, warned.Sources().Single(), warned.Codes().Single())
        );
        Assert.Equal(["Near"], revised.Sources());
        Assert.Empty(town["a"].Warnings);
    }

    [Fact]
    public void A_fire_never_gets_less_water_or_a_thinner_margin_for_a_buildings_sake()
    {
        static int Count(HydrantsAssigned plan, string code) => plan.Codes().Count(code.Equals);

        string[] doubts = ["thin-margin", "will-not-hold", "relay-unmanned"];
        var (moved, warned) = (0, 0);
        foreach (var seed in Enumerable.Range(1, 40))
        {
            var withBuildings = PlansInRandomTown(seed, spareM: random => random.Next(-1, 10));
            foreach (var (with, without) in withBuildings.Zip(PlansInRandomTown(seed, spareM: null)))
            {
                Assert.Equal(Water(without), Water(with));
                Assert.All(doubts, code => Assert.True(Count(with, code) <= Count(without, code), $"{seed}: {code}"));
                moved += with.Sources().SequenceEqual(without.Sources()) ? 0 : 1;
                warned += Math.Min(Count(with, "building-short"), 1);
            }
        }

        Assert.True(moved >= 20 && warned >= 20, $"Only {moved} plans were changed, and {warned} warned.");
    }

    [Fact]
    public void Buildings_that_keep_their_water_change_nothing_in_a_plan()
    {
        foreach (var seed in Enumerable.Range(1, 4))
        {
            var (with, without) = (PlansInRandomTown(seed, _ => 1000), PlansInRandomTown(seed, null));

            Assert.Equal(JsonSerializer.Serialize(without), JsonSerializer.Serialize(with));
        }
    }

    [Theory]
    [InlineData(0.1)]
    [InlineData(0.45)]
    [InlineData(0.95)]
    public void A_building_between_hydrants_has_the_pressure_that_a_junction_there_would(double fraction)
    {
        var network = Models.Read(
            "[RESERVOIRS]|R 50|[JUNCTIONS]|A 2|B 14 5|[PIPES]|RA R A 99 200 110|AB A B 500 100 110"
        );
        HydrantTap[] hydrants = [new("Upper", null, "AB", 0.3), new("Lower", null, "AB", 0.7)];
        var tapped = new TappedNetwork(network, hydrants);
        var probed = new TappedNetwork(network, [.. hydrants, new("Probe", null, "AB", fraction)]);
        var building = new ProtectedBuilding("B", null, 1, Gauge.AllOn(tapped, [new PipePoint(1, fraction)])[0]);

        var expectedM = Drawn(probed).PressureM(probed.NodeOfHydrant["Probe"]);

        Assert.Equal(expectedM!.Value, building.PressureM(Drawn(tapped))!.Value, 0.001);
    }

    private static HydraulicState Drawn(TappedNetwork tapped)
    {
        var state = tapped.Network.Solve();
        return new WhatIfSolver(state.Model).Settle(
            state,
            tapped.NodeOfHydrant.Take(2).Select(tap => new Draw(tap.Value, 400))
        );
    }

    private static PlanningTown WithHospital(double needsM) =>
        new PlanningTown(Model).Building("Hospital", "Side", needsM).Hydrant("Near", "S", 10);

    /// <summary>Each source's kind and flow, and whether it is checked.</summary>
    private static string[] Water(HydrantsAssigned plan) =>
        [.. plan.Assignments.Select(order => $"{order.Kind} {order.FlowLpm} {order.PressureM is null}").Order()];

    /// <summary>
    /// One fire after another, each with the plan that a small one then has. That has burnt since before the buildings
    /// came, and no time passes, so with and without them all else is equal.
    /// </summary>
    private static List<HydrantsAssigned> PlansInRandomTown(int seed, Func<Random, double>? spareM)
    {
        var (forFires, forBuildings, made) = (new Random(seed), new Random(seed + 1000), new RandomTown(seed));
        var town = made.Town;
        var usual = made.AsPlainModel(_ => false, minutesAhead: 0).StateAt(made.Minute * 60);
        double UsualM(string main) => usual.PressureM(usual.Model.Network.Links.First(link => link.Id == main).To) ?? 0;

        town.Report(Fire("small", eastM: forFires.Next(900)) with { FlowLpm = 200 });
        foreach (var main in spareM is null ? [] : forBuildings.GetItems(made.Mains, 3).Distinct())
        {
            town.Building(main, main, UsualM(main) - spareM!(forBuildings));
        }

        List<HydrantsAssigned> plans = [];
        foreach (var id in "abcdefgh".Select(letter => $"{letter}"))
        {
            var fire = Fire(id, forFires.Next(1, 4), forFires.Next(900)) with { FlowLpm = 100 * forFires.Next(3, 9) };
            plans.AddRange(town.Report(fire), town["small"]);
            town.Close(id);
        }

        return plans;
    }
}

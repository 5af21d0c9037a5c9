using System.Text.Json;
using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Planning;
using HydrantDispatch.Solver.Streets;
using HydrantDispatch.Tests.Incidents;
using HydrantDispatch.Tests.Lays;
using HydrantDispatch.Tests.Solver;
using static HydrantDispatch.Tests.Incidents.Street;
using static HydrantDispatch.Tests.Lays.Sketch;

namespace HydrantDispatch.Tests.Planning;

/// <summary>Plans where streets are known. The fire is at the origin, on a street that runs east.</summary>
public sealed class LayPlanTests
{
    private static readonly Way LongStreet = Road((-2000, 0), (2000, 0));

    /// <summary>No bridge joins its banks.</summary>
    private static readonly Way[] RiverTown =
    [
        LongStreet,
        Line(WayKind.Water, (-2500, 30), (2500, 30)),
        Road((-2000, 60), (2000, 60)),
    ];

    [Fact]
    public void A_nearer_source_across_the_railway_is_passed_over_for_its_lay()
    {
        var plan = Town(RailwayTown, ("Across", 0, 58), ("Along", -150, 2)).Report("a");

        var order = Assert.Single(plan.Assignments);
        Assert.Equal(("Along", 150, 152, 8), (order.HydrantId, order.DistanceToFireM, order.HoseLayM, order.HoseCount));
        Assert.Equal((1, 78, null), (order.HoseLines, order.PumpPressureM, order.Relays));
        Assert.Equal((At(-150, 2), At(0), 3), (order.Route![0], order.Route[^1], order.Route.Count));
        Assert.Equal((PlanStatus.Complete, 0), (plan.Status, plan.Warnings.Count));
        Assert.Equal((SkipReasons.LongerLay, 862), (plan.Why("Across"), plan.Skipped[0].HoseLayM));
    }

    [Fact]
    public void The_best_lay_is_found_behind_any_number_of_nearer_sources_and_beyond_the_search_radius()
    {
        var across = Enumerable.Range(0, 100).Select(number => ($"Across{number}", -2.0 * number, 58.0));
        var plan = Town([.. RailwayTown, Road((-400, 0), (-900, 0))], [.. across, ("Far", -600, 0)]).Report("a");

        Assert.Equal(["Far"], plan.Sources());
        Assert.Equal(100, plan.Skipped.Count(skipped => skipped.Reason == SkipReasons.LongerLay));
    }

    [Fact]
    public void A_source_whose_crossing_is_far_away_is_a_long_lay_and_no_gap()
    {
        var plan = Town(RailwayTown, ("Across", 0, 60)).Report("a");

        Assert.Equal((860, 43), (plan.Assignments[0].HoseLayM, plan.Assignments[0].HoseCount));
        Assert.Equal([WarningCodes.LongLay, WarningCodes.RelayUnmanned], plan.Codes());
    }

    [Fact]
    public void A_gap_in_the_streets_costs_no_water_and_is_owned_up_to()
    {
        var plan = Town([Road((-600, 0), (50, 0)), Road((55, 0), (700, 0))], ("Beyond", 200, 0), ("Field", 0, -300))
            .Report("a", 2);

        Assert.Equal(PlanStatus.Complete, plan.Status);
        Assert.Equal([(null, 13), (null, 20)], plan.Assignments.Select(order => (order.HoseLayM, order.HoseCount)));
        Assert.Equal([WarningCodes.NoRoute, WarningCodes.NoRoute], plan.Codes());
    }

    [Fact]
    public void A_source_with_no_crossing_is_only_for_a_fire_that_has_nothing_else()
    {
        var withOther = Town(RiverTown, ("Across", 0, 60), ("Along", 200, 0)).Report("a", 2);
        var alone = Town(RiverTown, ("Across", 0, 60)).Report("a");

        Assert.Equal(["Along"], withOther.Sources());
        Assert.Equal(SkipReasons.NoCrossing, withOther.Why("Across"));
        Assert.Equal(["Across"], alone.Sources());
        Assert.Equal([WarningCodes.NoCrossing], alone.Codes());
    }

    [Fact]
    public void An_unchecked_answer_minds_the_streets_too()
    {
        var town = Town(RailwayTown, ("Across", 0, 60), ("Along", -150, 0));
        town.NetworksInstead = [];

        Assert.Equal(["Along", "Across"], town.Report("a", 2).Sources());
    }

    [Fact]
    public void Another_towns_streets_change_no_byte()
    {
        string PlanWith(Way[]? ways) =>
            JsonSerializer.Serialize(Town(ways, ("One", 0, 58), ("Other", 700, 0)).Report("a", 3), MessageJson.Options);

        Assert.Equal(PlanWith(null), PlanWith([Road((20_000, 0), (21_000, 0))]));
        Assert.DoesNotContain("hoseLayM", PlanWith(null), StringComparison.Ordinal);
    }

    [Fact]
    public void Streets_that_come_late_add_the_lay_and_move_nobody()
    {
        var town = Town(null, ("Across", 0, 60), ("Along", -150, 0));
        town.LacksStreets = true;
        Assert.Equal([WarningCodes.NoRoute], town.Report("a").Codes());

        town.Review();
        Assert.Equal(1, town["a"].Version);

        (town.Streets, town.LacksStreets) = (new StreetNetwork(RailwayTown), false);
        town.Review();
        Assert.Equal(
            (2, "Across", 860),
            (town["a"].Version, town["a"].Sources()[0], town["a"].Assignments[0].HoseLayM)
        );
    }

    [Fact]
    public void A_route_stands_whatever_becomes_of_the_streets_until_the_fire_moves()
    {
        var town = Town([.. RiverTown, Road((2000, 0), (2000, 60))], ("Along", 700, 0), ("Field", 0, -300));
        town.Report("a", 3);
        (town.Streets, town.LacksStreets) = (null, true);
        town.Review();
        (town.Streets, town.LacksStreets) = (new StreetNetwork([Road((0, 0), (0, 100), (700, 100), (700, 0))]), false);
        town.Review();
        Assert.Equal(1, town["a"].Version);

        var moved = town.Report(PlanningTown.Fire("a", 3, eastM: 1) with { Revision = 2 });
        Assert.Equal(901, moved.Assignments[1].HoseLayM);
    }

    [Fact]
    public void A_crew_follows_a_fire_that_turns_out_to_be_across_the_railway_if_there_is_water_there()
    {
        var revised = PlanningTown.Fire("a") with { Revision = 2, Location = At(0, 60) };
        var both = Town(RailwayTown, ("South", -50, 0), ("North", -150, 60));
        var one = Town(RailwayTown, ("South", -50, 0));
        both.Report("a");
        one.Report("a");

        var moved = both.Report(revised);
        Assert.Equal(["North"], moved.Sources());
        Assert.EndsWith(
            "it takes 910 m of hose.",
            moved.Warning(WarningCodes.SourceWithdrawn).Message,
            StringComparison.Ordinal
        );
        Assert.Equal([WarningCodes.LongLay, WarningCodes.RelayUnmanned], one.Report(revised).Codes());
    }

    [Fact]
    public void Trucks_are_matched_by_the_drive()
    {
        Truck[] trucks =
        [
            new() { TruckId = "west", Location = At(-250) },
            new() { TruckId = "north", Location = At(-100, 60) },
        ];
        var fire = PlanningTown.Fire("a") with { Trucks = trucks, HydrantCount = 1 };

        Assert.Equal("north", Town(null, ("H", -100, 0)).Report(fire).TruckAt("H"));
        Assert.Equal("west", Town(RailwayTown, ("H", -100, 0)).Report(fire).TruckAt("H"));
    }

    [Fact]
    public void Trucks_with_no_source_relay_and_keep_their_places()
    {
        var town = Town([LongStreet], ("Far", 1200, 0));
        Truck At(string id, double eastM) => new() { TruckId = id, Location = Street.At(eastM) };
        var fire = PlanningTown.Fire("a") with { Trucks = [At("west", -500), At("east", 1500), At("middle", 600)] };

        var plan = town.Report(fire);
        var relays = plan.Assignments[0].Relays!;
        Assert.Equal("east", plan.TruckAt("Far"));
        Assert.Equal(
            [("middle", 500, 102), ("west", 1000, 86)],
            relays.Select(one => (one.TruckId, one.FromSourceM, one.PumpPressureM))
        );
        Assert.Equal(["west", "middle"], plan.UnassignedTruckIds);
        Assert.Equal(2, plan.Codes().Count(code => code == WarningCodes.Relay));

        town.Hydrant("New", "B", eastM: 50);
        var revised = town.Report(
            fire with
            {
                Revision = 2,
                HydrantCount = 2,
                Trucks = [.. fire.Trucks, At("late", 1900)],
            }
        );
        Assert.Equal("late", revised.TruckAt("New"));
        Assert.Equal(relays, revised.Assignments[1].Relays);
    }

    [Fact]
    public void Another_flow_changes_the_pressures_and_moves_a_relay_only_if_it_must()
    {
        var town = Town([LongStreet], ("Far", 700, 0));
        var fire = PlanningTown.Fire("a", 2) with { HydrantCount = 1 };
        (int? PumpM, int RelayAtM) At(int revision, double flowLpm)
        {
            var order = town.Report(fire with { Revision = revision, FlowLpm = flowLpm }).Assignments[0];
            return (order.PumpPressureM, order.Relays![0].FromSourceM);
        }

        Assert.Equal([(102, 500), (77, 500), (100, 400)], [At(1, 1000), At(2, 800), At(3, 1100)]);
    }

    [Fact]
    public void Where_no_truck_is_spare_the_plan_says_what_one_pump_delivers()
    {
        var plan = Town([LongStreet], ("Far", 700, 0)).Report("a");

        Assert.Null(Assert.Single(plan.Assignments[0].Relays!).TruckId);
        Assert.Equal(600, plan.Warning(WarningCodes.RelayUnmanned).FlowLpm);
        Assert.Contains(
            "climb is not known",
            plan.Warning(WarningCodes.RelayUnmanned).Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void The_climb_comes_from_the_models_junctions_and_a_lower_flow_needs_less_pressure()
    {
        const string Hill = "[RESERVOIRS]|R 80|[JUNCTIONS]|A 0|B 40|[PIPES]|RA R A 100 400 120|AB A B 400 400 120";
        var town = new PlanningTown(Hill).Hydrant("H", "A", eastM: 100);
        town.Streets = new StreetNetwork([LongStreet]);
        town.Terrain = new Terrain(Models.Read(Hill), junction => At(junction.Id == "A" ? 100 : -300));

        var order = town.Report("a").Assignments[0];
        Assert.Equal((10, 79), (order.ClimbM, order.PumpPressureM));

        town.Take("a1", "H", flowLpm: 400);
        Assert.Equal(65, town["a"].Assignments[0].PumpPressureM);
    }

    [Fact]
    public void A_truck_added_as_a_relay_gets_no_source_and_a_notice_when_its_lay_is_given_up()
    {
        var town = Town([LongStreet], ("Far", 700, 0), ("Farther", 760, 0));
        var fire = PlanningTown.Fire("a");
        var relay = new Truck { TruckId = "relay", AddedFor = TruckPurpose.Relay };
        town.Report(fire);

        town.Decide(town.Reporting(fire with { Trucks = [.. fire.Trucks, relay] }) with { AmendsVersion = 1 });
        Assert.Equal("relay", Assert.Single(Assert.Single(town["a"].Assignments).Relays!).TruckId);

        town.Block("a", "Far");
        Assert.Equal(
            [new CrewNotice(NoticeKind.Move, "a1", "Far"), new CrewNotice(NoticeKind.MoveRelay, "relay", "Far")],
            town.Issued.SelectMany(change => change.Notices)
        );
    }

    [Fact]
    public void In_random_towns_the_shortest_lays_are_taken_and_a_review_changes_nothing()
    {
        var mapped = 0;
        foreach (var random in Enumerable.Range(1, 40).Select(seed => new Random(seed)))
        {
            var ways = Sketch.RandomTown(random);
            var places = Enumerable
                .Range(0, 25)
                .Select(number => ($"H{number}", 900 * random.NextDouble(), 900 * random.NextDouble()));
            var town = Town([.. ways], [.. places]);
            var fire = At(random.Next(900), random.Next(900));
            var plan = town.Report(PlanningTown.Fire("a", 3) with { Location = fire });
            town.Review();

            var laysM = new PlainLays(ways).To(fire, town.Sources.Values.Select(source => source.Location));
            var longestM = plan.Assignments.Max(order => order.HoseLayM) ?? 0;
            var shorter = town.Sources.Keys.Where((_, index) => laysM[index] < Math.Min(longestM - 1, 500));
            Assert.Equal((3, 1), (plan.Assignments.Count, town["a"].Version));
            Assert.Empty(shorter.Except(plan.Sources()));
            Assert.All(plan.Skipped, skipped =>
                Assert.Contains(skipped.Reason, (string[])[SkipReasons.LongerLay, SkipReasons.NoCrossing])
            );
            mapped += plan.Assignments.Count(order => order.Route is not null);
        }

        Assert.InRange(mapped, 100, 120);
    }

    private static PlanningTown Town(Way[]? ways, params (string Id, double EastM, double NorthM)[] hydrants)
    {
        var town = new PlanningTown(Towns.Trunk) { Streets = ways is null ? null : new StreetNetwork(ways) };
        foreach (var (id, eastM, northM) in hydrants)
        {
            town.Hydrant(id, "A", eastM);
            town.Sources[id] = town.Sources[id] with { Location = At(eastM, northM) };
        }

        return town;
    }
}

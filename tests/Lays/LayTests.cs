using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Geography;
using HydrantDispatch.Solver.Streets;
using static HydrantDispatch.Tests.Incidents.Street;
using static HydrantDispatch.Tests.Lays.Sketch;

namespace HydrantDispatch.Tests.Lays;

public sealed class LayTests
{
    private const double NoLimitM = 1e6;

    [Theory]
    [InlineData(WayKind.Railway)]
    [InlineData(WayKind.Water)]
    [InlineData(WayKind.Motorway)]
    public void Hose_crosses_a_barrier_only_where_a_way_does(WayKind barrier)
    {
        Way[] ways = [RailwayTown[0], Line(barrier, (-600, 30), (0, 30), (600, 30))];

        // The other street is within reach of a leg, and the source is as good as beside the fire.
        Assert.Equal(25 + 400 + 60 + 400 + 25, LengthM(ways, At(0, 25), At(0, 35)), tolerance: 0.1);
    }

    [Fact]
    public void A_railway_on_a_viaduct_is_no_barrier()
    {
        Way[] ways = [RailwayTown[0], RailwayTown[1] with { OffGround = true }];

        Assert.Equal(10, LengthM(ways, At(0, 25), At(0, 35)), tolerance: 0.1);
    }

    [Fact]
    public void Hose_goes_over_a_bridge_but_does_not_climb_onto_it()
    {
        Way[] ways =
        [
            Road((-300, 0), (200, 0)),
            Road((200, 0), (200, 30), (-100, 30)) with
            {
                OffGround = true,
            },
            Road((-100, 30), (-100, 200)),
        ];

        Assert.Equal(20 + 200 + 30 + 300 + 170, LengthM(ways, At(0, 20), At(-100, 200)), tolerance: 0.1);
    }

    [Fact]
    public void Hose_follows_paths_and_one_way_streets_backwards_but_no_motorway()
    {
        Way[] joined = [Road((100, 0), (0, 0)) with { OneWay = true }, Line(WayKind.Path, (100, 0), (100, 300))];
        Way[] byMotorway =
        [
            Road((-600, 0), (0, 0)),
            Line(WayKind.Motorway, (0, 0), (400, 0)),
            Road((400, 0), (999, 0)),
        ];

        Assert.Equal(400, LengthM(joined, At(0), At(100, 300)), tolerance: 0.1);
        Assert.Null(Measure(byMotorway, At(-20, 5), At(420, 5)).LengthM);
    }

    [Fact]
    public void A_corner_house_is_reached_from_either_street_but_not_through_the_next_block()
    {
        Way[] ways = [Road((0, 0), (500, 0), (500, 90), (-20, 90), (-20, -300))];

        Assert.Equal(20 + 110, LengthM(ways, At(0, 10), At(-20, -100)), tolerance: 0.1);
        Assert.Equal(10 + 300 + 90 + 300, LengthM(ways, At(200, 10), At(200, 90)), tolerance: 0.1);
    }

    [Fact]
    public void Hose_leaves_a_hydrant_by_its_own_street_and_not_through_the_gardens()
    {
        Way[] ways = [Road((0, -200), (0, -25), (100, -25), (100, 0), (-100, 0))];

        Assert.Equal(2 + 100 + 25 + 100 + 175, LengthM(ways, At(0, -200), At(0, -2)), tolerance: 0.1);
    }

    [Fact]
    public void A_source_beside_the_fire_needs_no_street()
    {
        Way[] ways = [Road((-500, 0), (500, 0))];

        Assert.Equal(50, LengthM(ways, At(0, 80), At(30, 120)), tolerance: 0.1);
        Assert.Equal(20, LengthM(ways, At(0, 800), At(0, 820)), tolerance: 0.1);
    }

    [Fact]
    public void A_yard_that_joins_nothing_does_not_hide_the_street()
    {
        Way[] ways = [Road((-500, 0), (500, 0)), Line(WayKind.Path, (-10, 62), (10, 62))];

        Assert.Equal(60 + 200, LengthM(ways, At(0, 60), At(200)), tolerance: 0.1);
    }

    [Fact]
    public void A_pond_that_is_listed_at_its_middle_is_reached_over_its_shore()
    {
        Way[] ways =
        [
            Road((-500, 0), (500, 0)),
            Line(WayKind.Water, (180, 20), (220, 20), (220, 60), (180, 60), (180, 20)),
        ];
        var search = new LaySearch(new StreetNetwork(ways), At(0));

        Assert.Equal(240, search.Measure(NoLimitM, At(200, 40), isOpenWater: true).LengthM!.Value, tolerance: 0.1);
        Assert.Equal(new Lay(LayKind.Indirect, Barrier: WayKind.Water), search.Measure(NoLimitM, At(200, 40)));
    }

    [Fact]
    public void A_gap_is_told_from_a_river_with_no_bridge()
    {
        Way[] broken = [Road((-600, 0), (600, 0)), Road((-600, 100), (600, 100))];
        Way[] divided = [.. broken, Line(WayKind.Water, (-900, 50), (900, 50))];

        Assert.Equal(new Lay(LayKind.Straight), Measure(broken, At(0), At(0, 100)));
        Assert.Equal(new Lay(LayKind.Straight), Measure(divided, At(0), At(0, -300)));
        Assert.Equal(new Lay(LayKind.Barred, Barrier: WayKind.Water), Measure(divided, At(0), At(0, 100)));
    }

    [Fact]
    public void In_random_towns_lays_equal_a_plain_search_and_routes_are_as_long()
    {
        var kinds = new List<LayKind>();
        foreach (var random in Enumerable.Range(1, 12).Select(seed => new Random(seed)))
        {
            GeoPoint Anywhere(int _) => At(random.Next(-200, 1100) + 0.37, random.Next(-200, 1100) + 0.21);

            var ways = RandomTown(random);
            GeoPoint[] sources = [.. Enumerable.Range(0, 60).Select(Anywhere)];
            kinds.AddRange(HoldAgainstPlainSearch(ways, Enumerable.Range(0, 12).Select(Anywhere), _ => sources));
        }

        Assert.Equal(Enum.GetValues<LayKind>(), kinds.Distinct().Order());
    }

    [Fact]
    public void A_truck_minds_one_way_streets_takes_no_path_and_may_take_a_motorway()
    {
        Way[] ways =
        [
            Road((0, 0), (200, 0), (600, 0)) with
            {
                OneWay = true,
            },
            Line(WayKind.Motorway, (600, 0), (600, 300), (0, 300), (0, 0)),
            Line(WayKind.Path, (600, 0), (300, -100), (0, 0)),
        ];
        var drivesM = Drives.Measure(new StreetNetwork(ways), [At(50), At(400), At(100, -2000)], [At(100)]);

        Assert.Equal([50, 200 + 1200 + 100, 2000], drivesM.Select(truck => Math.Round(truck[0])));
    }

    [Fact]
    public void Aiming_a_drive_at_its_goals_does_not_change_its_length()
    {
        foreach (var random in Enumerable.Range(1, 10).Select(seed => new Random(seed)))
        {
            var map = new StreetNetwork(RandomTown(random));
            GeoPoint[] places = [.. Enumerable.Range(0, 9).Select(_ => At(random.Next(900), random.Next(900)))];
            var (trucks, goals) = (places[..5], places[5..]);

            // With goals far beyond the town, the circle that holds them all guides nothing.
            var unguided = Drives.Measure(map, trucks, [.. goals, At(-9000), At(9000)]);
            foreach (var (index, goal) in goals.Index())
            {
                var guided = Drives.Measure(map, trucks, [goal]);
                Assert.All(guided.Zip(unguided), truck => Assert.Equal(truck.Second[index], truck.First[0], 0.01));
            }
        }
    }

    /// <returns>The kind of each lay.</returns>
    internal static List<LayKind> HoldAgainstPlainSearch(
        IReadOnlyList<Way> ways,
        IEnumerable<GeoPoint> fires,
        Func<GeoPoint, GeoPoint[]> sourcesOf
    )
    {
        const double ShortM = 400;
        var (map, plain) = (new StreetNetwork(ways), new PlainLays(ways));
        var kinds = new List<LayKind>();
        foreach (var fire in fires)
        {
            var search = new LaySearch(map, fire);
            var sources = sourcesOf(fire);
            var early = Array.ConvertAll(sources, source => search.Within(ShortM, source));
            foreach (var (source, expectedM, earlyLay) in sources.Zip(plain.To(fire, sources), early))
            {
                var lay = search.Measure(NoLimitM, source);
                kinds.Add(lay.Kind);
                Assert.Equal(expectedM ?? -1, lay.LengthM ?? -1, tolerance: 0.05);
                Assert.Equal(lay.LengthM > ShortM ? null : lay, earlyLay);
                if (lay.LengthM is { } lengthM)
                {
                    AssertRoute(search.RouteFrom(source), lengthM, plain);
                }
            }
        }

        return kinds;
    }

    private static void AssertRoute(IReadOnlyList<GeoPoint> route, double lengthM, PlainLays plain)
    {
        Assert.Equal(lengthM, route.LengthM(), tolerance: 0.05);
        Assert.False(plain.IsCrossed(route[0], route[1]) && route[0].MetresTo(route[1]) > 0.02);
        Assert.False(plain.IsCrossed(route[^1], route[^2]) && route[^1].MetresTo(route[^2]) > 0.02);
        Assert.Equal(lengthM, Routes.Simplified(route).LengthM(), tolerance: 2 + (0.02 * lengthM));
    }

    private static Lay Measure(Way[] ways, GeoPoint fire, GeoPoint source) =>
        new LaySearch(new StreetNetwork(ways), fire).Measure(NoLimitM, source);

    private static double LengthM(Way[] ways, GeoPoint fire, GeoPoint source) =>
        Assert.NotNull(Measure(ways, fire, source).LengthM);
}

using HydrantDispatch.Worker.Catalog.Streets.Import;
using static HydrantDispatch.Tests.Streets.Maps;

namespace HydrantDispatch.Tests.Streets;

public sealed class JoiningTests
{
    [Theory]
    [InlineData("", "", -50, 1)]
    [InlineData("", "", -1, 1)]
    [InlineData("", "", 0, 1)]
    [InlineData("", "", 2.5, 1)]
    [InlineData("", "", 4, 2)]
    [InlineData("bridge=yes", "", -50, 2)]
    [InlineData("bridge=yes", "", 1, 2)]
    [InlineData("", "bridge=yes", 1, 1)]
    [InlineData("", "tunnel=yes", -50, 2)]
    [InlineData("highway=path", "highway=path,layer=1", -50, 2)]
    [InlineData("class=Freeway", "class=Local", -50, 2)]
    [InlineData("class=Freeway", "class=Local", 2, 2)]
    [InlineData("class=Freeway", "class=Ramp", 2, 1)]
    public void A_side_street_joins_only_what_it_meets_on_the_ground(
        string through,
        string side,
        double endY,
        int pieces
    )
    {
        var map = Of(Line(through, (-100, 0), (100, 0)), Line(side, (7, 100), (7, endY)));

        Assert.Equal(pieces, map.Pieces());
    }

    [Theory]
    [InlineData("bridge=no", 1)]
    [InlineData("bridge=yes", 2)]
    [InlineData("tunnel=yes", 2)]
    [InlineData("class=Motorway", 2)]
    public void A_bridge_is_parted_from_a_street_although_the_file_splits_both_where_they_cross(string over, int pieces)
    {
        var map = Of(
            Line(over, (-100, 0), (0, 0)),
            Line(over, (0, 0), (100, 0)),
            Line("", (0, -100), (0, 0)),
            Line("", (0, 0), (0, 100))
        );

        Assert.Equal(pieces, map.Pieces());
    }

    [Fact]
    public void In_a_file_made_for_routing_a_crossing_with_no_point_is_an_overpass()
    {
        var across = Line("", (-50, 50), (50, 50));

        Assert.Equal(2, Of([.. Grid(7), across]).Pieces());
        Assert.Equal(1, Of([.. Grid(3), across]).Pieces());
    }

    [Fact]
    public void A_curve_of_very_short_lines_stays_whole()
    {
        static (double, double) OnArc(int step) => (30 * Math.Cos(step / 25.0), 30 * Math.Sin(step / 25.0));

        var summary = StreetSummary.Of(
            Of(Enumerable.Range(0, 50).Select(step => Line("", OnArc(step), OnArc(step + 1))))
        );

        Assert.Equal(1, summary.Pieces);
        Assert.Equal(60, summary.LengthsM.Values.Sum(), tolerance: 0.2);
    }

    [Fact]
    public void However_carelessly_a_grid_is_drawn_every_crossroads_is_joined()
    {
        const int Side = 5;
        for (var seed = 0; seed < 40; seed++)
        {
            var random = new Random(seed);
            double Near(int step) => (100 * step) + (2 * random.NextDouble()) - 1;

            // Each street is drawn in strokes that end near any of its crossroads.
            List<string> lines = [];
            foreach (var (street, isRow) in Enumerable.Range(0, 2 * Side).Select(index => (index / 2, index % 2 == 0)))
            {
                (double, double) End(int step) => isRow ? (Near(step), Near(street)) : (Near(street), Near(step));

                int[] ends = [0, .. Enumerable.Range(1, Side - 2).Where(_ => random.Next(2) == 0), Side - 1];
                var name = isRow ? $"name=Row {street}" : $"name=Column {street}";
                lines.AddRange(ends.Zip(ends.Skip(1), (from, to) => Line(name, End(from), End(to))));
            }

            var streets = Of(lines).ToWays().ToLookup(way => way.Name!);
            foreach (var street in streets)
            {
                var points = street.SelectMany(way => way.Points).ToHashSet();
                var met = streets.Count(other => other != street && other.Any(way => points.Overlaps(way.Points)));
                Assert.True(met == Side, $"seed {seed}: {street.Key} meets {met} streets");
                Assert.All(street.Zip(street.Skip(1)), pair =>
                    Assert.NotEmpty(pair.First.Points.Intersect(pair.Second.Points))
                );
            }
        }
    }
}

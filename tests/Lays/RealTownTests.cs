using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Geography;
using HydrantDispatch.Solver.Streets;
using HydrantDispatch.Tests.Support;
using HydrantDispatch.Worker.Catalog.Streets;
using HydrantDispatch.Worker.Catalog.WaterSources.Import;

namespace HydrantDispatch.Tests.Lays;

public sealed class RealTownTests
{
    [SkippableFact]
    public void In_Lauf_the_lays_of_200_fires_equal_a_plain_search()
    {
        var path = Paths.PublicData("streets/de_lauf.osm.pbf");
        var ways = StreetFile.Read(path).ToMap().ToWays();
        var sources = SourceList.Read(path, new ListOptions()).Sources;
        GeoPoint[] hydrants = [.. sources.Select(source => new GeoPoint(source.Position.Y, source.Position.X))];

        var random = new Random(1);
        GeoPoint NearAHydrant(int _)
        {
            var hydrant = hydrants[random.Next(hydrants.Length)];
            return new(
                hydrant.Lat + ((random.NextDouble() - 0.5) / 500),
                hydrant.Lon + ((random.NextDouble() - 0.5) / 300)
            );
        }

        var kinds = LayTests.HoldAgainstPlainSearch(ways, Enumerable.Range(0, 200).Select(NearAHydrant), fire =>
            Array.FindAll(hydrants, hydrant => hydrant.MetresTo(fire) <= 500)
        );

        Assert.InRange(kinds.Count(kind => kind == LayKind.Mapped), Math.Max(2000, 0.9 * kinds.Count), kinds.Count);
    }
}

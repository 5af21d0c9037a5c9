using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Geography;

namespace HydrantDispatch.Solver.Streets;

/// <summary>How far trucks must drive to some places that lie close together, minding one-way streets.</summary>
internal static class Drives
{
    /// <summary>Shared among the trucks, so that one which is far off or shut in cannot hold up a plan.</summary>
    private const int MostJunctions = 100_000;

    /// <summary>A drive that is longer than three times the straight line and this is a gap in the map.</summary>
    private const double LongestDetourM = 3000;

    /// <returns>By truck and then by place. Where the map shows no way, it is the straight line.</returns>
    public static double[][] Measure(StreetNetwork? map, IReadOnlyList<GeoPoint> trucks, IReadOnlyList<GeoPoint> places)
    {
        if (map is null || places.Count == 0)
        {
            return [.. trucks.Select(truck => places.Select(place => truck.MetresTo(place)).ToArray())];
        }

        Goal[] goals =
        [
            .. places.Select(place => new Goal(
                place,
                map.Ground.LegsFrom(place, OpenGround.KerbSlackM, IsPlaceToStop)
            )),
        ];
        var leastToGoM = BoundFor(places);
        var starts = trucks.Distinct().ToList();
        double[] From(GeoPoint truck)
        {
            var legs = map.Ground.LegsFrom(truck, OpenGround.KerbSlackM, stretch => stretch.BearsTrucks);
            var search = new PathSearch(map.Graph, legs, MayDrive, leastToGoM)
            {
                MostJunctions = MostJunctions / starts.Count,
            };
            return Array.ConvertAll(goals, goal => DriveM(search, truck, goal));
        }

        var ofStart = starts.ToDictionary(start => start, From);
        return [.. trucks.Select(truck => ofStart[truck])];
    }

    private static double DriveM(PathSearch search, GeoPoint truck, Goal goal)
    {
        var straightM = truck.MetresTo(goal.Place);
        var path = goal.Legs.Length == 0 ? null : search.To(goal.Legs, (3 * straightM) + LongestDetourM);
        return path?.LengthM ?? straightM;
    }

    /// <summary>No place is nearer than the edge of a circle that holds them all.</summary>
    private static Func<Heading, double> BoundFor(IReadOnlyList<GeoPoint> places)
    {
        var plane = new LocalPlane(
            new GeoPoint(places.Average(place => place.Lat), places.Average(place => place.Lon))
        );
        var radiusM = places.Max(plane.MetresTo);

        // The plane is true to a hundredth as far as any truck is looked for.
        return heading => 0.99 * Math.Max(plane.MetresTo(heading.EndPoint) - radiusM, 0);
    }

    private static bool IsPlaceToStop(Stretch stretch) => stretch.Way is { Kind: WayKind.Road, OffGround: false };

    private static bool MayDrive(Heading heading) =>
        heading.Stretch.BearsTrucks && (heading.IsForward || !heading.Stretch.Way.OneWay);

    private sealed record Goal(GeoPoint Place, Leg[] Legs);
}

using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Geography;

namespace HydrantDispatch.Solver.Streets;

/// <summary>The line that a hose takes.</summary>
internal static class Routes
{
    private const double ToleranceM = 1;

    /// <summary>The same line to within a metre, in few points of few digits. Its ends stay as they are.</summary>
    public static GeoPoint[] Simplified(IReadOnlyList<GeoPoint> route) =>
        [route[0], .. Bends(route, 0, route.Count - 1).Select(Rounded), route[^1]];

    /// <summary>The points at some shares of a route's length, which must rise.</summary>
    public static IEnumerable<GeoPoint> PointsAt(IReadOnlyList<GeoPoint> route, IEnumerable<double> shares)
    {
        double[] stepsM = [.. route.Zip(route.Skip(1), Geodesy.MetresTo)];
        var lengthM = stepsM.Sum();
        var (step, behindM) = (0, 0.0);
        foreach (var alongM in shares.Select(share => share * lengthM))
        {
            while (step < stepsM.Length - 1 && behindM + stepsM[step] < alongM)
            {
                behindM += stepsM[step++];
            }

            var share = stepsM[step] > 0 ? (alongM - behindM) / stepsM[step] : 0;
            yield return Rounded(LocalPlane.Between(route[step], route[step + 1], share));
        }
    }

    /// <summary>Douglas and Peucker's method: the point farthest from the chord, and so on either side of it.</summary>
    private static List<GeoPoint> Bends(IReadOnlyList<GeoPoint> route, int first, int last)
    {
        var (farthest, farthestM) = (first, 0.0);
        for (var index = first + 1; index < last; index++)
        {
            var offM = new LocalPlane(route[index]).Nearest(route[first], route[last]).DistanceM;
            (farthest, farthestM) = offM > farthestM ? (index, offM) : (farthest, farthestM);
        }

        return farthestM > ToleranceM
            ? [.. Bends(route, first, farthest), route[farthest], .. Bends(route, farthest, last)]
            : [];
    }

    /// <summary>To a tenth of a metre.</summary>
    private static GeoPoint Rounded(GeoPoint point) => new(Math.Round(point.Lat, 6), Math.Round(point.Lon, 6));
}

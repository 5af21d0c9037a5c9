using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Worker.Platform.Files;

/// <summary>Points whose X is a longitude and whose Y is a latitude.</summary>
internal static class Degrees
{
    private const double EarthRadiusM = 6_371_009;

    public static bool AreDegrees(this MapPoint point) => Math.Abs(point.X) <= 180 && Math.Abs(point.Y) <= 90;

    /// <summary>Numbers this small and this close together would put half a town within one metre or foot.</summary>
    public static bool CanOnlyBeDegrees(this IReadOnlyCollection<MapPoint> points)
    {
        var middle = points.Middle();
        var close = points.Count(point => point.DistanceTo(middle) is > 0 and < 1);
        return middle.AreDegreesEitherWay() && close * 2 >= points.Count;
    }

    public static bool AreDegreesEitherWay(this MapPoint point) => point.AreDegrees() || point.Swapped().AreDegrees();

    public static MapPoint Swapped(this MapPoint point) => new(point.Y, point.X);

    /// <summary>On the sphere, which is within 0.6% of the truth and good enough to judge a file by.</summary>
    public static double MetresTo(this MapPoint from, MapPoint to)
    {
        static double Haversine(double degrees) => Math.Pow(double.SinPi(degrees / 360), 2);

        var h =
            Haversine(to.Y - from.Y)
            + (double.CosPi(from.Y / 180) * double.CosPi(to.Y / 180) * Haversine(to.X - from.X));
        return 2 * EarthRadiusM * Math.Asin(Math.Sqrt(Math.Clamp(h, 0, 1)));
    }

    /// <summary>The median of each axis, which stray points do not move.</summary>
    public static MapPoint Middle(this IReadOnlyCollection<MapPoint> points) =>
        new(
            points.Select(point => point.X).Order().ElementAt(points.Count / 2),
            points.Select(point => point.Y).Order().ElementAt(points.Count / 2)
        );

    public static string Describe(this MapPoint point)
    {
        var latitude = $"{Math.Abs(point.Y):0.0000}° {(point.Y < 0 ? 'S' : 'N')}";
        var longitude = $"{Math.Abs(point.X):0.0000}° {(point.X < 0 ? 'W' : 'E')}";
        return $"{latitude}, {longitude}";
    }

    /// <summary>With a link that shows it on a map. Nothing is fetched.</summary>
    public static string DescribeWithMap(this MapPoint point) =>
        $"{point.Describe()} (https://www.openstreetmap.org/?mlat={point.Y:0.0000}&mlon={point.X:0.0000})";
}

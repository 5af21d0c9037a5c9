using HydrantDispatch.Contracts;

namespace HydrantDispatch.Solver.Geography;

public static class Geodesy
{
    private const double EquatorRadiusM = 6_378_137;
    private const double EccentricitySquared = 0.00669437999014;

    /// <summary>The length of a degree east and of one north, on the WGS 84 spheroid.</summary>
    public static (double EastM, double NorthM) DegreeAt(double lat)
    {
        var squash = 1 - (EccentricitySquared * Math.Pow(double.SinPi(lat / 180), 2));
        var across = double.DegreesToRadians(EquatorRadiusM) / Math.Sqrt(squash);
        return (across * double.CosPi(lat / 180), across * (1 - EccentricitySquared) / squash);
    }

    /// <summary>
    /// On the plane that touches the spheroid midway. Across a town that is PostGIS's distance to the centimetre.
    /// </summary>
    public static double MetresTo(this GeoPoint from, GeoPoint to)
    {
        var (eastM, northM) = DegreeAt((from.Lat + to.Lat) / 2);
        return double.Hypot(Math.IEEERemainder(to.Lon - from.Lon, 360) * eastM, (to.Lat - from.Lat) * northM);
    }
}

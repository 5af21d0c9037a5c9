namespace HydrantDispatch.Samples.Geography;

/// <summary>Puts the town on the Earth, in zone VII of Japan's plane rectangular system (JGD2011).</summary>
internal static class PlaneZone
{
    public const int Epsg = 6675;

    private const double OriginLat = 36 * Math.PI / 180;
    private const double OriginLon = 137 + (10 / 60.0);

    // The GRS 80 ellipsoid's third flattening, and its meridian's radius times the zone's scale.
    private const double N = 1 / ((2 * 298.257222101) - 1);
    private const double RadiusM = 0.9999 * 6_378_137 / (1 + N) * (1 + (N * N / 4));

    private static readonly double OriginArc =
        OriginLat - (1.5 * N * Math.Sin(2 * OriginLat)) + (15.0 / 16 * N * N * Math.Sin(4 * OriginLat));

    /// <summary>Easting and northing.</summary>
    public static Spot ToGrid(Spot at) => at + new Spot(-12_000, -96_000);

    /// <summary>
    /// Krüger's series for the inverse transverse Mercator to second order, which is good to a decimetre.
    /// </summary>
    public static (double Lat, double Lon) ToDegrees(Spot at)
    {
        const double Beta1 = (N / 2) - (2 * N * N / 3);
        const double Beta2 = N * N / 48;
        var grid = ToGrid(at);
        var xi = OriginArc + (grid.Y / RadiusM);
        var eta = grid.X / RadiusM;
        var north =
            xi - (Beta1 * Math.Sin(2 * xi) * Math.Cosh(2 * eta)) - (Beta2 * Math.Sin(4 * xi) * Math.Cosh(4 * eta));
        var east =
            eta - (Beta1 * Math.Cos(2 * xi) * Math.Sinh(2 * eta)) - (Beta2 * Math.Cos(4 * xi) * Math.Sinh(4 * eta));

        var conformal = Math.Asin(Math.Sin(north) / Math.Cosh(east));
        var lat =
            conformal
            + (((2 * N) - (2 * N * N / 3)) * Math.Sin(2 * conformal))
            + (7 * N * N / 3 * Math.Sin(4 * conformal));
        var lon = OriginLon + double.RadiansToDegrees(Math.Atan2(Math.Sinh(east), Math.Cos(north)));
        return (Math.Round(double.RadiansToDegrees(lat), 6), Math.Round(lon, 6));
    }
}

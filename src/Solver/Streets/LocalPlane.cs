using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Geography;

namespace HydrantDispatch.Solver.Streets;

/// <summary>The ground around one place, in metres east and north of it.</summary>
internal readonly struct LocalPlane(GeoPoint origin)
{
    private readonly (double EastM, double NorthM) _degree = Geodesy.DegreeAt(origin.Lat);

    public static GeoPoint Between(GeoPoint from, GeoPoint to, double share) =>
        new(double.Lerp(from.Lat, to.Lat, share), double.Lerp(from.Lon, to.Lon, share));

    public double MetresTo(GeoPoint point)
    {
        var (x, y) = Place(point);
        return Math.Sqrt((x * x) + (y * y));
    }

    /// <summary>The point of a segment that is nearest to the origin, as a share of the way along it.</summary>
    public (double Share, double DistanceM) Nearest(GeoPoint from, GeoPoint to)
    {
        var (fromX, fromY) = Place(from);
        var (toX, toY) = Place(to);
        var (stepX, stepY) = (toX - fromX, toY - fromY);
        var squared = (stepX * stepX) + (stepY * stepY);
        var share = squared > 0 ? Math.Clamp(-((fromX * stepX) + (fromY * stepY)) / squared, 0, 1) : 0;
        var (x, y) = (fromX + (share * stepX), fromY + (share * stepY));
        return (share, Math.Sqrt((x * x) + (y * y)));
    }

    /// <summary>
    /// Whether the line from the origin to an end passes through a segment. To start or end on it is not to cross it,
    /// and a line through the point where two segments meet crosses one of them.
    /// </summary>
    public bool Crosses(GeoPoint end, GeoPoint from, GeoPoint to)
    {
        const double TouchM = 0.01;
        var (endX, endY) = Place(end);
        var (fromX, fromY) = Place(from);
        var (toX, toY) = Place(to);
        var fromSide = (endX * fromY) - (endY * fromX);
        var toSide = (endX * toY) - (endY * toX);
        if (fromSide > 0 == toSide > 0)
        {
            return false;
        }

        var share = fromSide / (fromSide - toSide);
        var (x, y) = (double.Lerp(fromX, toX, share), double.Lerp(fromY, toY, share));
        var lengthM = MetresTo(end);
        var alongM = ((x * endX) + (y * endY)) / lengthM;
        return alongM > TouchM && alongM < lengthM - TouchM;
    }

    private (double X, double Y) Place(GeoPoint point) =>
        ((point.Lon - origin.Lon) * _degree.EastM, (point.Lat - origin.Lat) * _degree.NorthM);
}

using HydrantDispatch.Solver.Networks;
using NetTopologySuite.Geometries;

namespace HydrantDispatch.Worker.Catalog.Streets;

/// <summary>Points in degrees, as the geometry library and PostGIS take them.</summary>
internal static class Shapes
{
    private static readonly GeometryFactory Wgs84 = new(new PrecisionModel(), 4326);

    public static LineString LineOf(MapPoint[] points) =>
        Wgs84.CreateLineString(Array.ConvertAll(points, point => new Coordinate(point.X, point.Y)));

    public static Envelope BoxOf(IEnumerable<MapPoint> points)
    {
        var box = new Envelope();
        foreach (var point in points)
        {
            box.ExpandToInclude(point.X, point.Y);
        }

        return box;
    }

    public static Geometry ToShape(this Envelope box) => Wgs84.ToGeometry(box);

    /// <summary>To OpenStreetMap's seven decimals, a centimetre, so that points that are the same are equal.</summary>
    public static MapPoint Rounded(this MapPoint degrees) => new(Math.Round(degrees.X, 7), Math.Round(degrees.Y, 7));

    public static MapPoint[] WithoutRepeats(MapPoint[] points) =>
        [.. points.Where((point, index) => index == 0 || point != points[index - 1])];
}

using System.Text.Json;
using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Geography;
using HydrantDispatch.Tests.Support;
using HydrantDispatch.Worker.Catalog.Streets;
using HydrantDispatch.Worker.Catalog.Streets.Import;

namespace HydrantDispatch.Tests.Streets;

/// <summary>Small street files, drawn in metres east and north of one place.</summary>
internal static class Maps
{
    private static readonly (double EastM, double NorthM) Degree = Geodesy.DegreeAt(35);

    public static GeoPoint At(double x, double y) => new(35 + (y / Degree.NorthM), 137 + (x / Degree.EastM));

    /// <param name="properties">As "highway=primary,name=High Street".</param>
    public static string Line(string properties, params (double X, double Y)[] points) =>
        Feature(properties, "LineString", Positions(points));

    public static string Area(string properties, params (double X, double Y)[] corners) =>
        Feature(properties, "Polygon", new[] { Positions([.. corners, corners[0]]) });

    public static string GeoJson(params IEnumerable<string> features) =>
        $"{{\"type\":\"FeatureCollection\",\"features\":[\n{string.Join(",\n", features)}\n]}}";

    /// <summary>Whole streets that cross at a point of each, 100 m apart.</summary>
    public static IEnumerable<string> Grid(int side, double eastM = 0)
    {
        double[] steps = [.. Enumerable.Range(0, side).Select(step => 100.0 * step)];
        foreach (var step in steps)
        {
            yield return Line($"name=Row {step}", [.. steps.Select(x => (eastM + x, step))]);
            yield return Line($"name=Column {step}", [.. steps.Select(y => (eastM + step, y))]);
        }
    }

    public static DrawnMap Of(params IEnumerable<string> features) => Read("map.geojson", GeoJson(features));

    public static DrawnMap Read(string name, string text, StreetFileOptions? options = null) =>
        Read(name, System.Text.Encoding.UTF8.GetBytes(text), options);

    public static DrawnMap Read(string name, byte[] bytes, StreetFileOptions? options = null)
    {
        using var folder = new TempFolder();
        return StreetFile.Read(folder.Write(name, bytes), options).ToMap();
    }

    /// <summary>How many separate networks its roads, paths and motorways make.</summary>
    public static int Pieces(this DrawnMap map) => StreetSummary.Of(map).Pieces;

    /// <summary>What planning gets of each way, as "Road one-way off-ground High Street".</summary>
    public static string Describe(this DrawnMap map)
    {
        var ways =
            from way in map.ToWays()
            let words = new[]
            {
                $"{way.Kind}",
                way.OneWay ? "one-way" : null,
                way.OffGround ? "off-ground" : null,
                way.Name,
            }
            select string.Join(' ', words.OfType<string>());
        return string.Join("; ", ways);
    }

    private static double[][] Positions((double X, double Y)[] points) =>
        [.. points.Select(point => At(point.X, point.Y)).Select(at => new[] { at.Lon, at.Lat })];

    private static string Feature(string properties, string type, object coordinates)
    {
        var pairs = properties.Split(',', StringSplitOptions.RemoveEmptyEntries).Select(pair => pair.Split('=', 2));
        var geometry = new { type, coordinates };
        return JsonSerializer.Serialize(
            new
            {
                type = "Feature",
                properties = pairs.ToDictionary(pair => pair[0], pair => pair[1]),
                geometry,
            }
        );
    }
}

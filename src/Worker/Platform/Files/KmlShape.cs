using System.Text.RegularExpressions;
using NetTopologySuite.Geometries;

namespace HydrantDispatch.Worker.Platform.Files;

/// <summary>One placemark's geometry.</summary>
internal static partial class KmlShape
{
    private static readonly GeometryFactory Shapes = GeometryFactory.Floating;

    /// <summary>Null where there is none that can be read.</summary>
    public static Geometry? Read(XmlPart placemark)
    {
        var parts = placemark.Descendants().Where(part => part.Name is "Point" or "LineString" or "Polygon");
        var shapes = parts.Select(ShapeOf).ToList();
        return shapes.Count == 0 || shapes.Contains(null) ? null : Shapes.BuildGeometry(shapes);
    }

    private static Geometry? ShapeOf(XmlPart part) =>
        (part.Name, CoordinatesOf(part)) switch
        {
            ("Point", [var only]) => Shapes.CreatePoint(only),
            ("LineString", { Length: > 1 } line) => Shapes.CreateLineString(line),
            ("Polygon", _) => PolygonOf(part),
            _ => null,
        };

    private static Polygon? PolygonOf(XmlPart polygon)
    {
        IEnumerable<LinearRing> Rings(string boundary) =>
            polygon
                .Children.Where(child => child.Name == boundary)
                .SelectMany(child => child.Children)
                .Select(CoordinatesOf)
                .Where(corners => corners.Length > 2)
                .Select(corners => corners[0].Equals2D(corners[^1]) ? corners : [.. corners, corners[0]])
                .Select(corners => Shapes.CreateLinearRing(corners));

        var shell = Rings("outerBoundaryIs").FirstOrDefault();
        return shell is null ? null : Shapes.CreatePolygon(shell, [.. Rings("innerBoundaryIs")]);
    }

    /// <summary>Empty if any of them is not a longitude and a latitude, with or without a height.</summary>
    private static Coordinate[] CoordinatesOf(XmlPart part)
    {
        var words = (part.Child("coordinates")?.Text ?? "").Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        var tuples = SpacedComma().Replace(string.Join(' ', words), ",").Split(' ');
        Coordinate[] read = [.. tuples.Select(CoordinateOf).OfType<Coordinate>()];
        return read.Length == tuples.Length ? read : [];
    }

    private static Coordinate? CoordinateOf(string tuple)
    {
        var numbers = Array.ConvertAll(tuple.Split(','), number => Numbers.Parse(number));
        return numbers is [{ } x, { } y, ..] and { Length: <= 3 } ? new Coordinate(x, y) : null;
    }

    [GeneratedRegex(" ?, ?")]
    private static partial Regex SpacedComma();
}

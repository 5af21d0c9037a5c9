using HydrantDispatch.Solver.Networks;
using NetTopologySuite.Geometries;

namespace HydrantDispatch.Worker.Platform.Files;

/// <summary>Whether an OpenStreetMap element with this tag is of use to the reader.</summary>
internal delegate bool TagFilter(string key, string value);

/// <summary>A node, a way or a relation.</summary>
internal sealed record OsmElement(int Line, string Type, string Id, IReadOnlyList<(string Key, string Value)> Tags)
{
    /// <summary>A node's own, or the centre that Overpass gives for the others.</summary>
    public MapPoint? Position { get; init; }

    public IReadOnlyList<string> NodeIds { get; init; } = [];

    /// <summary>The positions of a way's nodes, where the file gives them in the way itself.</summary>
    public IReadOnlyList<MapPoint> Outline { get; init; } = [];

    public static MapPoint? PositionOf(string? lon, string? lat) =>
        (Numbers.Parse(lon ?? ""), Numbers.Parse(lat ?? "")) is ({ } x, { } y) ? new MapPoint(x, y) : null;
}

/// <summary>
/// Makes a table of OpenStreetMap's elements, from XML or from Overpass's JSON. Tags become columns, and a way gets its
/// shape from nodes that may come before or after it.
/// </summary>
internal sealed class OsmElements(Limits limits)
{
    private readonly Dictionary<long, MapPoint> _nodes = [];
    private readonly List<OsmElement> _wanted = [];

    public void Add(OsmElement element, bool isWanted)
    {
        if (element is { Type: "node", Position: { } position } && long.TryParse(element.Id, out var id))
        {
            _nodes[id] = position;
        }

        if (isWanted)
        {
            _wanted.Add(element);
            limits.CheckRows(_wanted.Count);
        }
    }

    /// <summary>Beside tagged elements, one with no tags is only a corner of an outline.</summary>
    public void AddTo(PropertyTable table)
    {
        var anyTagged = _wanted.Exists(element => element.Tags.Count > 0);
        foreach (var element in _wanted.Where(element => element.Tags.Count > 0 || !anyTagged))
        {
            table.Add(element.Line, [.. element.Tags, ("@id", element.Id)], ShapeOf(element));
        }
    }

    private Geometry? ShapeOf(OsmElement element)
    {
        if (element.Position is { } position)
        {
            return new Point(position.X, position.Y);
        }

        var points = element.Outline.Count > 0 ? element.Outline : element.NodeIds.Select(NodeAt).OfType<MapPoint>();
        Coordinate[] corners = [.. points.Select(point => new Coordinate(point.X, point.Y))];
        if (corners.Length < 2)
        {
            return null;
        }

        var isClosed = corners.Length > 3 && corners[0].Equals2D(corners[^1]);
        return isClosed ? new Polygon(new LinearRing(corners)) : new LineString(corners);
    }

    private MapPoint? NodeAt(string id) =>
        long.TryParse(id, out var number) && _nodes.TryGetValue(number, out var position) ? position : null;
}

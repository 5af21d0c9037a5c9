using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Worker.Platform.Cli;
using NetTopologySuite.Geometries;

namespace HydrantDispatch.Worker.Platform.Files;

/// <summary>
/// Makes a table of OpenStreetMap's elements, from PBF, XML or Overpass's JSON. Tags become columns, and a way gets its
/// shape from nodes that may come before or after it.
/// </summary>
internal sealed class OsmElements(Limits limits, OsmInterest? interest)
{
    private readonly Dictionary<long, MapPoint> _nodes = [];
    private readonly Dictionary<long, IReadOnlyList<long?>> _ways = [];
    private readonly List<OsmElement> _wanted = [];

    public bool IsEmpty => _wanted.Count == 0;

    private bool AreLines => interest is { IsInLines: true };

    public void Add(OsmElement element, bool isWanted)
    {
        if (element is { Type: "node", Id: { } nodeId, Position: { } position })
        {
            AddNode(nodeId, position);
        }
        else if (AreLines && element is { Type: "way", Id: { } wayId })
        {
            _ways[wayId] = element.NodeIds;
        }

        if (isWanted)
        {
            _wanted.Add(WithTagsOfInterest(element));
            limits.CheckRows(_wanted.Count);
        }
    }

    public void AddNode(long id, MapPoint position) => _nodes[id] = position;

    /// <summary>Beside tagged elements, one with no tags is only a corner of an outline.</summary>
    public void AddTo(PropertyTable table)
    {
        var anyTagged = _wanted.Exists(element => element.Tags.Count > 0);
        foreach (var element in _wanted.Where(element => element.Tags.Count > 0 || !anyTagged))
        {
            var shape = AreLines ? LinesOf(element) : PlaceOf(element);
            table.Add(element.Line, [.. element.Tags, ("@id", element.WrittenId ?? $"{element.Id}")], shape);
        }
    }

    public Table ToTable(string format, string place)
    {
        var features = new PropertyTable(limits);
        AddTo(features);
        return features.RowCount > 0
            ? features.ToTable(format) with
            {
                IsOpenStreetMap = true,
            }
            : throw new UserException($"{place}: nothing in this OpenStreetMap file has the tags that are looked for");
    }

    private static Coordinate CoordinateOf(MapPoint point) => new(point.X, point.Y);

    /// <summary>An extract lacks the nodes beyond its edge, and a line across such a gap would be made up.</summary>
    private static IEnumerable<LineString> UnbrokenRuns(IEnumerable<MapPoint?> points)
    {
        List<Coordinate> run = [];
        foreach (var point in points.Append(null))
        {
            if (point is { } known)
            {
                run.Add(CoordinateOf(known));
                continue;
            }

            if (run.Count > 1)
            {
                yield return new LineString([.. run]);
            }

            run.Clear();
        }
    }

    private OsmElement WithTagsOfInterest(OsmElement element) =>
        interest?.LineKeys is { } keys
            ? element with
            {
                Tags = element.Tags.Where(tag => keys.Contains(tag.Key)).ToArray(),
            }
            : element;

    private Geometry? LinesOf(OsmElement element)
    {
        var ways = element.Type == "way" ? [element] : element.Members;
        LineString[] lines = [.. ways.SelectMany(way => UnbrokenRuns(PointsOf(way)))];
        return lines switch
        {
            [] => null,
            [var only] => only,
            _ => new MultiLineString(lines),
        };
    }

    private Geometry? PlaceOf(OsmElement element)
    {
        if (element.Position is { } position)
        {
            return new Point(position.X, position.Y);
        }

        Coordinate[] corners = [.. PointsOf(element).OfType<MapPoint>().Select(CoordinateOf)];
        if (corners.Length < 2)
        {
            return null;
        }

        var isClosed = corners.Length > 3 && corners[0].Equals2D(corners[^1]);
        return isClosed ? new Polygon(new LinearRing(corners)) : new LineString(corners);
    }

    /// <summary>Null for each node that the file lacks.</summary>
    private IEnumerable<MapPoint?> PointsOf(OsmElement way)
    {
        if (way.Outline.Any(point => point is not null))
        {
            return way.Outline;
        }

        var isOnlyNamed = way is { Type: "way", NodeIds.Count: 0, Id: not null };
        var nodeIds = isOnlyNamed ? _ways.GetValueOrDefault(way.Id!.Value, []) : way.NodeIds;
        return nodeIds.Select(NodeAt);
    }

    private MapPoint? NodeAt(long? id) =>
        id is { } number && _nodes.TryGetValue(number, out var position) ? position : null;
}

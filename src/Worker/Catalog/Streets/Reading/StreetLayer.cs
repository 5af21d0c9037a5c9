using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Solver.Streets;
using HydrantDispatch.Worker.Platform.Files;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;

namespace HydrantDispatch.Worker.Catalog.Streets.Reading;

/// <summary>One feature in its file's coordinates.</summary>
/// <param name="Parts">Its lines or, for an area of water, the lines that bound it.</param>
internal sealed record StreetFeature(int Line, WayTraits Traits, MapPoint[][] Parts);

/// <summary>The streets, railways and water in one of a file's tables.</summary>
internal sealed class StreetLayer
{
    private const int LongestName = 200;

    private readonly TagColumns? _tags;
    private readonly RoadColumns? _columns;
    private readonly WayTraits? _untold;
    private readonly string? _absentLayer;
    private readonly Dictionary<string, int> _passedOver = [];

    /// <summary>Equal traits are kept once, since a street is hundreds of features.</summary>
    private readonly HashSet<WayTraits> _traits = [];

    private StreetLayer(Table table, string path, StreetFileOptions options)
    {
        var tags = new TagColumns(table);
        _tags = options.Columns.Count == 0 && tags.AreUsed ? tags : null;
        _columns = _tags is null ? new RoadColumns(table, options) : null;

        var layerName = Path.GetFileNameWithoutExtension(table.Name ?? path);
        _untold = options.Kind is { } kind ? WayTraits.Of(kind) : RoadWords.KindOfLayer(layerName);
        _absentLayer = options.Kind is null && RoadWords.IsLayerOfSubways(layerName) ? layerName : null;
        Crs = options.Crs ?? table.Crs ?? Crs.Wgs84;
        IsFromOpenStreetMap = tags.AreFromOpenStreetMap;
        Problems = [.. table.Doubts.Select(doubt => new Problem(0, doubt))];
    }

    public Crs Crs { get; }

    public bool IsFromOpenStreetMap { get; }

    public List<StreetFeature> Features { get; } = [];

    public List<string> Notes { get; } = [];

    public List<Problem> Problems { get; }

    public static StreetLayer Read(Table table, string path, StreetFileOptions options)
    {
        var layer = new StreetLayer(table, path, options);
        foreach (var row in table.Rows)
        {
            layer.Add(row, isExtract: table.IsOpenStreetMap);
        }

        layer.Describe(table);
        return layer;
    }

    private static MapPoint[][] PartsOf(Geometry shape)
    {
        var lines = shape is LineString line ? [line] : LinearComponentExtracter.GetLines(shape);
        return [.. lines.Select(part => Array.ConvertAll(part.Coordinates, point => new MapPoint(point.X, point.Y)))];
    }

    private void Add(Row row, bool isExtract)
    {
        if (row.Shape is null && !isExtract)
        {
            Problems.Add(new Problem(row.Line, "not loaded: it has no line that can be read") { Cause = "no line" });
        }

        if (row.Shape is not { Dimension: > Dimension.Point } shape)
        {
            return;
        }

        var isArea = shape.Dimension == Dimension.Surface;
        if ((_tags is null ? FromColumns(_columns!, row, isArea) : FromTags(_tags.Of(row), isArea)) is not { } traits)
        {
            return;
        }

        if (traits.Name?.Length > LongestName)
        {
            var message = $"its name is left out: it is longer than {LongestName} characters";
            Problems.Add(new Problem(row.Line, message) { Cause = "long name" });
            traits = traits with { Name = null };
        }

        if (!_traits.TryGetValue(traits, out var shared))
        {
            shared = traits;
            _traits.Add(traits);
        }

        Features.Add(new StreetFeature(row.Line, shared, PartsOf(shape)));
    }

    private WayTraits? FromTags(Tags tags, bool isArea)
    {
        if (OsmWays.TraitsOf(tags) is { } traits)
        {
            return traits;
        }

        // In OpenStreetMap a line with no such tag is the edge of something else. In a department's file it is a road.
        var isUntagged = OsmWays.MainKeys.All(key => tags(key) is "");
        if (isUntagged && !IsFromOpenStreetMap && !isArea && !OsmWays.HasOtherSubject(tags))
        {
            return OsmWays.WithDetails(_untold ?? WayTraits.Of(WayKind.Road), tags);
        }

        var isCovered = OsmWays.LevelOf(tags) == Level.Tunnel || OsmWays.IsIndoors(tags);
        return PassOver(isCovered ? "underground or indoors" : OsmWays.MainTagOf(tags) ?? "other features");
    }

    private WayTraits? FromColumns(RoadColumns columns, Row row, bool isArea)
    {
        if ((_absentLayer ?? columns.WhyAbsent(row)) is { } reason)
        {
            return PassOver(reason);
        }

        var traits = columns.Complete(columns.KindOf(row, isArea) ?? _untold ?? WayTraits.Of(WayKind.Road), row);
        if (traits is { Level: Level.Tunnel, IsTravelled: false })
        {
            return PassOver("underground");
        }

        if (!isArea)
        {
            return traits;
        }

        return traits.Kind == WayKind.Water ? traits with { Class = WayClass.Bank } : PassOver("areas");
    }

    private WayTraits? PassOver(string what)
    {
        _passedOver[what] = _passedOver.GetValueOrDefault(what) + 1;
        return null;
    }

    private void Describe(Table table)
    {
        var name = table.Name is null ? "" : $"{Words.Quote(table.Name)}: ";
        var understood = _columns is null ? "OpenStreetMap's tags" : string.Join(", ", _columns.Describe());
        if (Features.Count > 0)
        {
            Notes.Add($"{name}{table.Format}; {(understood is "" ? "no columns recognised" : understood)}");
        }

        if (_passedOver.Count > 0)
        {
            var commonestFirst = _passedOver.OrderByDescending(entry => entry.Value);
            var counts = commonestFirst.Select(entry => $"{Words.Quote(entry.Key)} ({entry.Value:N0})");
            Notes.Add($"{name}passed over: {Words.Some(counts)}");
        }

        if (_columns?.UnknownKinds.ToList() is [_, ..] unknown && Features.Count > 0)
        {
            var kind = (_untold?.Kind ?? WayKind.Road).ToString().ToLowerInvariant();
            Notes.Add(
                $"{name}taken as {kind}: {Words.Some(unknown.Select(Words.Quote))}. --map VALUE=KIND says otherwise"
            );
        }
    }
}

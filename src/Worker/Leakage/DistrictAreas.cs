using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Worker.Platform.Files;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Prepared;
using NetTopologySuite.Index.Strtree;

namespace HydrantDispatch.Worker.Leakage;

internal sealed class DistrictAreas : IAreas
{
    private readonly IReadOnlyDictionary<string, Geometry> _outlines;
    private readonly STRtree<(string Name, IPreparedGeometry Outline)> _index = new();
    private readonly ILookup<string, string> _namesOfKey;

    public DistrictAreas(IReadOnlyDictionary<string, Geometry> outlines)
    {
        _outlines = outlines;
        _namesOfKey = outlines.Keys.ToLookup(Words.Key);
        foreach (var (name, outline) in outlines)
        {
            _index.Insert(outline.EnvelopeInternal, (name, PreparedGeometryFactory.Prepare(outline)));
        }
    }

    /// <summary>Of districts that overlap there, the smallest.</summary>
    public string? NameAt(MapPoint point)
    {
        var place = new Point(point.X, point.Y);
        var holding = _index.Query(place.EnvelopeInternal).Where(district => district.Outline.Intersects(place));
        return holding
            .Select(district => district.Name)
            .Order(StringComparer.Ordinal)
            .MinBy(name => _outlines[name].Area);
    }

    public string? Find(string written)
    {
        string[] alike = [.. _namesOfKey[Words.Key(written)]];
        return alike is [var only] ? only : Array.Find(alike, name => name == written);
    }

    public Geometry OutlineOf(string name) => _outlines[name];
}

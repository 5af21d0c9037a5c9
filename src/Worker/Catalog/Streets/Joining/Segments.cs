using HydrantDispatch.Solver.Geography;
using HydrantDispatch.Solver.Networks;
using NetTopologySuite.Geometries;
using NetTopologySuite.Index.HPRtree;

namespace HydrantDispatch.Worker.Catalog.Streets.Joining;

/// <summary>The stretch of a line from one of its points to the next.</summary>
internal readonly record struct Segment(int Line, int Start);

/// <summary>Finds the segments of lines by place, and puts new points into them.</summary>
internal sealed class Segments
{
    private readonly List<StreetLine> _lines;
    private readonly HPRtree<Segment> _index = new();
    private readonly List<(Segment Segment, MapPoint Point)> _newPoints = [];

    public Segments(List<StreetLine> lines)
    {
        _lines = lines;
        foreach (var segment in All)
        {
            _index.Insert(BoxOf(segment), segment);
        }
    }

    public IEnumerable<Segment> All =>
        from line in Enumerable.Range(0, _lines.Count)
        from start in Enumerable.Range(0, _lines[line].Points.Length - 1)
        select new Segment(line, start);

    public static Envelope Around(MapPoint point, double reachM)
    {
        var (eastM, northM) = Geodesy.DegreeAt(point.Y);
        var box = new Envelope(point.X, point.X, point.Y, point.Y);
        box.ExpandBy(reachM / eastM, reachM / northM);
        return box;
    }

    public (MapPoint From, MapPoint To) EndsOf(Segment segment)
    {
        var points = _lines[segment.Line].Points;
        return (points[segment.Start], points[segment.Start + 1]);
    }

    public Envelope BoxOf(Segment segment)
    {
        var (from, to) = EndsOf(segment);
        return new Envelope(from.X, to.X, from.Y, to.Y);
    }

    public IList<Segment> In(Envelope box) => _index.Query(box);

    public MapPoint Nearest(Segment segment, MapPoint point)
    {
        var (from, to) = EndsOf(segment);
        var eastScale = double.CosPi(point.Y / 180);
        var along = new MapPoint((to.X - from.X) * eastScale, to.Y - from.Y);
        var aside = new MapPoint((point.X - from.X) * eastScale, point.Y - from.Y);
        var share = ((along.X * aside.X) + (along.Y * aside.Y)) / ((along.X * along.X) + (along.Y * along.Y));
        return At(segment, Math.Clamp(share, 0, 1));
    }

    public MapPoint At(Segment segment, double share)
    {
        var (from, to) = EndsOf(segment);
        return new MapPoint(double.Lerp(from.X, to.X, share), double.Lerp(from.Y, to.Y, share)).Rounded();
    }

    /// <summary>It takes effect with <see cref="Apply"/>, after which the segments are no longer these.</summary>
    public void Insert(Segment segment, MapPoint point) => _newPoints.Add((segment, point));

    public void Apply()
    {
        foreach (var ofLine in _newPoints.GroupBy(entry => entry.Segment.Line))
        {
            var line = _lines[ofLine.Key];
            var after = ofLine.ToLookup(entry => entry.Segment.Start, entry => entry.Point);
            var points = line.Points.SelectMany((start, at) => after[at].OrderBy(start.DistanceTo).Prepend(start));
            _lines[ofLine.Key] = line with { Points = Shapes.WithoutRepeats([.. points]) };
        }
    }
}

using HydrantDispatch.Solver.Geography;
using HydrantDispatch.Solver.Networks;
using NetTopologySuite.Geometries;
using NetTopologySuite.Index.Strtree;

namespace HydrantDispatch.Worker.Catalog.Networks.Import;

/// <summary>Where a link comes nearest to a point.</summary>
/// <param name="Fraction">Of the way from its start to its end.</param>
/// <param name="Heading">Its direction there, in radians from east; null where it is drawn with no length.</param>
internal sealed record NearLink(DrawnLink Link, double DistanceM, double Fraction, double? Heading);

/// <summary>
/// Finds the links around a point. They are measured on a plane that has the map's scale at that point, which in
/// degrees is true to a millimetre across a street.
/// </summary>
internal sealed class LinkMap
{
    private readonly STRtree<DrawnLink> _index = new();
    private readonly Func<MapPoint, (double EastM, double NorthM)> _unitAt;

    private LinkMap(IReadOnlyList<DrawnLink> links, Func<MapPoint, (double EastM, double NorthM)> unitAt)
    {
        Links = links;
        _unitAt = unitAt;
        foreach (var link in links.Where(link => link.Path is not null))
        {
            var box = new Envelope();
            Array.ForEach(link.Path!, point => box.ExpandToInclude(point.X, point.Y));
            _index.Insert(box, link);
        }

        _index.Build();
    }

    public IReadOnlyList<DrawnLink> Links { get; }

    public static LinkMap InDegrees(IReadOnlyList<DrawnLink> links) => new(links, point => Geodesy.DegreeAt(point.Y));

    public static LinkMap OnPlane(IReadOnlyList<DrawnLink> links, ModelPlane plane)
    {
        var (eastM, northM) = plane.InMetres(new MapPoint(1, 1));
        return new LinkMap(links, _ => (eastM, northM));
    }

    public List<NearLink> Around(MapPoint point, double reachM)
    {
        var (eastM, northM) = _unitAt(point);
        var box = new Envelope(point.X, point.X, point.Y, point.Y);
        box.ExpandBy(reachM / eastM, reachM / northM);
        return [.. _index.Query(box).Select(link => Measure(link, point)).Where(near => near.DistanceM <= reachM)];
    }

    /// <param name="link">One that is drawn.</param>
    public NearLink Measure(DrawnLink link, MapPoint point)
    {
        var (eastM, northM) = _unitAt(point);
        Coordinate FromPoint(MapPoint bend) => new((bend.X - point.X) * eastM, (bend.Y - point.Y) * northM);

        var here = new Coordinate(0, 0);
        var (nearestM, alongM, lengthM) = (double.PositiveInfinity, 0.0, 0.0);
        double? heading = null;
        var start = FromPoint(link.Path![0]);
        foreach (var end in link.Path.Skip(1).Select(FromPoint))
        {
            var segment = new LineSegment(start, end);
            var distanceM = segment.Distance(here);
            if (segment.Length > 0 && distanceM < nearestM)
            {
                nearestM = distanceM;
                alongM = lengthM + (segment.SegmentFraction(here) * segment.Length);
                heading = segment.Angle;
            }

            lengthM += segment.Length;
            start = end;
        }

        return lengthM > 0
            ? new NearLink(link, nearestM, Math.Clamp(alongM / lengthM, 0, 1), heading)
            : new NearLink(link, start.Distance(here), 0, null);
    }
}

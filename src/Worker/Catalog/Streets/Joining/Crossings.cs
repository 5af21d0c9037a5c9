using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Solver.Streets;

namespace HydrantDispatch.Worker.Catalog.Streets.Joining;

/// <summary>Gives a common point to roads and paths that cross on the ground.</summary>
internal static class Crossings
{
    /// <summary>
    /// A file that has this many crossroads with a point for each without one was made for routing. If it marks no
    /// bridge either, leaving the point out is how it draws one.
    /// </summary>
    private const int CrossroadsPerOverpass = 20;

    public static (int Joined, int LeftApart) Join(List<StreetLine> lines)
    {
        bool IsOnGround(Segment segment) =>
            lines[segment.Line] is { IsOffGround: false, Traits.Kind: not WayKind.Motorway };

        var segments = new Segments(lines);
        List<(Segment One, Segment Other, MapPoint Point)> crossings = [];
        foreach (var one in segments.All.Where(IsOnGround))
        {
            foreach (var other in segments.In(segments.BoxOf(one)))
            {
                var isLevel = IsOnGround(other) && lines[other.Line].Traits.Layer == lines[one.Line].Traits.Layer;
                if (other.Line > one.Line && isLevel && Crossing(segments, one, other) is { } point)
                {
                    crossings.Add((one, other, point));
                }
            }
        }

        var count = crossings.DistinctBy(crossing => crossing.Point).Count();
        var marksBridges = lines.Exists(line => line.IsOffGround);
        if (count > 0 && !marksBridges && CountCrossroads(lines) >= CrossroadsPerOverpass * count)
        {
            return (0, count);
        }

        foreach (var (one, other, point) in crossings)
        {
            segments.Insert(one, point);
            segments.Insert(other, point);
        }

        segments.Apply();
        return (count, 0);
    }

    /// <summary>The points that four segments or more leave.</summary>
    private static int CountCrossroads(List<StreetLine> lines)
    {
        var segmentEnds = lines.SelectMany(line => line.Points[..^1].Concat(line.Points[1..]));
        return segmentEnds.CountBy(point => point).Count(arms => arms.Value >= 4);
    }

    /// <summary>Null where the segments miss each other, run side by side, or have a point in common already.</summary>
    private static MapPoint? Crossing(Segments segments, Segment one, Segment other)
    {
        static double Cross(MapPoint from, MapPoint to, MapPoint otherFrom, MapPoint otherTo) =>
            ((to.X - from.X) * (otherTo.Y - otherFrom.Y)) - ((to.Y - from.Y) * (otherTo.X - otherFrom.X));

        var (a, b) = segments.EndsOf(one);
        var (c, d) = segments.EndsOf(other);
        var turn = Cross(a, b, c, d);
        if (turn == 0 || a == c || a == d || b == c || b == d)
        {
            return null;
        }

        var alongOne = Cross(a, c, c, d) / turn;
        var alongOther = Cross(a, c, a, b) / turn;
        return alongOne is >= 0 and <= 1 && alongOther is >= 0 and <= 1 ? segments.At(one, alongOne) : null;
    }
}

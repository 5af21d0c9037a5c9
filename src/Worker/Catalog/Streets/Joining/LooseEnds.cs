using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Solver.Streets;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Catalog.Streets.Joining;

/// <summary>Moves the ends of lines on to what they were meant to meet.</summary>
internal static class LooseEnds
{
    /// <summary>Less than a road's width: a centre line that ends this near another ends on that road.</summary>
    public const double ReachM = 3;

    /// <summary>An end that already meets another line is likelier to be where it belongs.</summary>
    private const double JoinedReachM = 0.5;

    /// <summary>Ends that lie close together all move to one of them.</summary>
    /// <returns>How many were moved.</returns>
    public static int JoinToEachOther(List<StreetLine> lines)
    {
        var endings = Ending.AllOf(lines);
        var anchors = new PointGrid();
        var moves = new Dictionary<MapPoint, MapPoint>();
        var firmestFirst = endings.Keys.OrderByDescending(end =>
            endings[end].IsOnLine ? int.MaxValue : endings[end].Count
        );
        foreach (var end in firmestFirst)
        {
            var ending = endings[end];
            var near = anchors
                .Within(end, ReachMOf(ending, lines))
                .Where(anchor => MayMeet(ending, endings[anchor], end.MetresTo(anchor)))
                .ToList();
            if (near.Count == 0 || ending.IsOnLine)
            {
                anchors.Add(end);
            }
            else
            {
                moves[end] = near.MinBy(anchor => end.MetresTo(anchor));
            }
        }

        Move(lines, moves);
        return moves.Count;
    }

    /// <summary>An end that lies beside another line moves on to it, and that line gets a point there.</summary>
    /// <returns>How many were moved.</returns>
    public static int JoinToLines(List<StreetLine> lines)
    {
        var segments = new Segments(lines);
        var moves = new Dictionary<MapPoint, MapPoint>();
        var anchors = new HashSet<MapPoint>();
        foreach (var (end, ending) in Ending.AllOf(lines).Where(entry => !entry.Value.IsOnLine))
        {
            var reachM = ReachMOf(ending, lines);
            var landings =
                from segment in segments.In(Segments.Around(end, reachM))
                where MayLand(end, ending, lines[segment.Line], lines)
                let point = segments.Nearest(segment, end)
                let gapM = end.MetresTo(point)
                where gapM <= reachM && !moves.ContainsKey(point)
                orderby gapM
                select (segment, point);
            if (!anchors.Contains(end) && landings.ToList() is [var (onSegment, at), ..])
            {
                segments.Insert(onSegment, at);
                moves[end] = at;
                anchors.Add(at);
            }
        }

        segments.Apply();
        Move(lines, moves);
        return moves.Count;
    }

    /// <summary>A short stub must not be folded back on to the line that it leaves.</summary>
    private static double ReachMOf(Ending ending, List<StreetLine> lines) =>
        ending.Count == 1 ? Math.Min(ReachM, 0.9 * lines[ending.Line].LengthM) : JoinedReachM;

    /// <summary>A street that ends at the fence of a motorway that runs past does not enter it.</summary>
    private static bool MayMeet(Ending moving, Ending anchor, double gapM)
    {
        var isFenced = anchor.Count > 1 && anchor.Motorways == anchor.Count && moving.Motorways == 0;
        return !isFenced || gapM <= JoinedReachM;
    }

    private static bool MayLand(MapPoint end, Ending ending, StreetLine other, List<StreetLine> lines)
    {
        if (other.IsOffGround || other.Points[0] == end || other.Points[^1] == end)
        {
            return false;
        }

        // Only a ramp, which is drawn as a collector, enters a motorway from the side.
        if (other.Traits.Kind == WayKind.Motorway)
        {
            return ending.Count == 1 && lines[ending.Line].Traits.Class is WayClass.Motorway or WayClass.Collector;
        }

        // Two lengths of a bridge that end together above a street pass over it.
        return ending.Count == 1 || ending.Passing < ending.Count;
    }

    private static void Move(List<StreetLine> lines, Dictionary<MapPoint, MapPoint> moves)
    {
        for (var index = 0; index < lines.Count; index++)
        {
            var points = lines[index].Points;
            if (moves.ContainsKey(points[0]) || moves.ContainsKey(points[^1]))
            {
                var first = moves.GetValueOrDefault(points[0], points[0]);
                var last = moves.GetValueOrDefault(points[^1], points[^1]);
                lines[index] = lines[index] with { Points = Shapes.WithoutRepeats([first, .. points[1..^1], last]) };
            }
        }

        lines.RemoveAll(line => line.Points.Length < 2);
    }
}

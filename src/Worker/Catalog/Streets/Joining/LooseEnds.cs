using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Solver.Streets;
using HydrantDispatch.Worker.Platform.Files;
using NetTopologySuite.Index.HPRtree;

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
        var arms = Arms.Count(lines);
        var ends = EndsOf(lines);
        var index = new HPRtree<MapPoint>();
        foreach (var end in ends.Select(group => group.Key))
        {
            index.Insert(Segments.Around(end, 0), end);
        }

        var moves = new Dictionary<MapPoint, MapPoint>();
        var anchors = new HashSet<MapPoint>();
        foreach (var end in ends.Select(group => group.Key).OrderByDescending(end => arms[end]))
        {
            var reachM = ReachMOf(ends[end], arms[end], lines);
            var near = index
                .Query(Segments.Around(end, reachM))
                .Where(other => anchors.Contains(other) && end.MetresTo(other) <= reachM)
                .Where(other => MayMeet(ends[end], ends[other], end.MetresTo(other), lines))
                .ToList();
            var isOnLine = arms[end] > ends[end].Count();
            if (near.Count == 0 || isOnLine)
            {
                anchors.Add(end);
            }
            else
            {
                moves[end] = near.MinBy(other => end.MetresTo(other));
            }
        }

        Move(lines, moves);
        return moves.Count;
    }

    /// <summary>An end that lies beside another line moves on to it, and that line gets a point there.</summary>
    /// <returns>How many were moved.</returns>
    public static int JoinToLines(List<StreetLine> lines)
    {
        var arms = Arms.Count(lines);
        var segments = new Segments(lines);
        var moves = new Dictionary<MapPoint, MapPoint>();
        var anchors = new HashSet<MapPoint>();
        foreach (var ending in EndsOf(lines).Where(ending => arms[ending.Key] == ending.Count()))
        {
            var end = ending.Key;
            var reachM = ReachMOf(ending, arms[end], lines);
            var landings =
                from segment in segments.In(Segments.Around(end, reachM))
                where !ending.Contains(segment.Line) && !lines[segment.Line].IsOffGround
                let point = segments.Nearest(segment, end)
                let gapM = end.MetresTo(point)
                where gapM <= reachM && !moves.ContainsKey(point)
                where MayLand(ending, lines[segment.Line], lines)
                orderby gapM
                select (segment, point);
            if (!anchors.Contains(end) && landings.Take(1).ToList() is [var (onSegment, at)])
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
    private static double ReachMOf(IEnumerable<int> ending, int arms, List<StreetLine> lines) =>
        arms == 1 ? Math.Min(ReachM, 0.9 * lines[ending.First()].LengthM) : JoinedReachM;

    /// <summary>The lines that end at each point. A ring is there twice.</summary>
    private static ILookup<MapPoint, int> EndsOf(List<StreetLine> lines)
    {
        var ends =
            from line in Enumerable.Range(0, lines.Count)
            from end in new[] { lines[line].Points[0], lines[line].Points[^1] }
            select (end, line);
        return ends.ToLookup(entry => entry.end, entry => entry.line);
    }

    /// <summary>A street that ends at a motorway's fence does not enter it.</summary>
    private static bool MayMeet(IEnumerable<int> these, IEnumerable<int> those, double gapM, List<StreetLine> lines)
    {
        bool IsMotorway(int line) => lines[line].Traits.Kind == WayKind.Motorway;

        return gapM <= JoinedReachM || these.Any(IsMotorway) || !those.All(IsMotorway) || those.Count() == 1;
    }

    /// <summary>Lines that end together on another pass over it, if it is a motorway or they are a bridge.</summary>
    private static bool MayLand(IEnumerable<int> ending, StreetLine other, List<StreetLine> lines)
    {
        var arriving = ending.Select(line => lines[line]).ToList();
        if (other.Traits.Kind == WayKind.Motorway)
        {
            return arriving is [{ Traits.Class: WayClass.Motorway or WayClass.Collector }];
        }

        var passes = arriving.TrueForAll(line => line.IsOffGround || line.Traits.Kind == WayKind.Motorway);
        return arriving.Count == 1 || !passes;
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

using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Solver.Streets;

namespace HydrantDispatch.Worker.Catalog.Streets.Joining;

/// <summary>
/// Some files have a common point wherever two lines cross, even if one is a bridge, a tunnel or a motorway. Where
/// such a line and a street both go on beyond the point, it is moved by a centimetre, so that they do not join.
/// </summary>
internal static class Overpasses
{
    private const double Centimetre = 1e-7;

    /// <returns>At how many points.</returns>
    public static int Part(List<StreetLine> lines)
    {
        var parted = Part(lines, line => line.Traits.Level == Level.Bridge, new MapPoint(Centimetre, 0));
        parted += Part(lines, line => line.Traits.Level == Level.Tunnel, new MapPoint(0, Centimetre));
        return parted + Part(lines, line => line.Traits.Kind == WayKind.Motorway, new MapPoint(-Centimetre, 0));
    }

    private static int Part(List<StreetLine> lines, Func<StreetLine, bool> isPassing, MapPoint shift)
    {
        var passing = lines.Where(isPassing).SelectMany(line => line.Points).ToHashSet();
        bool MeetsPassing(StreetLine line) => !isPassing(line) && Array.Exists(line.Points, passing.Contains);

        var passed = lines.Where(MeetsPassing).ToList();
        var onward = NeighboursOf(lines.Where(isPassing));
        var across = NeighboursOf(passed);
        var crossings = passing.Where(point => GoesThrough(point, onward) && GoesThrough(point, across)).ToHashSet();

        MapPoint Moved(MapPoint point) =>
            crossings.Contains(point) ? new MapPoint(point.X + shift.X, point.Y + shift.Y).Rounded() : point;

        for (var index = 0; index < lines.Count; index++)
        {
            if (isPassing(lines[index]))
            {
                lines[index] = lines[index] with { Points = Array.ConvertAll(lines[index].Points, Moved) };
            }
        }

        return crossings.Count;
    }

    private static ILookup<MapPoint, MapPoint> NeighboursOf(IEnumerable<StreetLine> lines)
    {
        var steps = lines.SelectMany(line => line.Points.Zip(line.Points.Skip(1), (from, to) => (from, to)));
        var bothWays = steps.SelectMany(step => new[] { step, (from: step.to, to: step.from) });
        return bothWays.ToLookup(step => step.from, step => step.to);
    }

    /// <summary>Whether two of the arms leave the point in about opposite directions.</summary>
    private static bool GoesThrough(MapPoint point, ILookup<MapPoint, MapPoint> neighbours)
    {
        const double CosineOfStraight = -0.7;
        var eastScale = double.CosPi(point.Y / 180);
        var bearings = neighbours[point]
            .Select(to => Math.Atan2(to.Y - point.Y, (to.X - point.X) * eastScale))
            .ToList();
        return bearings.Exists(one => bearings.Exists(other => Math.Cos(one - other) < CosineOfStraight));
    }
}

using System.Runtime.InteropServices;
using HydrantDispatch.Contracts;

namespace HydrantDispatch.Solver.Streets;

/// <summary>A way from one place to another: a leg, some streets, and a leg.</summary>
/// <param name="Cost">Its length, with the legs at their weight.</param>
/// <param name="Arrival">How it enters the last leg's stretch; null where it never leaves that stretch.</param>
internal sealed record StreetPath(Leg First, Leg Last, double Cost, Heading? Arrival)
{
    public double LengthM => Cost - ((Leg.Weight - 1) * (First.LengthM + Last.LengthM));
}

/// <summary>
/// Dijkstra's search from one place, or A* where it is given a bound. It goes only as far as each question needs, and
/// on from there for the next. For one thread.
/// </summary>
internal sealed class PathSearch
{
    /// <summary>How much farther it goes before it looks again for a goal that it has not yet met.</summary>
    private const double StrideM = 100;

    private readonly StreetGraph _graph;
    private readonly Leg[] _start;
    private readonly Func<Heading, bool> _mayGo;
    private readonly Func<Heading, double>? _leastToGoM;
    private readonly Dictionary<int, Reached> _reached = [];
    private readonly PriorityQueue<(int Junction, double Cost), double> _frontier = new();

    /// <param name="leastToGoM">From the end of a heading to any goal that will be asked for.</param>
    public PathSearch(
        StreetGraph graph,
        Leg[] start,
        Func<Heading, bool> mayGo,
        Func<Heading, double>? leastToGoM = null
    )
    {
        (_graph, _start, _mayGo, _leastToGoM) = (graph, start, mayGo, leastToGoM);
        foreach (var leg in start)
        {
            foreach (var heading in BothWays(leg).Where(mayGo))
            {
                Reach(new Reached(leg.Cost + Math.Abs(heading.EndM - leg.AlongM), leg, heading, IsFirst: true));
            }
        }
    }

    /// <summary>It gives up once it has met this many junctions.</summary>
    public int MostJunctions { get; init; } = int.MaxValue;

    /// <summary>No path that is still to be found costs less.</summary>
    private double Horizon => _frontier.TryPeek(out _, out var least) ? least : double.PositiveInfinity;

    /// <summary>
    /// The cheapest path that ends with one of some legs; null where none costs as little as the limit.
    /// </summary>
    public StreetPath? To(Leg[] goal, double mostCost)
    {
        var best = WithinOneStretch(goal);
        while (true)
        {
            best = ThroughJunctions(goal, best);
            var enough = Math.Min(best?.Cost ?? mostCost, mostCost);
            if (Horizon > enough)
            {
                return best?.Cost <= mostCost ? best : null;
            }

            if (_reached.Count >= MostJunctions)
            {
                return null;
            }

            SearchUpTo(best is null ? Math.Min(Horizon + StrideM, enough) : enough);
        }
    }

    /// <summary>From the foot of the last leg back to that of the first.</summary>
    public List<GeoPoint> PointsBack(StreetPath path)
    {
        List<GeoPoint> points = [path.Last.Foot];
        var (heading, atM, isFirst) = (path.Arrival.GetValueOrDefault(), path.Last.AlongM, path.Arrival is null);
        while (!isFirst)
        {
            points.AddRange(heading.Stretch.PointsBetween(atM, heading.StartM));
            var before = _reached[heading.Start];
            (heading, atM, isFirst) = (before.By, before.By.EndM, before.IsFirst);
        }

        points.AddRange(path.First.Stretch.PointsBetween(atM, path.First.AlongM));
        points.Add(path.First.Foot);
        return points;
    }

    private static Heading[] BothWays(Leg leg) => [new(leg.Stretch, true), new(leg.Stretch, false)];

    private StreetPath? WithinOneStretch(Leg[] goal)
    {
        StreetPath? best = null;
        foreach (var first in _start)
        {
            foreach (var last in goal)
            {
                if (first.Stretch != last.Stretch)
                {
                    continue;
                }

                var cost = first.Cost + Math.Abs(last.AlongM - first.AlongM) + last.Cost;
                var heading = new Heading(last.Stretch, IsForward: last.AlongM >= first.AlongM);
                if (_mayGo(heading) && (best is null || cost < best.Cost))
                {
                    best = new StreetPath(first, last, cost, null);
                }
            }
        }

        return best;
    }

    private StreetPath? ThroughJunctions(Leg[] goal, StreetPath? best)
    {
        foreach (var last in goal)
        {
            best = Entering(new Heading(last.Stretch, true), last, best);
            best = Entering(new Heading(last.Stretch, false), last, best);
        }

        return best;
    }

    private StreetPath? Entering(Heading heading, Leg last, StreetPath? best)
    {
        if (!_reached.TryGetValue(heading.Start, out var junction) || !_mayGo(heading))
        {
            return best;
        }

        var cost = junction.Cost + Math.Abs(last.AlongM - heading.StartM) + last.Cost;
        return best is null || cost < best.Cost ? new StreetPath(junction.First, last, cost, heading) : best;
    }

    private void SearchUpTo(double horizon)
    {
        while (Horizon <= horizon && _reached.Count < MostJunctions)
        {
            var (junction, cost) = _frontier.Dequeue();
            var here = _reached[junction];
            if (cost > here.Cost)
            {
                continue;
            }

            foreach (var heading in _graph.Leaving(junction))
            {
                if (_mayGo(heading))
                {
                    Reach(new Reached(cost + heading.Stretch.LengthM, here.First, heading, IsFirst: false));
                }
            }
        }
    }

    private void Reach(Reached next)
    {
        ref var known = ref CollectionsMarshal.GetValueRefOrAddDefault(_reached, next.By.End, out var isKnown);
        if (!isKnown || next.Cost < known.Cost)
        {
            known = next;
            _frontier.Enqueue((next.By.End, next.Cost), next.Cost + (_leastToGoM?.Invoke(next.By) ?? 0));
        }
    }

    /// <summary>The cheapest known way to a junction.</summary>
    /// <param name="IsFirst">It is the first junction after the leg.</param>
    private readonly record struct Reached(double Cost, Leg First, Heading By, bool IsFirst);
}

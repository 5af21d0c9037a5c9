using HydrantDispatch.Contracts;

namespace HydrantDispatch.Solver.Streets;

/// <summary>
/// The ground between the ways: what cannot be crossed there, and how a place reaches a way. Immutable.
/// </summary>
internal sealed class OpenGround
{
    /// <summary>A place that is farther than this from every way is off the map.</summary>
    private const double FarthestWayM = 150;

    /// <summary>The slack for what stands in a street: enough for its other side, or for the corner.</summary>
    public const double KerbSlackM = 10;

    /// <summary>For a building: the other street of a corner house, and not the one behind the next row.</summary>
    public const double PlotSlackM = 25;

    /// <summary>Most places are this close to a street, so it is looked at first.</summary>
    private const double UsualM = 25;

    private readonly StreetGraph _graph;
    private readonly SegmentGrid<Segment> _ways = new();
    private readonly SegmentGrid<Barrier> _barriers = new();

    public OpenGround(StreetGraph graph, IEnumerable<Way> barriers)
    {
        _graph = graph;
        foreach (var stretch in graph.Stretches)
        {
            for (var index = 0; index < stretch.Segments; index++)
            {
                _ways.Add(stretch[index], stretch[index + 1], new Segment(stretch, index));
            }
        }

        foreach (var way in barriers)
        {
            foreach (var (from, to) in way.Points.Zip(way.Points.Skip(1)))
            {
                _barriers.Add(from, to, new Barrier(from, to, way.Kind));
            }
        }
    }

    /// <summary>What the straight line between two places crosses, if anything.</summary>
    /// <param name="wades">One of them is in the water, which is then no barrier.</param>
    public WayKind? BarrierBetween(GeoPoint from, GeoPoint to, bool wades = false)
    {
        var plane = new LocalPlane(from);
        foreach (var barrier in _barriers.Along(from, to))
        {
            if (!(wades && barrier.Kind == WayKind.Water) && plane.Crosses(to, barrier.From, barrier.To))
            {
                return barrier.Kind;
            }
        }

        return null;
    }

    /// <summary>The legs to the nearest way that can be reached, and to those nearly as near. Shortest first.</summary>
    /// <param name="slackM">How much farther than the nearest a way may be.</param>
    public Leg[] LegsFrom(GeoPoint place, double slackM, Func<Stretch, bool> isOfUse, bool wades = false)
    {
        Leg[] legs = [];
        Leg[] AsNearAs(Leg nearest) => Array.FindAll(legs, leg => leg.LengthM <= nearest.LengthM + slackM);

        foreach (var nearestWithinM in (double[])[UsualM, FarthestWayM])
        {
            var all = LegsWithin(place, nearestWithinM + slackM, isOfUse).OrderBy(leg => leg.LengthM);
            legs = [.. all.Where(leg => BarrierBetween(place, leg.Foot, wades) is null)];

            // A fragment must not hide the streets behind it.
            var nearest = Array.Find(legs, leg => !_graph.IsFragment(leg.Stretch));
            if (nearest?.LengthM <= nearestWithinM)
            {
                return AsNearAs(nearest);
            }
        }

        return legs is [{ LengthM: <= FarthestWayM } fragment, ..] ? AsNearAs(fragment) : [];
    }

    /// <summary>Whatever lies between.</summary>
    public IEnumerable<Leg> LegsWithin(GeoPoint place, double radiusM, Func<Stretch, bool> isOfUse)
    {
        var plane = new LocalPlane(place);
        HashSet<Segment> seen = [];
        foreach (var segment in _ways.Around(place, radiusM))
        {
            var (stretch, index) = segment;
            var (share, distanceM) = plane.Nearest(stretch[index], stretch[index + 1]);
            if (distanceM <= radiusM && isOfUse(stretch) && seen.Add(segment))
            {
                var foot = LocalPlane.Between(stretch[index], stretch[index + 1], share);
                yield return new Leg(stretch, foot, stretch.AlongM(index, share), distanceM);
            }
        }
    }

    private readonly record struct Segment(Stretch Stretch, int Index);

    private readonly record struct Barrier(GeoPoint From, GeoPoint To, WayKind Kind);
}

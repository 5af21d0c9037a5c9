using HydrantDispatch.Contracts;
using HydrantDispatch.Solver.Geography;
using HydrantDispatch.Solver.Streets;
using NetTopologySuite.Algorithm;
using NetTopologySuite.Geometries;
using NetTopologySuite.Index.Strtree;

namespace HydrantDispatch.Tests.Lays;

/// <summary>
/// The rules of docs/hose.md, written out plainly to check the real search: every point is a node, every search runs to
/// its end, and the geometry is NetTopologySuite's.
/// </summary>
internal sealed class PlainLays
{
    private readonly Dictionary<GeoPoint, int> _nodes = [];
    private readonly List<List<(int Node, double LengthM)>> _neighbours = [];
    private readonly STRtree<Edge> _onGround = new();
    private readonly STRtree<(Coordinate From, Coordinate To)> _barriers = new();
    private readonly Dictionary<(GeoPoint, double), List<Leg>> _legs = [];
    private readonly Dictionary<int, bool> _isInFragment = [];

    public PlainLays(IEnumerable<Way> ways)
    {
        foreach (var way in ways)
        {
            foreach (var (from, to) in way.Points.Zip(way.Points.Skip(1)))
            {
                Add(way, from, to);
            }
        }
    }

    /// <returns>For each source its lay, or null where there is none.</returns>
    public double?[] To(GeoPoint fire, IEnumerable<GeoPoint> sources)
    {
        var fireLegs = LegsFrom(fire, slackM: 25);
        var starts = fireLegs.SelectMany(leg => leg.Ends.Select(end => (end.Node, Tally.Of(leg).Along(end.LengthM))));
        var reached = Search(starts);
        var besideM = 25 + fireLegs.Select(leg => leg.LengthM).DefaultIfEmpty().Min();

        IEnumerable<Tally> Choices(GeoPoint source)
        {
            var straightM = fire.MetresTo(source);
            if (straightM <= besideM && !IsCrossed(fire, source))
            {
                yield return default(Tally).OverGround(straightM);
            }

            foreach (var last in LegsFrom(source, slackM: 10))
            {
                foreach (var (node, lengthM) in last.Ends.Where(end => reached[end.Node] is not null))
                {
                    yield return reached[node]!.Value.Along(lengthM).OverGround(last.LengthM);
                }

                foreach (var first in fireLegs.Where(first => first.Edge == last.Edge))
                {
                    yield return Tally.Of(first).Along(first.Foot.MetresTo(last.Foot)).OverGround(last.LengthM);
                }
            }
        }

        double? Best(GeoPoint source) =>
            Choices(source).OrderBy(choice => choice.Cost).Select(choice => (double?)choice.LengthM).FirstOrDefault();

        return [.. sources.Select(Best)];
    }

    public bool IsCrossed(GeoPoint from, GeoPoint to)
    {
        // A centimetre off each end, since to end on a barrier is not to cross it.
        var line = new LineSegment(Flat(from), Flat(to));
        var trim = Math.Min(0.01 / from.MetresTo(to), 0.5);
        var (start, end) = (line.PointAlong(trim), line.PointAlong(1 - trim));
        var intersector = new RobustLineIntersector();
        return _barriers
            .Query(new Envelope(start, end))
            .Any(barrier =>
            {
                intersector.ComputeIntersection(start, end, barrier.From, barrier.To);
                return intersector.HasIntersection;
            });
    }

    private static Coordinate Flat(GeoPoint point) => new(point.Lon, point.Lat);

    private void Add(Way way, GeoPoint from, GeoPoint to)
    {
        var box = new Envelope(Flat(from), Flat(to));
        if (way.Kind is WayKind.Road or WayKind.Path)
        {
            var edge = new Edge(from, to, NodeAt(from), NodeAt(to));
            _neighbours[edge.FromNode].Add((edge.ToNode, from.MetresTo(to)));
            _neighbours[edge.ToNode].Add((edge.FromNode, from.MetresTo(to)));
            if (!way.OffGround)
            {
                _onGround.Insert(box, edge);
            }
        }
        else if (!way.OffGround)
        {
            _barriers.Insert(box, (Flat(from), Flat(to)));
        }
    }

    private int NodeAt(GeoPoint point)
    {
        if (_nodes.TryAdd(point, _nodes.Count))
        {
            _neighbours.Add([]);
        }

        return _nodes[point];
    }

    private Tally?[] Search(IEnumerable<(int Node, Tally Tally)> starts)
    {
        var reached = new Tally?[_nodes.Count];
        var queue = new PriorityQueue<(int Node, Tally Tally), double>(
            starts.Select(start => (start, start.Tally.Cost))
        );
        while (queue.TryDequeue(out var next, out _))
        {
            if (reached[next.Node] is null)
            {
                reached[next.Node] = next.Tally;
                foreach (var (node, lengthM) in _neighbours[next.Node])
                {
                    queue.Enqueue((node, next.Tally.Along(lengthM)), next.Tally.Cost + lengthM);
                }
            }
        }

        return reached;
    }

    private List<Leg> LegsFrom(GeoPoint place, double slackM)
    {
        if (_legs.TryGetValue((place, slackM), out var known))
        {
            return known;
        }

        var (eastM, northM) = Geodesy.DegreeAt(place.Lat);
        Coordinate Metric(GeoPoint point) => new(point.Lon * eastM, point.Lat * northM);
        Leg LegTo(Edge edge)
        {
            var foot = new LineSegment(Metric(edge.From), Metric(edge.To)).ClosestPoint(Metric(place));
            return new Leg(edge, new GeoPoint(foot.Y / northM, foot.X / eastM), foot.Distance(Metric(place)));
        }

        var box = new Envelope(Flat(place));
        box.ExpandBy(180 / eastM, 180 / northM);
        var clear = _onGround.Query(box).Select(LegTo).Where(leg => !IsCrossed(place, leg.Foot)).ToList();
        var inReach = clear.Where(leg => leg.LengthM <= 150).OrderBy(leg => leg.LengthM).ToList();
        var nearest = inReach.Find(leg => !IsInFragment(leg.Edge.FromNode)) ?? inReach.FirstOrDefault();
        return _legs[(place, slackM)] = clear.FindAll(leg => leg.LengthM <= nearest?.LengthM + slackM);
    }

    private bool IsInFragment(int node)
    {
        if (!_isInFragment.ContainsKey(node))
        {
            var reached = Search([(node, default)]);
            var joined = Enumerable.Range(0, reached.Length).Where(other => reached[other] is not null).ToList();
            var lengthM = joined.SelectMany(other => _neighbours[other]).Sum(edge => edge.LengthM) / 2;
            joined.ForEach(other => _isInFragment[other] = lengthM < 500);
        }

        return _isInFragment[node];
    }

    private sealed record Edge(GeoPoint From, GeoPoint To, int FromNode, int ToNode);

    private sealed record Leg(Edge Edge, GeoPoint Foot, double LengthM)
    {
        public (int Node, double LengthM)[] Ends =>
            [(Edge.FromNode, Foot.MetresTo(Edge.From)), (Edge.ToNode, Foot.MetresTo(Edge.To))];
    }

    private readonly record struct Tally(double Cost, double LengthM)
    {
        public static Tally Of(Leg leg) => default(Tally).OverGround(leg.LengthM);

        public Tally Along(double metres) => new(Cost + metres, LengthM + metres);

        public Tally OverGround(double metres) => new(Cost + (2 * metres), LengthM + metres);
    }
}

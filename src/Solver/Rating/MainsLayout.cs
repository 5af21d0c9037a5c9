using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Solver.Rating;

/// <summary>
/// The sizes and loops of a network's pipes, for the clauses of a standard that look at nothing else. Immutable.
/// </summary>
public sealed class MainsLayout(Network network)
{
    internal const double LeastMainMm = 75;

    private const double LongestSideM = 180;
    private const double LongestLoopM = 4 * LongestSideM;

    private readonly ILookup<int, int> _linksAt = network
        .Links.Index()
        .Where(link => link.Item is Pipe or Valve { Kind: ValveKind.Throttle or ValveKind.Positional })
        .SelectMany(link => new[] { (Node: link.Item.From, link.Index), (Node: link.Item.To, link.Index) })
        .ToLookup(end => end.Node, end => end.Index);

    /// <summary>The widest pipe at a junction, to the millimetre.</summary>
    internal double DiameterMmAt(int node)
    {
        var pipes = _linksAt[node].Select(link => network.Links[link]).OfType<Pipe>();
        return pipes.Select(Millimetres).DefaultIfEmpty().Max();
    }

    /// <summary>
    /// Whether a junction lies on a side of a grid: a run of at most 180 m between two branches, which is part of a
    /// loop of at most four such sides' length, all of it open and of 75 mm or more.
    /// </summary>
    internal bool IsInGrid(int node) =>
        MainsAt(node).Any(link => SideLengthM(node, link) <= LongestSideM && ClosesLoop(node, link));

    private static double Millimetres(Pipe pipe) => Math.Round(pipe.DiameterM * 1000);

    private static bool IsOpenMain(Link link) =>
        !link.StartsShut && (link is not Pipe pipe || Millimetres(pipe) >= LeastMainMm);

    private IEnumerable<int> MainsAt(int node) => _linksAt[node].Where(link => IsOpenMain(network.Links[link]));

    private IEnumerable<int> OtherMainsAt(int node, int link) => MainsAt(node).Where(other => other != link);

    /// <summary>The main that carries a link on through a node; null at a branch or a dead end.</summary>
    private int? Continuation(int node, int link) => OtherMainsAt(node, link).ToArray() is [var only] ? only : null;

    private double LengthM(int link) => (network.Links[link] as Pipe)?.LengthM ?? 0;

    private int Across(int link, int node) => network.Links[link].From + network.Links[link].To - node;

    /// <summary>Where the node is no branch, the side goes on behind it.</summary>
    private double SideLengthM(int node, int link)
    {
        var aheadM = RunLengthM(node, link);
        var behindM = Continuation(node, link) is { } back ? RunLengthM(node, back) : 0;
        return aheadM + behindM;
    }

    /// <summary>The length to the next branch or dead end, or a little over the longest side.</summary>
    private double RunLengthM(int start, int link)
    {
        var lengthM = LengthM(link);
        var node = Across(link, start);
        while (lengthM <= LongestSideM && node != start && Continuation(node, link) is { } next)
        {
            link = next;
            lengthM += LengthM(link);
            node = Across(link, node);
        }

        return lengthM;
    }

    /// <summary>Dijkstra's search for the way back to the start, having left it by one link.</summary>
    private bool ClosesLoop(int start, int leaving)
    {
        var reached = new HashSet<int>();
        var frontier = new PriorityQueue<int, double>();
        frontier.Enqueue(Across(leaving, start), LengthM(leaving));
        while (frontier.TryDequeue(out var node, out var metres) && metres <= LongestLoopM)
        {
            if (node == start)
            {
                return true;
            }

            if (!reached.Add(node))
            {
                continue;
            }

            foreach (var link in OtherMainsAt(node, leaving))
            {
                frontier.Enqueue(Across(link, node), metres + LengthM(link));
            }
        }

        return false;
    }
}

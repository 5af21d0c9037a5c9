using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Solver.Rating;

/// <summary>The sizes and loops of a network's pipes, for the clauses of a standard that look at nothing else. Immutable.</summary>
public sealed class MainsLayout(Network network)
{
    internal const double LeastMainMm = 75;

    private const double LongestSideM = 180;

    private readonly ILookup<int, int> _linksAt = network
        .Links.Index()
        .Where(link => link.Item is Pipe or Valve { Kind: ValveKind.Throttle or ValveKind.Positional })
        .SelectMany(link => new[] { (Node: link.Item.From, link.Index), (Node: link.Item.To, link.Index) })
        .ToLookup(end => end.Node, end => end.Index);

    /// <summary>The widest pipe at a junction, to the millimetre.</summary>
    internal double DiameterMmAt(int node) =>
        _linksAt[node].Select(link => network.Links[link]).OfType<Pipe>().Select(Millimetres).DefaultIfEmpty().Max();

    /// <summary>
    /// Whether a junction lies on a side of a grid: a run of at most 180 m between two branches, which is part of a
    /// loop of at most four such sides' length, all of it open and of 75 mm or more.
    /// </summary>
    internal bool IsInGrid(int node) =>
        MainsAt(node)
            .Any(link =>
                RunFrom(node, link)
                    + (MainsAt(node).Count() == 2 ? RunFrom(node, MainsAt(node).First(other => other != link)) : 0)
                    <= LongestSideM
                && ClosesLoop(node, link)
            );

    private static double Millimetres(Pipe pipe) => Math.Round(pipe.DiameterM * 1000);

    private IEnumerable<int> MainsAt(int node) =>
        _linksAt[node]
            .Where(link =>
                network.Links[link] is { StartsShut: false } open
                && (open is not Pipe pipe || Millimetres(pipe) >= LeastMainMm)
            );

    private double LengthM(int link) => (network.Links[link] as Pipe)?.LengthM ?? 0;

    private int Across(int link, int node) => network.Links[link].From + network.Links[link].To - node;

    /// <summary>The length to the next branch or dead end, or a little over the longest side.</summary>
    private double RunFrom(int start, int link)
    {
        var (lengthM, node) = (LengthM(link), Across(link, start));
        while (
            lengthM <= LongestSideM
            && node != start
            && MainsAt(node).Where(other => other != link).ToArray() is [var next]
        )
        {
            (lengthM, link, node) = (lengthM + LengthM(next), next, Across(next, node));
        }

        return lengthM;
    }

    /// <summary>Dijkstra's search for the way back to the start, having left it by one link.</summary>
    private bool ClosesLoop(int start, int leaving)
    {
        var reached = new HashSet<int>();
        var frontier = new PriorityQueue<int, double>([(Across(leaving, start), LengthM(leaving))]);
        while (
            !reached.Contains(start) && frontier.TryDequeue(out var node, out var metres) && metres <= 4 * LongestSideM
        )
        {
            if (reached.Add(node))
            {
                frontier.EnqueueRange(
                    MainsAt(node)
                        .Where(link => link != leaving)
                        .Select(link => (Across(link, node), metres + LengthM(link)))
                );
            }
        }

        return reached.Contains(start);
    }
}

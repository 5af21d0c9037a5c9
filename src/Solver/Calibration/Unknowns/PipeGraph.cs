using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Solver.Calibration.Unknowns;

/// <summary>Distances along the mains, which unlike a model's coordinates are always there and in metres.</summary>
internal sealed class PipeGraph
{
    private readonly List<(int Node, double LengthM)>[] _neighbours;

    public PipeGraph(Network network)
    {
        _neighbours = [.. network.Nodes.Select(_ => new List<(int, double)>())];
        foreach (var link in network.Links)
        {
            var lengthM = (link as Pipe)?.LengthM ?? 0;
            _neighbours[link.From].Add((link.To, lengthM));
            _neighbours[link.To].Add((link.From, lengthM));
        }
    }

    /// <summary>
    /// The nodes within reach of any start, nearest first, each with the start that is nearest to it.
    /// </summary>
    public IEnumerable<(int Node, double DistanceM, int Start)> Around(IEnumerable<int> starts, double reachM)
    {
        var queue = new PriorityQueue<(int Node, int Start), double>(starts.Select(start => ((start, start), 0.0)));
        var reached = new HashSet<int>();
        while (queue.TryDequeue(out var next, out var distanceM) && distanceM <= reachM)
        {
            if (!reached.Add(next.Node))
            {
                continue;
            }

            yield return (next.Node, distanceM, next.Start);
            foreach (var (neighbour, lengthM) in _neighbours[next.Node])
            {
                queue.Enqueue((neighbour, next.Start), distanceM + lengthM);
            }
        }
    }

    /// <summary>Takes each node in turn unless it is within <paramref name="spacingM"/> of one already taken.</summary>
    public List<int> Spaced(IEnumerable<int> nodes, double spacingM)
    {
        var covered = new HashSet<int>();
        var taken = new List<int>();
        foreach (var node in nodes.Where(node => !covered.Contains(node)))
        {
            taken.Add(node);
            covered.UnionWith(Around([node], spacingM).Select(near => near.Node));
        }

        return taken;
    }

    /// <summary>
    /// Overlapping patches that cover the network, and how far each node belongs to each. A node's weights
    /// have unit length, so independent values for the patches make a smooth field of the same variance.
    /// </summary>
    public List<(int Patch, double Weight)>[] Patches(double sizeM)
    {
        var weights = Array.ConvertAll(_neighbours, _ => new List<(int Patch, double Weight)>());
        var centres = Spaced(Enumerable.Range(0, _neighbours.Length), sizeM);
        foreach (var (patch, centre) in centres.Index())
        {
            foreach (var (node, distanceM, _) in Around([centre], 1.7 * sizeM))
            {
                weights[node].Add((patch, Math.Exp(-Math.Pow(distanceM / sizeM, 2))));
            }
        }

        return Array.ConvertAll(weights, ofNode =>
        {
            var length = Math.Sqrt(ofNode.Sum(part => part.Weight * part.Weight));
            return ofNode.ConvertAll(part => (part.Patch, part.Weight / length));
        });
    }
}

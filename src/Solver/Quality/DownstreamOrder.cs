namespace HydrantDispatch.Solver.Quality;

/// <summary>
/// The nodes in an order in which each comes after all that feed it, so that water can cross many short pipes in one
/// step. Where a pump drives water round a loop there is no such order, and the loop is opened at its slowest link.
/// </summary>
/// <param name="flowsM3s">By link. They may change between sorts.</param>
internal sealed class DownstreamOrder(int nodeCount, LinkEnds ends, double[] volumesM3, double[] flowsM3s)
{
    private readonly int[] _unsortedFeeders = new int[nodeCount];
    private int _sorted;

    public int[] Nodes { get; } = new int[nodeCount];

    /// <summary>By link: whether a loop was opened there.</summary>
    public bool[] IsOpened { get; } = new bool[flowsM3s.Length];

    /// <summary>Kahn's algorithm.</summary>
    public void Sort()
    {
        Array.Clear(IsOpened);
        _sorted = 0;
        for (var node = 0; node < nodeCount; node++)
        {
            _unsortedFeeders[node] = 0;
            foreach (var end in ends.At(node))
            {
                _unsortedFeeders[node] += end.InflowM3s(flowsM3s) > 0 ? 1 : 0;
            }

            AppendIfReady(node);
        }

        var waiting = 0;
        for (var next = 0; next < nodeCount; next++)
        {
            while (next == _sorted)
            {
                waiting = Array.FindIndex(_unsortedFeeders, waiting, feeders => feeders > 0);
                OpenLoopAbove(waiting);
            }

            foreach (var end in ends.At(Nodes[next]))
            {
                if (end.InflowM3s(flowsM3s) < 0 && !IsOpened[end.Link])
                {
                    _unsortedFeeders[end.Other]--;
                    AppendIfReady(end.Other);
                }
            }
        }
    }

    private void AppendIfReady(int node)
    {
        if (_unsortedFeeders[node] == 0)
        {
            Nodes[_sorted++] = node;
        }
    }

    /// <summary>Every node that waits has a feeder that waits, so going upstream must lead into a loop.</summary>
    private void OpenLoopAbove(int node)
    {
        List<LinkEnd> path = [];
        Dictionary<int, int> placeOnPath = [];
        while (placeOnPath.TryAdd(node, path.Count))
        {
            path.Add(Array.Find(ends.At(node).ToArray(), IsAwaited));
            node = path[^1].Other;
        }

        var loop = path.Skip(placeOnPath[node]);
        var slowest = loop.MaxBy(end => volumesM3[end.Link] / end.InflowM3s(flowsM3s));
        IsOpened[slowest.Link] = true;
        _unsortedFeeders[slowest.Node]--;
        AppendIfReady(slowest.Node);
    }

    private bool IsAwaited(LinkEnd end) =>
        end.InflowM3s(flowsM3s) > 0 && !IsOpened[end.Link] && _unsortedFeeders[end.Other] > 0;
}

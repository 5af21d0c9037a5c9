using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Solver.Hydraulics.Time;

/// <summary>Every junction's demands, grouped by pattern so that a period's multiplier is looked up once.</summary>
internal sealed class DemandTable(Network network)
{
    private readonly (Pattern Pattern, (int Node, double BaseM3s)[] Demands)[] _groups =
    [
        .. DemandsOf(network)
            .GroupBy(demand => demand.Pattern, demand => (demand.Node, demand.BaseM3s))
            .Select(group => (group.Key, group.ToArray())),
    ];

    /// <summary>
    /// Writes each node's demand in a pattern period, and returns the consumption, which leaves out inflows.
    /// </summary>
    public double Fill(long period, Span<double> byNode)
    {
        var consumption = 0.0;
        byNode.Clear();
        foreach (var (pattern, demands) in _groups)
        {
            var factor = pattern.At(period);
            foreach (var (node, baseFlow) in demands)
            {
                byNode[node] += baseFlow * factor;
                consumption += Math.Max(baseFlow * factor, 0);
            }
        }

        return consumption;
    }

    private static IEnumerable<(int Node, double BaseM3s, Pattern Pattern)> DemandsOf(Network network) =>
        from node in network.Nodes.Index()
        from demand in (node.Item as Junction)?.Demands ?? []
        where demand.BaseM3s != 0
        select (node.Index, demand.BaseM3s, demand.Pattern);
}

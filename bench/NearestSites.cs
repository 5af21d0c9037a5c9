using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Bench;

/// <summary>Finds the sites that are fewest links away from a node.</summary>
internal sealed class NearestSites(Network network)
{
    private readonly ILookup<int, int> _neighbours = network
        .Links.SelectMany(link => new[] { (link.From, link.To), (From: link.To, To: link.From) })
        .ToLookup(pair => pair.From, pair => pair.To);

    public int[] Of(int start, HashSet<int> sites, int count)
    {
        List<int> reached = [start];
        for (var next = 0; next < reached.Count && reached.Count(sites.Contains) < count; next++)
        {
            reached.AddRange([.. _neighbours[reached[next]].Except(reached)]);
        }

        return [.. reached.Where(sites.Contains).Take(count)];
    }
}

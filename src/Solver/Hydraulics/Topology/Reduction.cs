using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Solver.Hydraulics.Topology;

/// <summary>Links in series between two kept nodes.</summary>
internal sealed record Chain(int From, int To, int[] Links);

/// <summary>
/// Takes out of a network what needs no equation of its own: dead-end trees, whose flows are just their
/// demands, and the inner nodes of pipes in series, whose flows differ only by the demands between them.
/// Each node taken out hangs from a parent. What is not joined to any source is left out altogether.
/// </summary>
internal sealed class Reduction
{
    private readonly ImmutableArray<Link> _links;
    private readonly List<int>[] _linksAt;
    private readonly int[] _degree;
    private readonly bool[] _used;

    /// <param name="anchored">Nodes that must be kept. They include every source.</param>
    public Reduction(Network network, bool[] anchored)
    {
        _links = network.Links;
        _linksAt = [.. network.Nodes.Select(_ => new List<int>(2))];
        for (var link = 0; link < _links.Length; link++)
        {
            _linksAt[_links[link].From].Add(link);
            _linksAt[_links[link].To].Add(link);
        }

        _degree = [.. _linksAt.Select(links => links.Count)];
        _used = new bool[_links.Length];

        var joined = JoinedToASource(network);
        var trees = StripTrees(joined, anchored);
        Kept = [.. joined.Where(node => anchored[node] || _degree[node] > 2).Order()];
        FollowChains();

        trees.Reverse();
        TreeLinks = [.. trees.Select(branch => branch.Link)];
        Outward.AddRange(trees);
    }

    public int[] Kept { get; }

    public List<Chain> Chains { get; } = [];

    public int[] TreeLinks { get; }

    /// <summary>The nodes taken out, each with the link from its parent, and each after its parent.</summary>
    public List<(int Node, int Link, int Parent)> Outward { get; } = [];

    private int Across(int link, int node) => _links[link].From + _links[link].To - node;

    private int TakeLinkAt(int node)
    {
        var link = _linksAt[node].Find(link => !_used[link]);
        _used[link] = true;
        return link;
    }

    private List<int> JoinedToASource(Network network)
    {
        bool[] seen = [.. network.Nodes.Select(node => node is not Junction)];
        List<int> joined = [.. Enumerable.Range(0, seen.Length).Where(node => seen[node])];
        for (var i = 0; i < joined.Count; i++)
        {
            foreach (var link in _linksAt[joined[i]])
            {
                var next = Across(link, joined[i]);
                if (!seen[next])
                {
                    seen[next] = true;
                    joined.Add(next);
                }
            }
        }

        return joined;
    }

    private List<(int Node, int Link, int Parent)> StripTrees(List<int> nodes, bool[] anchored)
    {
        var stripped = new List<(int, int, int)>();
        foreach (var tip in nodes)
        {
            var node = tip;
            while (_degree[node] == 1 && !anchored[node])
            {
                var link = TakeLinkAt(node);
                var parent = Across(link, node);
                stripped.Add((node, link, parent));
                _degree[node]--;
                _degree[parent]--;
                node = parent;
            }
        }

        return stripped;
    }

    private void FollowChains()
    {
        var kept = Kept.ToHashSet();
        foreach (var start in Kept)
        {
            foreach (var first in _linksAt[start].Where(link => !_used[link]))
            {
                Chains.Add(FollowChain(start, first, kept));
            }
        }
    }

    private Chain FollowChain(int start, int first, HashSet<int> kept)
    {
        _used[first] = true;
        List<int> links = [first];
        var parent = start;
        var node = Across(first, start);
        while (!kept.Contains(node))
        {
            Outward.Add((node, links[^1], parent));
            links.Add(TakeLinkAt(node));
            parent = node;
            node = Across(links[^1], node);
        }

        // A lone link keeps its own direction, which matters to a pump or a valve.
        return links.Count == 1
            ? new Chain(_links[first].From, _links[first].To, [first])
            : new Chain(start, node, [.. links]);
    }
}

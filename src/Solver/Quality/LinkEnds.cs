using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Solver.Quality;

/// <summary>A link, seen from one of its nodes.</summary>
/// <param name="Other">The node at its other end.</param>
/// <param name="IsTo">Whether this is its second node.</param>
internal readonly record struct LinkEnd(int Link, int Node, int Other, bool IsTo)
{
    /// <summary>Negative where water leaves the node.</summary>
    public double InflowM3s(double[] flowsM3s) => IsTo ? flowsM3s[Link] : -flowsM3s[Link];
}

/// <summary>The links that meet at each node.</summary>
internal sealed class LinkEnds
{
    private readonly LinkEnd[] _ends;
    private readonly int[] _starts;

    public LinkEnds(Network network)
    {
        _starts = new int[network.Nodes.Length + 1];
        foreach (var link in network.Links)
        {
            _starts[link.From]++;
            _starts[link.To]++;
        }

        for (var node = 1; node < _starts.Length; node++)
        {
            _starts[node] += _starts[node - 1];
        }

        // Each node's range is filled from its end, which leaves its entry at its start.
        _ends = new LinkEnd[2 * network.Links.Length];
        foreach (var (index, link) in network.Links.Index())
        {
            _ends[--_starts[link.From]] = new LinkEnd(index, link.From, link.To, IsTo: false);
            _ends[--_starts[link.To]] = new LinkEnd(index, link.To, link.From, IsTo: true);
        }
    }

    public ReadOnlySpan<LinkEnd> At(int node) => _ends.AsSpan(_starts[node], _starts[node + 1] - _starts[node]);
}

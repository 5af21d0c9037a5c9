namespace HydrantDispatch.Solver.Networks;

/// <summary>Where a hydrant meets its model: at a junction, or part of the way along a pipe.</summary>
public sealed record HydrantTap(string Id, string? TapJunction, string? TapPipe, double? TapFraction);

/// <summary>A network with a junction for each of its hydrants. Immutable.</summary>
public sealed class TappedNetwork
{
    public TappedNetwork(Network network, IReadOnlyList<HydrantTap> taps)
    {
        Untapped = network;
        LinkOfId = network.Links.Index().ToDictionary(link => link.Item.Id, link => link.Index);
        var nodeOfId = network.Nodes.Index().ToDictionary(node => node.Item.Id, node => node.Index);

        var onPipes = taps.Where(tap => tap.TapPipe is not null).ToList();
        var points = onPipes.ConvertAll(tap => new PipePoint(LinkOfId[tap.TapPipe!], tap.TapFraction!.Value));
        (Network, var junctions) = network.Tap(points);

        var nodeOfHydrant = onPipes.Index().ToDictionary(tap => tap.Item.Id, tap => junctions[tap.Index]);
        foreach (var tap in taps.Where(tap => tap.TapJunction is not null))
        {
            nodeOfHydrant[tap.Id] = nodeOfId[tap.TapJunction!];
        }

        NodeOfHydrant = nodeOfHydrant;
    }

    /// <summary>The model with its pipes cut where hydrants sit along them.</summary>
    public Network Network { get; }

    /// <summary>The model as imported. Its nodes and links have the same indices in the tapped one.</summary>
    public Network Untapped { get; }

    public IReadOnlyDictionary<string, int> LinkOfId { get; }

    /// <summary>The junction at which each hydrant draws.</summary>
    public IReadOnlyDictionary<string, int> NodeOfHydrant { get; }

    /// <summary>The junction whose pipes give the size of the hydrant's main.</summary>
    public int MainNodeOf(string hydrantId) => NodeOfHydrant[hydrantId];
}

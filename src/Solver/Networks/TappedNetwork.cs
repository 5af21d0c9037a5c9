namespace HydrantDispatch.Solver.Networks;

/// <summary>Where a hydrant meets its model: at a junction, or part of the way along a pipe.</summary>
public sealed record HydrantTap(string Id, string? TapJunction, string? TapPipe, double? TapFraction);

/// <summary>
/// A network with a junction for each of its hydrants. One on a <see cref="Branch"/> draws at its main's pressure,
/// and is still cut off when the branch is shut. Immutable.
/// </summary>
public sealed class TappedNetwork
{
    /// <summary>100 mm, less what a conversion of units may have rounded away.</summary>
    private const double CredibleBranchM = 0.0995;

    private readonly Dictionary<string, int> _nodeOfHydrant = [];
    private readonly Dictionary<string, int> _mainOfBranchHydrant = [];

    /// <param name="taps">One on a pipe or a junction that the model does not have is left out.</param>
    public TappedNetwork(Network network, IReadOnlyList<HydrantTap> taps)
    {
        Untapped = network;
        LinkOfId = network.Links.Index().ToDictionary(link => link.Item.Id, link => link.Index);
        var nodeOfId = network.Nodes.Index().ToDictionary(node => node.Item.Id, node => node.Index);
        var steps = Branch.AllOf(network).SelectMany(BranchStep.AllOf).ToList();
        var stepOfLink = steps.ToLookup(step => step.Link);
        var stepToNode = steps.ToLookup(step => step.Node);

        List<(string Id, PipePoint Point)> alongMains = [];
        List<(string Id, BranchStep Step)> onBranches = [];
        foreach (var tap in taps)
        {
            if (tap.TapJunction is not null && nodeOfId.TryGetValue(tap.TapJunction, out var node))
            {
                _nodeOfHydrant[tap.Id] = node;
                onBranches.AddRange(stepToNode[node].Select(step => (tap.Id, step)));
            }
            else if (tap.TapPipe is not null && LinkOfId.TryGetValue(tap.TapPipe, out var pipe))
            {
                onBranches.AddRange(stepOfLink[pipe].Select(step => (tap.Id, step)));
                if (!stepOfLink.Contains(pipe))
                {
                    alongMains.Add((tap.Id, new PipePoint(pipe, tap.TapFraction!.Value)));
                }
            }
        }

        var (cut, junctions) = network.Tap(alongMains.ConvertAll(tap => tap.Point));
        foreach (var (tap, junction) in alongMains.Zip(junctions))
        {
            _nodeOfHydrant[tap.Id] = junction;
        }

        Network = ConnectToMains(cut, onBranches);
    }

    /// <summary>The model with its pipes cut where hydrants sit along them.</summary>
    public Network Network { get; }

    /// <summary>The model as imported. Its nodes and links have the same indices in the tapped one.</summary>
    public Network Untapped { get; }

    public IReadOnlyDictionary<string, int> LinkOfId { get; }

    /// <summary>The junction at which each hydrant draws.</summary>
    public IReadOnlyDictionary<string, int> NodeOfHydrant => _nodeOfHydrant;

    /// <summary>
    /// The junction whose pipes give the size of the hydrant's main. On a branch it is not where it draws.
    /// </summary>
    public int MainNodeOf(string hydrantId) =>
        _mainOfBranchHydrant.GetValueOrDefault(hydrantId, _nodeOfHydrant[hydrantId]);

    /// <summary>
    /// Lays a copy of the branch beside it for each hydrant, level with the main and of next to no length. The copy's
    /// pipes bear the ids of the branch's links, and so are shut with them. The branch itself is left to its consumers.
    /// </summary>
    private Network ConnectToMains(Network network, List<(string Id, BranchStep Step)> hydrants)
    {
        const double NoLengthM = 1e-6;
        var nodes = network.Nodes.ToBuilder();
        var links = network.Links.ToBuilder();
        foreach (var (id, step) in hydrants)
        {
            var node = step.Branch.MainNode;
            _mainOfBranchHydrant[id] = node;

            // A list that names a junction means that very one, unless the model's way to it cannot be right.
            var isNamed = _nodeOfHydrant.ContainsKey(id);
            if (isNamed && step.LinksAtNode.Any(link => LinkKinds.DiameterMOf(links[link]) >= CredibleBranchM))
            {
                continue;
            }

            var pipe = step.Branch.Steps.Select(one => links[one.Link]).OfType<Pipe>().First();
            foreach (var linkId in step.LinksFromMain.Select(link => network.Links[link].Id))
            {
                nodes.Add(new Junction(linkId, nodes[node].ElevationM) { IsTap = true });
                var copy = new Pipe(linkId, node, nodes.Count - 1, NoLengthM, pipe.DiameterM);
                links.Add(copy with { Roughness = pipe.Roughness });
                node = copy.To;
            }

            _nodeOfHydrant[id] = node;
        }

        return network with
        {
            Nodes = nodes.ToImmutable(),
            Links = links.ToImmutable(),
        };
    }

    private sealed record BranchStep(Branch Branch, int Index)
    {
        public int Link => Branch.Steps[Index].Link;

        public int Node => Branch.Steps[Index].Node;

        public IEnumerable<int> LinksFromMain => Branch.Steps.Take(Index + 1).Select(step => step.Link);

        public IEnumerable<int> LinksAtNode => Branch.Steps.Skip(Index).Take(2).Select(step => step.Link);

        public static IEnumerable<BranchStep> AllOf(Branch branch) =>
            branch.Steps.Select((_, index) => new BranchStep(branch, index));
    }
}

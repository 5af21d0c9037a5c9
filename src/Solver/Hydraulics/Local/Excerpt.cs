using HydrantDispatch.Solver.Hydraulics.Topology;
using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Solver.Hydraulics.Local;

/// <summary>
/// Some links of a solved network, as a small model of their own in the same state. Every link that is left out is
/// frozen at its flow, which becomes part of the demand at its ends. The model has no controls. Immutable.
/// </summary>
internal sealed class Excerpt
{
    private readonly HydraulicState _whole;
    private readonly int[] _wholeLinks;
    private readonly List<int> _wholeNodes = [];
    private readonly Dictionary<int, int> _nodeOf = [];

    public Excerpt(HydraulicState whole, int[] links)
    {
        _whole = whole;
        _wholeLinks = links;
        var network = whole.Model.Network;
        ImmutableArray<Link> ownLinks = [.. links.Select(CopyLink)];
        var part = new Network
        {
            Nodes = [.. _wholeNodes.Select(node => network.Nodes[node])],
            Links = ownLinks,
            Physics = network.Physics,
        };
        State = CopyState(new HydraulicModel(part));

        var skeleton = whole.Model.Skeleton;
        var solved = links.Where((_, link) => State.Model.Skeleton.SlotOf[link] != Skeleton.None);
        var edges = solved.Select(link => skeleton.EdgeOf[skeleton.SlotOf[link]]);
        SolvedEdges = edges.Where(edge => edge < skeleton.FirstOutlet).ToHashSet();
    }

    public HydraulicState State { get; }

    /// <summary>The edges of the whole network that it solves: those of its own that reach a source.</summary>
    public IReadOnlySet<int> SolvedEdges { get; }

    /// <summary>Its own number for a node of the whole network. Null where it cannot give that node a head.</summary>
    public int? NodeOf(int wholeNode)
    {
        if (!_nodeOf.TryGetValue(wholeNode, out var node))
        {
            return null;
        }

        var skeleton = State.Model.Skeleton;
        return skeleton.RowOf[node] != Skeleton.None || skeleton.Hangs[node].Parent != Skeleton.None ? node : null;
    }

    private Link CopyLink(int wholeLink)
    {
        var link = _whole.Model.Network.Links[wholeLink];
        return link with { From = Adopt(link.From), To = Adopt(link.To), Initial = _whole.OperationOf(wholeLink) };
    }

    private int Adopt(int wholeNode)
    {
        if (_nodeOf.TryAdd(wholeNode, _wholeNodes.Count))
        {
            _wholeNodes.Add(wholeNode);
        }

        return _nodeOf[wholeNode];
    }

    private HydraulicState CopyState(HydraulicModel model)
    {
        var work = new Workspace(model, 1);
        CopyFlows(work);
        foreach (var (row, node) in model.Skeleton.NodeOf.Index())
        {
            work.Head[row] = node == Skeleton.None ? 0 : _whole.NodeHeads[_wholeNodes[node]];
        }

        foreach (var (number, device) in model.Equipment.Links.Index())
        {
            work.Operations(0)[number] = model.Network.Links[device.Link].Initial;
        }

        model.Zones.Trace(work.Operations(0), work.ZoneRoots(0));
        work.Converged[0] = true;
        return new HydraulicState(work, _whole.TimeS, tankVolumes: []);
    }

    /// <summary>Each node's demand is whatever the flows leave there.</summary>
    private void CopyFlows(Workspace work)
    {
        var skeleton = work.Model.Skeleton;
        double AlongSlot(int link) => (skeleton.IsReversed[link] ? -1 : 1) * _whole.LinkFlow(_wholeLinks[link]);

        for (var edge = 0; edge < skeleton.FirstOutlet; edge++)
        {
            var flow = AlongSlot(skeleton.LastLinkOf(edge));
            work.Flow[edge] = flow;
            work.Demand[skeleton.Edges[edge].From] -= flow;
            work.Demand[skeleton.Edges[edge].To] += flow;
        }

        foreach (var (slot, link) in skeleton.LinkOf.Index())
        {
            work.Carried[slot] = link == Skeleton.None ? 0 : AlongSlot(link) - work.Flow[skeleton.EdgeOf[slot]];
        }
    }
}

using HydrantDispatch.Solver.Hydraulics.Devices;
using HydrantDispatch.Solver.Hydraulics.Kernels;
using HydrantDispatch.Solver.Hydraulics.Time;
using HydrantDispatch.Solver.Hydraulics.Topology;
using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Solver.Hydraulics;

/// <summary>
/// A network made ready for solving: reduced, ordered and tabulated once. Immutable, and shared by all threads.
/// </summary>
public sealed class HydraulicModel
{
    public HydraulicModel(Network network)
    {
        var deviceLinks = Equipment.LinksNeedingDevices(network);
        var outlets = Equipment.OutletsOf(network).ToList();
        int[] outletNodes = [.. outlets.Select(outlet => outlet.Node)];
        var reduction = new Reduction(network, FindAnchors(network, deviceLinks, outletNodes));
        var tied = network.Links.OfType<Valve>().SelectMany(PressureValve.TiedNodes);

        Network = network;
        Skeleton = new Skeleton(network, reduction, [.. outletNodes], tied);
        Pipes = new PipeTable(network, Skeleton.LinkOf);
        Equipment = new Equipment(network, Skeleton, deviceLinks, outlets);
        Zones = new Zones(network, Equipment.Links);
        Demands = new DemandTable(network);
        LowestElevationM = network.Nodes.OfType<Junction>().Select(node => node.ElevationM).DefaultIfEmpty().Min();
    }

    public Network Network { get; }

    internal Skeleton Skeleton { get; }

    internal PipeTable Pipes { get; }

    internal Equipment Equipment { get; }

    internal Zones Zones { get; }

    internal DemandTable Demands { get; }

    /// <summary>Of any junction.</summary>
    internal double LowestElevationM { get; }

    /// <summary>Each tank, with its node and its place in a state's volumes.</summary>
    internal (Tank Tank, int Node, int Source)[] Tanks =>
        field ??= [
            .. from source in Skeleton.NodeOf[(Skeleton.Datum + 1)..].Index()
            where Network.Nodes[source.Item] is Tank
            select ((Tank)Network.Nodes[source.Item], source.Item, source.Index),
        ];

    /// <summary>Runs the model from its start to an elapsed time.</summary>
    public HydraulicState StateAt(long timeS, CancellationToken cancellation = default) =>
        Simulation.Start(this).StateAt(timeS, cancellation);

    /// <summary>The nodes whose head some device or control works with, which the reduction must keep.</summary>
    private static bool[] FindAnchors(Network network, int[] deviceLinks, int[] outletNodes)
    {
        var deviceEnds = deviceLinks.SelectMany(link => new[] { network.Links[link].From, network.Links[link].To });
        var watched = network.Controls.OfType<Control.AtHead>().Select(control => control.Node);

        bool[] anchored = [.. network.Nodes.Select(node => node is not Junction)];
        foreach (var node in deviceEnds.Concat(outletNodes).Concat(watched))
        {
            anchored[node] = true;
        }

        return anchored;
    }
}

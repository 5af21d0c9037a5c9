using HydrantDispatch.Solver.Hydraulics.Devices;
using HydrantDispatch.Solver.Hydraulics.Kernels;
using HydrantDispatch.Solver.Hydraulics.Time;
using HydrantDispatch.Solver.Hydraulics.Topology;
using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Solver.Hydraulics;

/// <summary>A network made ready for solving: reduced, ordered and tabulated once. Immutable, and shared by all threads.</summary>
public sealed class HydraulicModel
{
    public HydraulicModel(Network network)
    {
        var deviceLinks = Equipment.LinksNeedingDevices(network);
        var outlets = Equipment.OutletsOf(network).ToList();

        bool[] anchored = [.. network.Nodes.Select(node => node is not Junction)];
        foreach (
            var node in deviceLinks
                .SelectMany(link => new[] { network.Links[link].From, network.Links[link].To })
                .Concat(outlets.Select(outlet => outlet.Node))
                .Concat(network.Controls.OfType<Control.AtHead>().Select(control => control.Node))
        )
        {
            anchored[node] = true;
        }

        var pinned = network
            .Links.OfType<Valve>()
            .Where(valve => valve.Kind is ValveKind.PressureReducing or ValveKind.PressureSustaining);
        Network = network;
        Skeleton = new Skeleton(
            network,
            new Reduction(network, anchored),
            [.. outlets.Select(outlet => outlet.Node)],
            pinned.Select(PressureValve.PinnedNode)
        );
        Pipes = new PipeTable(network, Skeleton.LinkOf);
        Equipment = new Equipment(network, Skeleton, deviceLinks, outlets);
        Zones = new Zones(network, Equipment.Links);
        Demands = new DemandTable(network);
    }

    public Network Network { get; }

    internal Skeleton Skeleton { get; }

    internal PipeTable Pipes { get; }

    internal Equipment Equipment { get; }

    internal Zones Zones { get; }

    internal DemandTable Demands { get; }

    /// <summary>Runs the model from its start to an elapsed time.</summary>
    public HydraulicState StateAt(long timeS, CancellationToken cancellation = default) =>
        Simulation.Start(this).StateAt(timeS, cancellation);

    /// <summary>
    /// The same moment in this model, given a state of the network from which it differs only by
    /// <see cref="Network.WithLinkStatus"/>. Tanks keep their levels: a main breaks now, not at midnight.
    /// </summary>
    public HydraulicState Adopt(HydraulicState other) => Simulation.Adopt(this, other);
}

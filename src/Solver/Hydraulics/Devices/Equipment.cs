using HydrantDispatch.Solver.Hydraulics.Topology;
using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Solver.Hydraulics.Devices;

/// <summary>
/// All of a network's devices, numbered links first and then outlets, with the lists that an iteration walks.
/// </summary>
internal sealed class Equipment
{
    private readonly Dictionary<int, int> _deviceOfLink;

    public Equipment(
        Network network,
        Skeleton skeleton,
        IEnumerable<int> links,
        IEnumerable<(int Node, Func<int, Outlet> Make)> outlets
    )
    {
        Links = [.. PlaceLinks(network, skeleton, links)];
        All = [.. Links, .. PlaceOutlets(skeleton, outlets)];
        _deviceOfLink = Links.Index().ToDictionary(device => device.Item.Link, device => device.Index);

        int[] Numbers(Func<Device, bool> wanted) =>
            [.. All.Index().Where(device => wanted(device.Item)).Select(device => device.Index)];
        SelfActing = Numbers(device => device is LinkDevice { ActsAlone: true });
        PowerPumps = Numbers(device => device is PowerPump);
        PressureValves = Numbers(device => device is PressureValve);
        OneWayValves = Numbers(device => device is PressureValve or CheckValve);
        bool IsSwitch(Control.AtHead control) =>
            network.Nodes[control.Node] is Junction
            && skeleton.RowOf[control.Node] != Skeleton.None
            && Find(control.Action.Link) is not null;
        PressureSwitches = [.. network.Controls.OfType<Control.AtHead>().Where(IsSwitch)];
    }

    public Device[] All { get; }

    public LinkDevice[] Links { get; }

    public int[] SelfActing { get; }

    public int[] PowerPumps { get; }

    public int[] PressureValves { get; }

    public int[] OneWayValves { get; }

    /// <summary>The controls that watch a junction, and so act within a solve.</summary>
    public Control.AtHead[] PressureSwitches { get; }

    /// <summary>The links that are more than a fixed resistance.</summary>
    public static int[] LinksNeedingDevices(Network network)
    {
        var operated = network
            .Controls.Select(control => control.Action)
            .Concat(network.Rules.SelectMany(rule => rule.Then.Concat(rule.Else)))
            .Select(action => action.Link)
            .ToHashSet();

        bool IsFixed(Link link) =>
            !link.Initial.IsShut
            && network.Nodes[link.From] is not Tank
            && network.Nodes[link.To] is not Tank
            && link is Pipe { HasCheckValve: false } or Valve { Kind: ValveKind.Throttle or ValveKind.Positional };

        var links = Enumerable.Range(0, network.Links.Length);
        return [.. links.Where(link => operated.Contains(link) || !IsFixed(network.Links[link]))];
    }

    /// <summary>Each outlet's junction, and how to make it once its edge is known.</summary>
    public static IEnumerable<(int Node, Func<int, Outlet> Make)> OutletsOf(Network network)
    {
        var physics = network.Physics;
        foreach (var (node, item) in network.Nodes.Index())
        {
            if (item is not Junction junction)
            {
                continue;
            }

            if (physics.PressureDemand is { } law && junction.Demands.Any(demand => demand.BaseM3s != 0))
            {
                yield return (node, edge => new Consumption(node, junction.ElevationM, law) { Edge = edge });
            }

            (double Flow, double Exponent, bool Backflow)[] orifices =
            [
                (junction.Emitter, physics.EmitterExponent, physics.EmitterBackflow),
                (junction.FixedAreaLeak, 0.5, false),
                (junction.VariableAreaLeak, 1.5, false),
            ];
            foreach (var (flow, exponent, backflow) in orifices.Where(orifice => orifice.Flow > 0))
            {
                yield return (node, edge => new Orifice(node, junction.ElevationM, flow, exponent, backflow)
                {
                    Edge = edge,
                });
            }
        }
    }

    /// <summary>The number of a link's device, if it has one.</summary>
    public int? Find(int link) => _deviceOfLink.TryGetValue(link, out var device) ? device : null;

    /// <summary>
    /// Whether a device has changed that may not change back when the water does: by a control, or because it allows
    /// two steady states.
    /// </summary>
    public bool CouldRemember(ReadOnlySpan<Operation> before, ReadOnlySpan<Operation> after)
    {
        for (var number = 0; number < Links.Length; number++)
        {
            var followsWater = Links[number] is GatedPipe or FlowValve or PressureValve { PinsDownstream: true };
            if (before[number] != after[number] && (!followsWater || PressureSwitches.Length > 0))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Leaves out those that are joined to no source.</summary>
    private static IEnumerable<LinkDevice> PlaceLinks(Network network, Skeleton skeleton, IEnumerable<int> links)
    {
        foreach (var link in links)
        {
            var slot = skeleton.SlotOf[link];
            if (slot != Skeleton.None)
            {
                yield return ForLink(network, link, skeleton.EdgeOf[slot]);
            }
        }
    }

    /// <inheritdoc cref="PlaceLinks"/>
    private static IEnumerable<Outlet> PlaceOutlets(
        Skeleton skeleton,
        IEnumerable<(int Node, Func<int, Outlet> Make)> outlets
    )
    {
        foreach (var (index, (node, make)) in outlets.Index())
        {
            if (skeleton.RowOf[node] != Skeleton.None)
            {
                yield return make(skeleton.FirstOutlet + index);
            }
        }
    }

    private static LinkDevice ForLink(Network network, int link, int edge) =>
        network.Links[link] switch
        {
            Pump { Curve: PumpCurve.ConstantPower law } => new PowerPump(network, link, law.LiftM4s) { Edge = edge },
            Pump pump => new CurvePump(network, link, pump.Curve) { Edge = edge },
            Valve valve => ForValve(network, link, valve, edge),
            Pipe { HasCheckValve: true } => new CheckValve(network, link) { Edge = edge },
            _ => new GatedPipe(network, link) { Edge = edge },
        };

    private static LinkDevice ForValve(Network network, int link, Valve valve, int edge) =>
        valve.Kind switch
        {
            ValveKind.PressureReducing => new PressureValve(network, link) { Edge = edge },
            ValveKind.PressureSustaining => new PressureValve(network, link) { Edge = edge },
            ValveKind.PressureBreaking => new BreakerValve(network, link) { Edge = edge },
            ValveKind.FlowControl => new FlowValve(network, link) { Edge = edge },
            ValveKind.GeneralPurpose when valve.Curve is { } loss => new CurveValve(network, link, loss)
            {
                Edge = edge,
            },
            _ => new Throttle(network, link) { Edge = edge },
        };
}

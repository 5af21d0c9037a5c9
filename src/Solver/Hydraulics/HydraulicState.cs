using System.Numerics.Tensors;
using HydrantDispatch.Solver.Hydraulics.Kernels;
using HydrantDispatch.Solver.Hydraulics.Local;
using HydrantDispatch.Solver.Hydraulics.Topology;
using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Solver.Hydraulics;

public enum LinkStatus
{
    Closed,
    Open,

    /// <summary>A valve that is throttling to its setting.</summary>
    Active,
}

/// <summary>The whole network at one moment. Immutable, so any number of what-ifs can start from it.</summary>
public sealed class HydraulicState
{
    private readonly int[] _zoneRoots;
    private readonly int? _lastChanged;
    private double[]? _nodeHeads;
    private Verdict _verdict;

    internal HydraulicState(Workspace work, long timeS, double[] tankVolumes)
    {
        (Model, TimeS, IsBalanced, _lastChanged) = (work.Model, timeS, work.Converged[0], work.LastChanged[0]);
        (Flow, Head, Demand, Carried) = (
            work.Flow.Span.ToArray(),
            work.Head.Span.ToArray(),
            work.Demand.Span.ToArray(),
            work.Carried.Span.ToArray()
        );
        (Operations, TankVolumes, _zoneRoots) = (
            work.Operations(0).ToArray(),
            [.. tankVolumes],
            work.ZoneRoots(0).ToArray()
        );
    }

    private enum Verdict
    {
        Pending,
        Plausible,
        Absurd,
    }

    public HydraulicModel Model { get; }

    /// <summary>Elapsed model time.</summary>
    public long TimeS { get; }

    /// <summary>Whether the equations were solved, however absurd their answer.</summary>
    public bool IsBalanced { get; }

    /// <summary>
    /// False where the solve gave up, or gave most junctions a pressure that would burst them. Its numbers then prove
    /// nothing.
    /// </summary>
    public bool Converged => IsBalanced && !IsMostlyAbsurd();

    /// <summary>
    /// Two states of one network that have the same digest give the same answers, now and as time runs on, whichever of
    /// its links have been shut.
    /// </summary>
    public string Digest => field ??= StateDigest.Of(this);

    internal double[] Flow { get; }

    internal double[] Head { get; }

    internal double[] Demand { get; }

    internal double[] Carried { get; }

    internal Operation[] Operations { get; }

    internal double[] TankVolumes { get; }

    /// <summary>
    /// By node, including those that are cut off. Worked out when first wanted; a race only repeats the work.
    /// </summary>
    internal double[] NodeHeads => _nodeHeads ??= ExpandHeads();

    /// <summary>Worked out when first wanted, like <see cref="NodeHeads"/>.</summary>
    internal LinearNetwork Linear => field ??= new LinearNetwork(this);

    /// <inheritdoc cref="PressureM"/>
    public double? HeadM(int node) => PressureM(node) + Model.Network.Nodes[node].ElevationM;

    /// <summary>Null where no open path leads to a source, or the pressure is too high to be true.</summary>
    public double? PressureM(int node) =>
        ComputedPressureM(node) is { } pressureM ? Plausibility.Believed(pressureM) : null;

    /// <summary>As the equations give it, to be shown and not relied on. Null where the node is cut off.</summary>
    public double? ComputedPressureM(int node) =>
        Model.Zones.IsSupplied(_zoneRoots, node) ? NodeHeads[node] - Model.Network.Nodes[node].ElevationM : null;

    /// <summary>Whether no open path leads from the node to a source.</summary>
    public bool IsCutOff(int node) => !Model.Zones.IsSupplied(_zoneRoots, node);

    /// <summary>Null where the node has an ordinary pressure, or is simply cut off.</summary>
    public Fault? FaultAt(int node)
    {
        var diagnosis = new Diagnosis(Model, Operations, Head);
        return IsBalanced
            ? diagnosis.At(node, NodeHeads[node], Model.Zones.IsSupplied(_zoneRoots, node))
            : diagnosis.Unsettled(_lastChanged);
    }

    /// <summary>Zero in a link that is shut or cut off.</summary>
    public double FlowLpm(int link) =>
        Status(link) == LinkStatus.Closed || !Model.Zones.IsSupplied(_zoneRoots, Model.Network.Links[link].From)
            ? 0
            : LinkFlow(link) * Draw.LpmPerM3s;

    public LinkStatus Status(int link) =>
        OperationOf(link).Mode switch
        {
            Mode.Open => LinkStatus.Open,
            Mode.Active => LinkStatus.Active,
            _ => LinkStatus.Closed,
        };

    internal Operation OperationOf(int link) =>
        Model.Equipment.Find(link) is { } device ? Operations[device] : Model.Network.Links[link].Initial;

    internal double LinkFlow(int link) =>
        Model.Skeleton.SlotOf[link] is not Skeleton.None and var slot
            ? (Model.Skeleton.IsReversed[link] ? -SlotFlow(slot) : SlotFlow(slot))
            : 0;

    /// <summary>Most states are cleared by their rows alone, which spares working out the other heads.</summary>
    private Verdict Judge()
    {
        if (TensorPrimitives.Max(Head) - Model.LowestElevationM <= Plausibility.HighestPressureM)
        {
            return Verdict.Plausible;
        }

        var nodes = Model.Network.Nodes;
        var junctions = Enumerable.Range(0, nodes.Length).Where(node => nodes[node] is Junction);
        var absurd = junctions.Count(node => ComputedPressureM(node) > Plausibility.HighestPressureM);
        return 2 * absurd > junctions.Count() ? Verdict.Absurd : Verdict.Plausible;
    }

    /// <summary>Worked out when first wanted, like <see cref="NodeHeads"/>.</summary>
    private bool IsMostlyAbsurd()
    {
        if (_verdict == Verdict.Pending)
        {
            _verdict = Judge();
        }

        return _verdict == Verdict.Absurd;
    }

    private double SlotFlow(int slot) => Flow[Model.Skeleton.EdgeOf[slot]] + Carried[slot];

    private double[] ExpandHeads()
    {
        var skeleton = Model.Skeleton;
        var heads = Array.ConvertAll(skeleton.RowOf, row => row == Skeleton.None ? double.NaN : Head[row]);
        foreach (var node in skeleton.Outward)
        {
            var (parent, slot) = skeleton.Hangs[node];
            heads[node] = heads[parent] - PipeLosses.OfSlot(Model.Pipes, slot, SlotFlow(slot)).HeadM;
        }

        return heads;
    }
}

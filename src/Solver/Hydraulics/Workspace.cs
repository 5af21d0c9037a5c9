using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using HydrantDispatch.Solver.Hydraulics.Devices;
using HydrantDispatch.Solver.Hydraulics.Kernels;
using HydrantDispatch.Solver.Hydraulics.Topology;
using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Solver.Hydraulics;

/// <summary>
/// Everything that changes during a solve, for one scenario or for eight. The value for element e in
/// lane l lies at e × width + l. One thread uses it at a time.
/// </summary>
internal sealed class Workspace(HydraulicModel model, int width)
{
    private readonly Skeleton _skeleton = model.Skeleton;
    private readonly int _deviceCount = model.Equipment.All.Length;
    private readonly Operation[] _operations = new Operation[model.Equipment.All.Length * width];
    private readonly int[] _zoneRoots = new int[model.Zones.Count * width];

    // Fields, so that the kernels reach their pointers without a copy.
    public readonly AlignedBuffer Flow = new(model.Skeleton.Edges.Length * width);
    public readonly AlignedBuffer Loss = new(model.Skeleton.Edges.Length * width);
    public readonly AlignedBuffer Gradient = new(model.Skeleton.Edges.Length * width);
    public readonly AlignedBuffer Head = new(model.Skeleton.NodeOf.Length * width);
    public readonly AlignedBuffer Demand = new(model.Skeleton.NodeOf.Length * width);
    public readonly AlignedBuffer Rise = new(model.Skeleton.NodeOf.Length * width);
    public readonly AlignedBuffer Carried = new(model.Skeleton.LinkOf.Length * width);
    public readonly AlignedBuffer Matrix = new((model.Skeleton.Elimination.Rows.Length + 1) * width);

    /// <summary>By device: how far the head that an active valve holds was from its target before the step.</summary>
    public readonly AlignedBuffer PinGap = new(model.Equipment.Links.Length * width);

    /// <summary>By lane: the sum over all edges of the gap between loss and fall in head.</summary>
    public readonly AlignedBuffer Residual = new(width);

    /// <summary>By lane: 1 while it iterates, then 0, so that its answer does not depend on its companions.</summary>
    public readonly AlignedBuffer Moving = new(width);

    public HydraulicModel Model => model;

    public int Width => width;

    /// <summary>By lane.</summary>
    public bool[] Converged { get; } = new bool[width];

    /// <summary>By lane: the device that changed last in the solve, if any did.</summary>
    public int?[] LastChanged { get; } = new int?[width];

    /// <summary>By device.</summary>
    public Span<Operation> Operations(int lane) => _operations.AsSpan(lane * _deviceCount, _deviceCount);

    public Span<int> ZoneRoots(int lane) => _zoneRoots.AsSpan(lane * model.Zones.Count, model.Zones.Count);

    /// <summary>Puts every lane into a state, leaving nothing of what was solved before.</summary>
    public void Load(HydraulicState state)
    {
        Spread(state.Flow, Flow);
        Spread(state.Head, Head);
        Spread(state.Demand, Demand);
        Spread(state.Carried, Carried);
        for (var lane = 0; lane < width; lane++)
        {
            state.Operations.CopyTo(Operations(lane));
        }
    }

    /// <summary>
    /// Takes the draws off again, and guesses the flows for draws that have grown by some factor. A lane whose next
    /// answer could then depend on its last goes back to the state instead.
    /// </summary>
    public void Reload(HydraulicState state, ReadOnlySpan<double> growths)
    {
        Spread(state.Demand, Demand);
        Spread(state.Carried, Carried);
        for (var lane = 0; lane < growths.Length; lane++)
        {
            if (!Converged[lane] || model.Equipment.CouldRemember(state.Operations, Operations(lane)))
            {
                CopyToLane(state.Flow, Flow, lane);
                CopyToLane(state.Head, Head, lane);
                state.Operations.CopyTo(Operations(lane));
            }
            else if (growths[lane] != 1)
            {
                GrowFlows(state.Flow, growths[lane], lane);
            }
        }
    }

    public void AddDraw(int lane, Draw draw)
    {
        var node = draw.Node;
        while (_skeleton.Hangs[node].Parent != Skeleton.None)
        {
            var (parent, slot) = _skeleton.Hangs[node];
            Carried[(slot * width) + lane] += draw.FlowM3s;
            node = parent;
        }

        var row = _skeleton.RowOf[node];
        if (row != Skeleton.None)
        {
            Demand[(row * width) + lane] += draw.FlowM3s;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Reading Read(int edge, int lane)
    {
        var ends = _skeleton.Edges[edge];
        return new(Flow[(edge * width) + lane], Head[(ends.From * width) + lane], Head[(ends.To * width) + lane]);
    }

    public double SlotFlow(int lane, int slot) =>
        Flow[(_skeleton.EdgeOf[slot] * width) + lane] + Carried[(slot * width) + lane];

    /// <summary>
    /// The head that the equations give a node in each lane, which means nothing where it is cut off.
    /// </summary>
    public Vector512<double> HeadsM(int node)
    {
        var lost = Vector512<double>.Zero;
        while (_skeleton.Hangs[node].Parent != Skeleton.None)
        {
            var (parent, slot) = _skeleton.Hangs[node];
            var flow = Lanes(Flow, _skeleton.EdgeOf[slot]) + Lanes(Carried, slot);
            lost += PipeLosses.OfSlot(model.Pipes, slot, flow, out _);
            node = parent;
        }

        var row = _skeleton.RowOf[node];
        return row == Skeleton.None ? Vector512.Create(double.NaN) : Lanes(Head, row) - lost;
    }

    /// <summary>The same for every node that is joined to a source, in one pass.</summary>
    public void ReadHeads(Span<Vector512<double>> byNode)
    {
        for (var row = 0; row < _skeleton.NodeOf.Length; row++)
        {
            if (row != _skeleton.Datum)
            {
                byNode[_skeleton.NodeOf[row]] = Lanes(Head, row);
            }
        }

        foreach (var node in _skeleton.Outward)
        {
            var (parent, slot) = _skeleton.Hangs[node];
            var flow = Lanes(Flow, _skeleton.EdgeOf[slot]) + Lanes(Carried, slot);
            byNode[node] = byNode[parent] - PipeLosses.OfSlot(model.Pipes, slot, flow, out _);
        }
    }

    public Vector512<double> Lanes(in AlignedBuffer buffer, int element) =>
        width == 1 ? Vector512.Create(buffer[element]) : Vector512.LoadUnsafe(ref buffer[element * width]);

    /// <summary>Does nothing where that might stop a pump known only by its power, which would stay so.</summary>
    private void GrowFlows(double[] undrawn, double growth, int lane)
    {
        foreach (var number in model.Equipment.PowerPumps)
        {
            var edge = model.Equipment.All[number].Edge;
            var flow = Flow[(edge * width) + lane];
            if (double.Lerp(undrawn[edge], flow, growth) < flow / 2)
            {
                return;
            }
        }

        var flows = Flow.Span;
        for (int edge = 0, at = lane; edge < undrawn.Length; edge++, at += width)
        {
            flows[at] = undrawn[edge] + (growth * (flows[at] - undrawn[edge]));
        }
    }

    private void CopyToLane(double[] values, AlignedBuffer lanes, int lane)
    {
        for (var element = 0; element < values.Length; element++)
        {
            lanes[(element * width) + lane] = values[element];
        }
    }

    private void Spread(double[] values, AlignedBuffer lanes)
    {
        if (width == 1)
        {
            NewtonStep<OneLane>.Spread(values, lanes);
        }
        else
        {
            NewtonStep<EightLanes>.Spread(values, lanes);
        }
    }
}

using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using HydrantDispatch.Solver.Hydraulics.Topology;
using HydrantDispatch.Solver.Networks;
using Doubles = System.Runtime.Intrinsics.Vector512<double>;

namespace HydrantDispatch.Solver.Hydraulics.Kernels;

/// <summary>Head lost in pipes, eight values at a time.</summary>
internal static unsafe class PipeLosses
{
    /// <summary>Sums loss and gradient along every edge, at the present flows.</summary>
    public static void OfEdges<T>(Skeleton skeleton, PipeTable pipes, Workspace work)
        where T : unmanaged, ILanes<T>
    {
        switch (pipes.Formula)
        {
            case FrictionFormula.HazenWilliams:
                OfEdges<T, HazenWilliams>(skeleton, pipes, work);
                break;
            case FrictionFormula.DarcyWeisbach:
                OfEdges<T, DarcyWeisbach>(skeleton, pipes, work);
                break;
            default:
                OfEdges<T, ChezyManning>(skeleton, pipes, work);
                break;
        }
    }

    public static Loss OfSlot(PipeTable pipes, int slot, double flowM3s) =>
        new(OfSlot(pipes, slot, Vector512.Create(flowM3s), out var gradient).ToScalar(), gradient.ToScalar());

    /// <summary>The loss in one slot's pipe, at eight flows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Doubles OfSlot(PipeTable pipes, int slot, Doubles flow, out Doubles gradient)
    {
        var constants = pipes.Constants.Pointer + pipes.OffsetOf(slot);
        return pipes.Formula switch
        {
            FrictionFormula.HazenWilliams => Evaluate<EightLanes, HazenWilliams>(flow, constants, out gradient),
            FrictionFormula.DarcyWeisbach => Evaluate<EightLanes, DarcyWeisbach>(flow, constants, out gradient),
            _ => Evaluate<EightLanes, ChezyManning>(flow, constants, out gradient),
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void OfEdges<T, TLaw>(Skeleton skeleton, PipeTable pipes, Workspace work)
        where T : unmanaged, ILanes<T>
        where TLaw : IFrictionLaw
    {
        var (lengths, firstSlots, rowStride) = (skeleton.PipeCounts, skeleton.FirstSlots, 8 * pipes.Stride);
        for (var edge = 0; edge < lengths.Length; edge += 8 / T.Width)
        {
            var flow = Vector512.Load(work.Flow.Pointer + (edge * T.Width));
            var gradient = Vector512.Create(Losses.LeastGradient);
            var loss = flow * gradient;
            var constants = pipes.Constants.Pointer + pipes.OffsetOf(firstSlots[edge]);
            var carried = work.Carried.Pointer + (firstSlots[edge] * T.Width);
            for (var left = lengths[edge]; left > 0; left--, constants += rowStride, carried += 8 * T.Width)
            {
                loss += Evaluate<T, TLaw>(flow + Vector512.Load(carried), constants, out var slope);
                gradient += slope;
            }

            loss.Store(work.Loss.Pointer + (edge * T.Width));
            gradient.Store(work.Gradient.Pointer + (edge * T.Width));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Doubles Evaluate<T, TLaw>(Doubles flow, double* constants, out Doubles gradient)
        where T : unmanaged, ILanes<T>
        where TLaw : IFrictionLaw
    {
        var size = Vector512.Abs(flow);
        var resistance = T.Constants(constants + PipeTable.Resistance);
        var minor = T.Constants(constants + PipeTable.MinorLoss) * size;
        var perFlow = TLaw.Evaluate<T>(size, constants, out var slope);
        gradient = Vector512.MultiplyAddEstimate(resistance, slope, minor + minor);
        return Vector512.MultiplyAddEstimate(resistance, perFlow, minor) * flow;
    }
}

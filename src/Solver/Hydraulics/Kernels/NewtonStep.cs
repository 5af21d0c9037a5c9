using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using HydrantDispatch.Solver.Hydraulics.Topology;

namespace HydrantDispatch.Solver.Hydraulics.Kernels;

/// <summary>
/// One iteration, around the <see cref="StarMesh{T}"/>. Each edge becomes a conductance, and the unknowns are the
/// changes in head.
/// </summary>
internal static unsafe class NewtonStep<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>
    /// Fills the system from the edges' losses, and totals how far each loss is from the fall in head.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Assemble(Skeleton skeleton, Workspace work)
    {
        work.Matrix.Span.Clear();
        work.Demand.Span.CopyTo(work.Rise.Span);
        T* flow = (T*)work.Flow.Pointer,
            head = (T*)work.Head.Pointer,
            matrix = (T*)work.Matrix.Pointer;
        T* loss = (T*)work.Loss.Pointer,
            gradient = (T*)work.Gradient.Pointer,
            shortfall = (T*)work.Rise.Pointer;
        T residual = default;
        foreach (ref readonly var edge in skeleton.Edges.AsSpan())
        {
            var conductance = T.Reciprocal(*gradient);
            var gap = head[edge.From] - head[edge.To] - *loss;
            var change = conductance * gap;
            var passed = *flow++ + change;
            residual += T.Abs(gap);
            matrix[edge.Entry] += conductance;
            shortfall[edge.From] += passed;
            shortfall[edge.To] -= passed;
            *gradient++ = conductance;
            *loss++ = change;
        }

        *(T*)work.Residual.Pointer = residual;
    }

    /// <summary>
    /// Moves heads and flows, in the lanes that are still iterating, and leaves each edge's change in its loss.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Apply(Skeleton skeleton, Workspace work)
    {
        T* flow = (T*)work.Flow.Pointer,
            head = (T*)work.Head.Pointer,
            rise = (T*)work.Rise.Pointer;
        T* change = (T*)work.Loss.Pointer,
            conductance = (T*)work.Gradient.Pointer;
        var moving = *(T*)work.Moving.Pointer;
        foreach (ref readonly var edge in skeleton.Edges.AsSpan())
        {
            *change = moving * (*change + (*conductance++ * (rise[edge.From] - rise[edge.To])));
            *flow = *flow + *change++;
            flow++;
        }

        for (int row = 0, count = skeleton.Datum; row < count; row++)
        {
            head[row] += moving * rise[row];
        }
    }

    /// <summary>Copies one scenario's values into every lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Spread(double[] values, AlignedBuffer lanes)
    {
        if (T.Width == 1)
        {
            values.CopyTo(lanes.Span);
            return;
        }

        var next = (Vector512<double>*)lanes.Pointer;
        foreach (var value in values)
        {
            *next++ = Vector512.Create(value);
        }
    }
}

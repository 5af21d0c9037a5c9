using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using HydrantDispatch.Solver.Hydraulics.Topology;

namespace HydrantDispatch.Solver.Hydraulics.Kernels;

/// <summary>
/// The linear algebra of one iteration. Each edge becomes a conductance, and the unknowns are the changes in
/// head. Rows are eliminated by the star-mesh transform: Cholesky's method, but with each pivot found as a
/// sum. Nothing is subtracted, so a shut valve beside a huge main loses no digits and no pivot can vanish.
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

    /// <summary>Turns each row's shortfall of water into its rise in head.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Solve(Elimination plan, Workspace work)
    {
        T* matrix = (T*)work.Matrix.Pointer,
            x = (T*)work.Rise.Pointer;
        var count = plan.Starts.Length - 1;
        fixed (
            int* starts = plan.Starts,
                rows = plan.Rows,
                allTargets = plan.Targets
        )
        {
            var targets = allTargets;
            for (var k = 0; k < count; k++)
            {
                var column = matrix + starts[k];
                var row = rows + starts[k];
                var size = starts[k + 1] - starts[k];
                var pivot = column[0];
                for (var i = 1; i < size; i++)
                {
                    pivot += column[i];
                }

                var inverse = T.Reciprocal(pivot);
                var shortfall = x[k];
                x[k] = shortfall * inverse;
                for (var i = 0; i < size; i++)
                {
                    var share = column[i] * inverse;
                    column[i] = share;
                    x[row[i]] += share * shortfall;
                    if (size <= Elimination.WidestListed)
                    {
                        for (var j = i + 1; j < size; j++)
                        {
                            matrix[*targets++] += share * column[j];
                        }
                    }
                    else if (i + 1 < size)
                    {
                        Merge(
                            share,
                            column + i + 1,
                            row + i + 1,
                            size - i - 1,
                            matrix + starts[row[i]],
                            rows + starts[row[i]]
                        );
                    }
                }
            }

            work.Rise.Span[(count * T.Width)..].Clear();
            for (var k = count - 1; k >= 0; k--)
            {
                var rise = default(T) - x[k];
                for (var i = starts[k + 1] - 1; i >= starts[k]; i--)
                {
                    rise += matrix[i] * x[rows[i]];
                }

                x[k] = rise;
            }
        }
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

    /// <summary>Adds part of a wide column to a later column, which has all of its rows and perhaps more.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Merge(T share, T* from, int* fromRows, int size, T* into, int* intoRows)
    {
        if (intoRows[size - 1] == fromRows[size - 1])
        {
            // One lane's values lie side by side, and can go eight at a time too.
            var i = 0;
            for (; T.Width == 1 && i + 8 <= size; i += 8)
            {
                (
                    Vector512.Load((double*)into + i)
                    + (Vector512.Load((double*)from + i) * Unsafe.BitCast<T, double>(share))
                ).Store((double*)into + i);
            }

            for (; i < size; i++)
            {
                into[i] += share * from[i];
            }

            return;
        }

        for (int next = 0, at = 0; next < size; next++, at++)
        {
            while (intoRows[at] != fromRows[next])
            {
                at++;
            }

            into[at] += share * from[next];
        }
    }
}

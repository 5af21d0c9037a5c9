using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using HydrantDispatch.Solver.Hydraulics.Topology;

namespace HydrantDispatch.Solver.Hydraulics.Kernels;

/// <summary>
/// Solves for the changes in head. Rows are eliminated by the star-mesh transform: Cholesky's method, but with each
/// pivot found as a sum. Nothing is subtracted, so a shut valve beside a huge main loses no digits and no pivot can
/// vanish. Each loop is a method of its own, which lets the runtime keep its pointers in registers.
/// </summary>
internal static unsafe class StarMesh<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>Turns each row's shortfall of water into its rise in head.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Solve(Elimination plan, Workspace work)
    {
        var matrix = (T*)work.Matrix.Pointer;
        var x = (T*)work.Rise.Pointer;
        var count = plan.Starts.Length - 1;
        fixed (
            int* starts = plan.Starts,
                rows = plan.Rows,
                allTargets = plan.Targets
        )
        {
            var targets = allTargets;
            var next = 0;
            foreach (var wide in plan.WideColumns)
            {
                targets = EliminateNarrow(matrix, x, starts, rows, targets, next, wide);
                EliminateWide(matrix, x, starts, rows, wide);
                next = wide + 1;
            }

            EliminateNarrow(matrix, x, starts, rows, targets, next, count);
            work.Rise.Span[(count * T.Width)..].Clear();
            SubstituteBack(matrix, x, starts, rows, count);
        }
    }

    /// <returns>The targets that are left.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int* EliminateNarrow(T* matrix, T* x, int* starts, int* rows, int* targets, int first, int end)
    {
        var entry = matrix + starts[first];
        var row = rows + starts[first];
        for (var k = first; k < end; k++)
        {
            var columnEnd = matrix + starts[k + 1];
            var inverse = InversePivot(entry, columnEnd);
            var shortfall = x[k];
            x[k] = shortfall * inverse;
            while (entry < columnEnd)
            {
                var share = *entry * inverse;
                *entry++ = share;
                x[*row++] += share * shortfall;
                for (var later = entry; later < columnEnd; later++)
                {
                    matrix[*targets++] += share * *later;
                }
            }
        }

        return targets;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void EliminateWide(T* matrix, T* x, int* starts, int* rows, int k)
    {
        var end = starts[k + 1];
        var inverse = InversePivot(matrix + starts[k], matrix + end);
        var shortfall = x[k];
        x[k] = shortfall * inverse;
        for (var at = starts[k]; at < end; at++)
        {
            var share = matrix[at] * inverse;
            matrix[at] = share;
            x[rows[at]] += share * shortfall;
            if (at + 1 < end)
            {
                var into = starts[rows[at]];
                Merge(share, matrix + at + 1, rows + at + 1, end - at - 1, matrix + into, rows + into);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T InversePivot(T* column, T* end)
    {
        var pivot = *column;
        for (var entry = column + 1; entry < end; entry++)
        {
            pivot += *entry;
        }

        return T.Reciprocal(pivot);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SubstituteBack(T* matrix, T* x, int* starts, int* rows, int count)
    {
        var entry = matrix + starts[count];
        var row = rows + starts[count];
        for (var k = count - 1; k >= 0; k--)
        {
            var column = matrix + starts[k];
            var rise = default(T) - x[k];
            while (entry > column)
            {
                rise += *--entry * x[*--row];
            }

            x[k] = rise;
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

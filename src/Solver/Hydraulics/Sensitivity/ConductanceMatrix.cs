using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using HydrantDispatch.Solver.Hydraulics.Topology;

namespace HydrantDispatch.Solver.Hydraulics.Sensitivity;

/// <summary>
/// Linear head equations, eliminated by the star-mesh transform as in a Newton step, but with the factors
/// kept so that many right-hand sides cost little more than one. The last row is the ground.
/// </summary>
internal sealed class ConductanceMatrix(Elimination plan)
{
    /// <summary>In s/m². Still water would have no resistance at all, and its flow would lose every digit.</summary>
    private const double LeastGradient = 0.01;

    private readonly double[] _entries = new double[plan.Rows.Length + 1];
    private readonly double[] _inversePivots = new double[plan.RowOf.Length];

    public static double ConductanceOf(double gradient) => 1 / Math.Max(gradient, LeastGradient);

    public void Clear() => Array.Clear(_entries);

    public void Add(int entry, double conductance) => _entries[entry] += conductance;

    /// <summary>Turns each entry into the share of its column's water that it takes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Factorise()
    {
        var (starts, rows, entries) = (plan.Starts, plan.Rows, _entries);
        for (var column = 0; column < _inversePivots.Length; column++)
        {
            var (start, end) = (starts[column], starts[column + 1]);
            var pivot = 0.0;
            for (var entry = start; entry < end; entry++)
            {
                pivot += entries[entry];
            }

            // A row that is joined to nothing keeps a head of zero.
            var inverse = _inversePivots[column] = pivot > 0 ? 1 / pivot : 0;
            for (var entry = start; entry < end; entry++)
            {
                var share = entries[entry] *= inverse;
                var target = starts[rows[entry]];
                for (var later = entry + 1; later < end; later++)
                {
                    while (rows[target] != rows[later])
                    {
                        target++;
                    }

                    entries[target] += share * entries[later];
                }
            }
        }
    }

    /// <summary>Turns the water drawn at each row into the fall in its head.</summary>
    public void Solve(double[] byRow)
    {
        var (starts, rows, entries) = (plan.Starts, plan.Rows, _entries);
        for (var column = 0; column < _inversePivots.Length; column++)
        {
            var drawn = byRow[column];
            for (var entry = starts[column]; drawn != 0 && entry < starts[column + 1]; entry++)
            {
                byRow[rows[entry]] += entries[entry] * drawn;
            }
        }

        byRow[^1] = 0;
        for (var column = _inversePivots.Length - 1; column >= 0; column--)
        {
            var fall = byRow[column] * _inversePivots[column];
            for (var entry = starts[column]; entry < starts[column + 1]; entry++)
            {
                fall += entries[entry] * byRow[rows[entry]];
            }

            byRow[column] = fall;
        }
    }

    /// <summary>The given rows, and every later one that they pass water on to, in order.</summary>
    public int[] Reach(IEnumerable<int> rows)
    {
        var isReached = new bool[_inversePivots.Length];
        var reached = new List<int>();
        foreach (var first in rows)
        {
            // A column's first row leads on to all its others.
            var row = first;
            while (row < isReached.Length && !isReached[row])
            {
                isReached[row] = true;
                reached.Add(row);
                row = plan.Starts[row] < plan.Starts[row + 1] ? plan.Rows[plan.Starts[row]] : isReached.Length;
            }
        }

        reached.Sort();
        return [.. reached];
    }

    /// <summary>
    /// <see cref="Solve(double[])"/> for eight draws at once, at the cost of only the rows that are wanted.
    /// </summary>
    /// <param name="reach">The <see cref="Reach"/> of the rows that draw, and of those that will be read.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(Span<Vector512<double>> byRow, int[] reach)
    {
        var (starts, rows, entries) = (plan.Starts, plan.Rows, _entries);
        foreach (var column in reach)
        {
            var drawn = byRow[column];
            for (int entry = starts[column], end = starts[column + 1]; entry < end; entry++)
            {
                byRow[rows[entry]] += drawn * entries[entry];
            }
        }

        byRow[_inversePivots.Length] = Vector512<double>.Zero;
        for (var place = reach.Length - 1; place >= 0; place--)
        {
            var column = reach[place];
            var fall = byRow[column] * _inversePivots[column];
            for (var entry = starts[column + 1] - 1; entry >= starts[column]; entry--)
            {
                fall += byRow[rows[entry]] * entries[entry];
            }

            byRow[column] = fall;
        }
    }
}

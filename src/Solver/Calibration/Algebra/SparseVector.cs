namespace HydrantDispatch.Solver.Calibration.Algebra;

/// <summary>The entries of a vector that are not zero, by rising index. Immutable.</summary>
internal sealed class SparseVector(int[] indices, double[] values)
{
    public static SparseVector Empty { get; } = new([], []);

    public int[] Indices => indices;

    public double[] Values => values;

    public int Count => indices.Length;

    public static SparseVector Of(IEnumerable<(int Index, double Value)> entries)
    {
        var sorted = entries.OrderBy(entry => entry.Index).ToArray();
        return new([.. sorted.Select(entry => entry.Index)], [.. sorted.Select(entry => entry.Value)]);
    }

    /// <summary>Takes the entries that are larger than <paramref name="least"/>, and leaves all zero.</summary>
    public static SparseVector Drain(double[] dense, double least = 0)
    {
        var (indices, values) = (new List<int>(), new List<double>());
        for (var index = 0; index < dense.Length; index++)
        {
            if (Math.Abs(dense[index]) > least)
            {
                indices.Add(index);
                values.Add(dense[index]);
            }
        }

        Array.Clear(dense);
        return new([.. indices], [.. values]);
    }

    /// <summary>The columns of the matrix that has these rows.</summary>
    public static SparseVector[] Transpose(IReadOnlyList<SparseVector> rows, int width)
    {
        var counts = new int[width];
        foreach (var column in rows.SelectMany(row => row.Indices))
        {
            counts[column]++;
        }

        var columns = Array.ConvertAll(counts, count => count == 0 ? Empty : new(new int[count], new double[count]));
        Array.Clear(counts);
        foreach (var (number, row) in rows.Index())
        {
            for (var entry = 0; entry < row.Count; entry++)
            {
                var column = columns[row.Indices[entry]];
                var next = counts[row.Indices[entry]]++;
                (column.Indices[next], column.Values[next]) = (number, row.Values[entry]);
            }
        }

        return columns;
    }

    public double Dot(double[] dense)
    {
        var sum = 0.0;
        for (var entry = 0; entry < indices.Length; entry++)
        {
            sum += values[entry] * dense[indices[entry]];
        }

        return sum;
    }

    public void AddTo(Span<double> dense, double factor)
    {
        for (var entry = 0; entry < indices.Length; entry++)
        {
            dense[indices[entry]] += factor * values[entry];
        }
    }

    /// <summary>The cosine of the angle between two vectors: 1 where one is a multiple of the other.</summary>
    public double Likeness(SparseVector other)
    {
        var product = 0.0;
        for (var entry = 0; entry < indices.Length; entry++)
        {
            var match = Array.BinarySearch(other.Indices, indices[entry]);
            product += match >= 0 ? values[entry] * other.Values[match] : 0;
        }

        var sizes = Math.Sqrt(values.Sum(value => value * value) * other.Values.Sum(value => value * value));
        return sizes > 0 ? product / sizes : 0;
    }
}

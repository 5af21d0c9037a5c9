using System.Numerics.Tensors;

namespace HydrantDispatch.Solver.Calibration.Algebra;

/// <summary>A dense symmetric matrix, of which the lower triangle is stored row by row.</summary>
internal sealed class SymmetricMatrix(int size)
{
    private readonly double[][] _rows = [.. Enumerable.Range(1, size).Select(length => new double[length])];

    public ref double this[int row, int column] => ref _rows[Math.Max(row, column)][Math.Min(row, column)];

    public double[] Column(int column)
    {
        var values = new double[size];
        _rows[column].CopyTo(values, 0);
        for (var row = column + 1; row < size; row++)
        {
            values[row] = _rows[row][column];
        }

        return values;
    }

    /// <summary>Adds factor × v vᵀ.</summary>
    public void AddSquare(double[] vector, double factor)
    {
        for (var row = 0; row < size; row++)
        {
            TensorPrimitives.MultiplyAdd(vector.AsSpan(0, row + 1), factor * vector[row], _rows[row], _rows[row]);
        }
    }

    /// <inheritdoc cref="AddSquare(double[], double)"/>
    public void AddSquare(SparseVector vector, double factor)
    {
        if (IsCrowded(vector))
        {
            AddSquare(Dense(vector), factor);
            return;
        }

        var (indices, values) = (vector.Indices, vector.Values);
        for (var entry = 0; entry < indices.Length; entry++)
        {
            var (row, scaled) = (_rows[indices[entry]], factor * values[entry]);
            for (var earlier = 0; earlier <= entry; earlier++)
            {
                row[indices[earlier]] += scaled * values[earlier];
            }
        }
    }

    public double[] Times(double[] vector)
    {
        var product = new double[size];
        for (var row = 0; row < size; row++)
        {
            var above = product.AsSpan(0, row);
            TensorPrimitives.MultiplyAdd(_rows[row].AsSpan(0, row), vector[row], above, above);
            product[row] = TensorPrimitives.Dot<double>(_rows[row], vector.AsSpan(0, row + 1));
        }

        return product;
    }

    /// <summary>vᵀ M v.</summary>
    public double Weigh(double[] vector)
    {
        var sum = 0.0;
        for (var row = 0; row < size; row++)
        {
            var upToDiagonal =
                vector[row] == 0 ? 0 : TensorPrimitives.Dot<double>(_rows[row], vector.AsSpan(0, row + 1));
            sum += vector[row] * ((2 * upToDiagonal) - (_rows[row][row] * vector[row]));
        }

        return sum;
    }

    /// <inheritdoc cref="Weigh(double[])"/>
    public double Weigh(SparseVector vector)
    {
        if (IsCrowded(vector))
        {
            return Weigh(Dense(vector));
        }

        var (indices, values) = (vector.Indices, vector.Values);
        var sum = 0.0;
        for (var entry = 0; entry < indices.Length; entry++)
        {
            var row = _rows[indices[entry]];
            var beforeDiagonal = 0.0;
            for (var earlier = 0; earlier < entry; earlier++)
            {
                beforeDiagonal += row[indices[earlier]] * values[earlier];
            }

            sum += values[entry] * ((2 * beforeDiagonal) + (row[indices[entry]] * values[entry]));
        }

        return sum;
    }

    /// <summary>In place, by the sweep operator. The matrix must be positive definite.</summary>
    public void Invert(CancellationToken cancellation)
    {
        for (var swept = 0; swept < size; swept++)
        {
            cancellation.ThrowIfCancellationRequested();
            var column = Column(swept);
            var inverse = 1 / column[swept];
            AddSquare(column, -inverse);
            for (var row = 0; row < size; row++)
            {
                this[row, swept] = row == swept ? -inverse : column[row] * inverse;
            }
        }

        Array.ForEach(_rows, row => TensorPrimitives.Negate<double>(row, row));
    }

    /// <summary>Whether vector instructions over all entries beat visiting those that are not zero.</summary>
    private bool IsCrowded(SparseVector vector) => vector.Count > size / 2;

    private double[] Dense(SparseVector vector)
    {
        var dense = new double[size];
        vector.AddTo(dense, 1);
        return dense;
    }
}

namespace HydrantDispatch.Solver.Selection;

/// <summary>
/// Pairs trucks with sources for the least total cost, exactly: the Hungarian method in its
/// shortest-augmenting-path form, which takes time in proportion to trucks × sources × the fewer of the two.
/// </summary>
public static class TruckMatching
{
    private const int Nobody = -1;

    /// <returns>For each truck its source, or null. As many pairs are made as can be.</returns>
    public static int?[] Match(int trucks, int sources, Func<int, int, double> cost)
    {
        if (trucks > sources)
        {
            var sourceAt = new Assignment(sources, trucks, (source, truck) => cost(truck, source)).Solve();
            return Array.ConvertAll(sourceAt, source => source == Nobody ? null : (int?)source);
        }

        var truckAt = new Assignment(trucks, sources, cost).Solve();
        return [.. Enumerable.Range(0, trucks).Select(truck => (int?)Array.IndexOf(truckAt, truck))];
    }

    /// <summary>
    /// Gives every row a column of its own. One extra column, the last, holds the row that is being placed.
    /// </summary>
    private sealed class Assignment(int rows, int columns, Func<int, int, double> cost)
    {
        private readonly int[] _rowAt = [.. Enumerable.Repeat(Nobody, columns + 1)];
        private readonly double[] _rowPrice = new double[rows];
        private readonly double[] _columnPrice = new double[columns + 1];

        // The tree of cheapest moves for the row that is being placed.
        private readonly double[] _slack = new double[columns + 1];
        private readonly bool[] _reached = new bool[columns + 1];
        private readonly int[] _cameFrom = new int[columns];

        /// <returns>Each column's row.</returns>
        public int[] Solve()
        {
            for (var row = 0; row < rows; row++)
            {
                Place(row);
            }

            return _rowAt[..columns];
        }

        /// <summary>
        /// Grows the tree until it reaches a free column, and then moves each row along the way there.
        /// </summary>
        private void Place(int row)
        {
            Array.Fill(_slack, double.PositiveInfinity);
            Array.Clear(_reached);
            _rowAt[columns] = row;

            var column = columns;
            while (_rowAt[column] != Nobody)
            {
                column = CheapestMoveFrom(column);
                ShiftPrices(_slack[column]);
            }

            while (column != columns)
            {
                _rowAt[column] = _rowAt[_cameFrom[column]];
                column = _cameFrom[column];
            }
        }

        private int CheapestMoveFrom(int column)
        {
            _reached[column] = true;
            var moving = _rowAt[column];
            var cheapest = columns;
            foreach (var other in Enumerable.Range(0, columns).Where(other => !_reached[other]))
            {
                var extra = cost(moving, other) - _rowPrice[moving] - _columnPrice[other];
                if (extra < _slack[other])
                {
                    _slack[other] = extra;
                    _cameFrom[other] = column;
                }

                if (_slack[other] < _slack[cheapest])
                {
                    cheapest = other;
                }
            }

            return cheapest;
        }

        /// <summary>Keeps every move within the tree free.</summary>
        private void ShiftPrices(double shift)
        {
            for (var column = 0; column <= columns; column++)
            {
                if (_reached[column])
                {
                    _rowPrice[_rowAt[column]] += shift;
                    _columnPrice[column] -= shift;
                }
                else
                {
                    _slack[column] -= shift;
                }
            }
        }
    }
}

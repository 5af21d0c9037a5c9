namespace HydrantDispatch.Solver.Selection;

/// <summary>
/// Pairs trucks with sources for the least total distance, exactly: the Hungarian method in its
/// shortest-augmenting-path form, which takes time in proportion to trucks × sources × the fewer of the two.
/// </summary>
public static class TruckMatching
{
    /// <returns>For each truck its source, or null. As many pairs are made as can be.</returns>
    public static int?[] Match(int trucks, int sources, Func<int, int, double> distance)
    {
        var sourceOf = new int?[trucks];
        if (trucks <= sources)
        {
            foreach (var (source, truck) in Assign(trucks, sources, distance).Index().Where(pair => pair.Item >= 0))
            {
                sourceOf[truck] = source;
            }
        }
        else
        {
            foreach (
                var (truck, source) in Assign(sources, trucks, (source, truck) => distance(truck, source))
                    .Index()
                    .Where(pair => pair.Item >= 0)
            )
            {
                sourceOf[truck] = source;
            }
        }

        return sourceOf;
    }

    /// <summary>Gives every row a column of its own. Returns each column's row, or -1.</summary>
    private static int[] Assign(int rows, int columns, Func<int, int, double> cost)
    {
        // One extra column holds the row that is being placed.
        var start = columns;
        int[] rowOf = [.. Enumerable.Repeat(-1, columns + 1)];
        var (rowPrice, columnPrice) = (new double[rows], new double[columns + 1]);

        for (var row = 0; row < rows; row++)
        {
            double[] slack = [.. Enumerable.Repeat(double.PositiveInfinity, columns + 1)];
            var (cameFrom, reached) = (new int[columns], new bool[columns + 1]);
            var column = start;
            rowOf[start] = row;

            // Grow a tree of cheapest moves, shifting prices to keep it level, until it reaches a free column.
            while (rowOf[column] >= 0)
            {
                reached[column] = true;
                var (moving, cheapest) = (rowOf[column], start);
                foreach (var other in Enumerable.Range(0, columns).Where(other => !reached[other]))
                {
                    if (
                        cost(moving, other) - rowPrice[moving] - columnPrice[other] is var extra
                        && extra < slack[other]
                    )
                    {
                        (slack[other], cameFrom[other]) = (extra, column);
                    }

                    cheapest = slack[other] < slack[cheapest] ? other : cheapest;
                }

                var shift = slack[cheapest];
                for (var other = 0; other <= columns; other++)
                {
                    if (reached[other])
                    {
                        rowPrice[rowOf[other]] += shift;
                        columnPrice[other] -= shift;
                    }
                    else
                    {
                        slack[other] -= shift;
                    }
                }

                column = cheapest;
            }

            for (; column != start; column = cameFrom[column])
            {
                rowOf[column] = rowOf[cameFrom[column]];
            }
        }

        return rowOf[..columns];
    }
}

namespace HydrantDispatch.Samples.Geography;

/// <summary>
/// Finds items near a place, by keeping them in square cells. Unlike a packed tree, it can grow between searches.
/// </summary>
internal sealed class SpotIndex<T>(double cellM)
    where T : class
{
    private readonly Dictionary<int, List<(Spot At, T Item)>> cells = [];

    public void Add(Spot at, T item)
    {
        var key = Key(Cell(at.X), Cell(at.Y));
        if (!cells.TryGetValue(key, out var cell))
        {
            cell = [];
            cells[key] = cell;
        }

        cell.Add((at, item));
    }

    public T? Nearest(Spot at, double withinM, Func<T, bool>? wanted = null)
    {
        T? nearest = null;
        var reach = withinM;
        for (var x = Cell(at.X - withinM); x <= Cell(at.X + withinM); x++)
        {
            for (var y = Cell(at.Y - withinM); y <= Cell(at.Y + withinM); y++)
            {
                if (!cells.TryGetValue(Key(x, y), out var cell))
                {
                    continue;
                }

                foreach (var (spot, item) in cell)
                {
                    var distance = spot.DistanceTo(at);
                    if (distance < reach && (wanted is null || wanted(item)))
                    {
                        nearest = item;
                        reach = distance;
                    }
                }
            }
        }

        return nearest;
    }

    private static int Key(int x, int y) => (x << 16) + y;

    private int Cell(double metres) => (int)Math.Floor(metres / cellM);
}

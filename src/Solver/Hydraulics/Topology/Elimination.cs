namespace HydrantDispatch.Solver.Hydraulics.Topology;

/// <summary>
/// Where every conductance of the head equations lives and where eliminating it sends its share, worked out
/// once. Column k joins row k to later rows. All fixed heads count as one last row, the ground.
/// </summary>
internal sealed class Elimination
{
    /// <summary>A wider column's targets, which grow with its square, are searched for instead of listed.</summary>
    private const int WidestListed = 24;

    private const int NeighbourhoodSize = 400;

    /// <param name="count">Vertices from this number up are the ground.</param>
    public Elimination(int count, IEnumerable<(int A, int B)> joins)
    {
        var (graph, grounded) = GraphOf(count, joins);
        var order = ByNeighbourhood(MinimumDegree.Eliminate(graph));
        RowOf = new int[count];
        for (var row = 0; row < count; row++)
        {
            RowOf[order[row].Vertex] = row;
        }

        var rows = new List<int>();
        Starts = new int[count + 1];
        for (var row = 0; row < count; row++)
        {
            var (vertex, neighbours) = order[row];
            rows.AddRange(neighbours.Select(neighbour => RowOf[neighbour]).Order());
            if (grounded[vertex])
            {
                rows.Add(count);
                Array.ForEach(neighbours, neighbour => grounded[neighbour] = true);
            }

            Starts[row + 1] = rows.Count;
        }

        Rows = [.. rows];
        Targets = [.. ListTargets()];
        WideColumns = [.. Enumerable.Range(0, count).Where(IsWide)];
    }

    public int[] RowOf { get; }

    /// <summary>Each column's first entry, and then the number of entries.</summary>
    public int[] Starts { get; }

    /// <summary>Each entry's row, rising within a column.</summary>
    public int[] Rows { get; }

    /// <summary>For each pair of entries of each narrow column in turn, the entry that joins their rows.</summary>
    public int[] Targets { get; }

    /// <summary>The others, rising.</summary>
    public int[] WideColumns { get; }

    /// <summary>
    /// The entry joining two rows. Where they are the same, or both fixed, it is a spare one past the end.
    /// </summary>
    public int EntryOf(int a, int b)
    {
        var column = Math.Min(a, b);
        var row = Math.Min(Math.Max(a, b), RowOf.Length);
        return column >= row
            ? Rows.Length
            : Array.BinarySearch(Rows, Starts[column], Starts[column + 1] - Starts[column], row);
    }

    /// <summary>By vertex: its neighbours without repeats, and whether it is joined to the ground.</summary>
    private static (List<int>[] Graph, bool[] Grounded) GraphOf(int count, IEnumerable<(int A, int B)> joins)
    {
        var graph = new List<int>[count];
        var grounded = new bool[count];
        for (var vertex = 0; vertex < count; vertex++)
        {
            graph[vertex] = [];
        }

        foreach (var (a, b) in joins)
        {
            var low = Math.Min(a, b);
            var high = Math.Max(a, b);
            if (low < count && high >= count)
            {
                grounded[low] = true;
            }
            else if (high < count && low != high && !graph[high].Contains(low))
            {
                graph[low].Add(high);
                graph[high].Add(low);
            }
        }

        return (graph, grounded);
    }

    /// <summary>
    /// The same eliminations, one neighbourhood at a time, so that a large town's are done within the processor's
    /// cache. A neighbourhood is a small subtree of the elimination tree.
    /// </summary>
    private static List<(int Vertex, int[] Neighbours)> ByNeighbourhood(List<(int Vertex, int[] Neighbours)> order)
    {
        var parents = ParentTurns(order);
        var sizes = new int[order.Count];
        foreach (var (turn, parent) in parents.Index())
        {
            sizes[turn]++;
            if (parent >= 0)
            {
                sizes[parent] += sizes[turn];
            }
        }

        // Each subtree takes a range of places, with its root last. Within a neighbourhood all share one place, and so
        // keep their order.
        var places = new int[order.Count];
        var nextFree = new int[order.Count];
        var nextRoot = 0;
        for (var turn = order.Count - 1; turn >= 0; turn--)
        {
            var parent = parents[turn];
            ref var free = ref parent >= 0 ? ref nextFree[parent] : ref nextRoot;
            nextFree[turn] = free;
            free += sizes[turn];
            var sharesPlace = parent >= 0 && sizes[parent] <= NeighbourhoodSize;
            places[turn] = sharesPlace ? places[parent] : free;
        }

        return [.. order.Index().OrderBy(step => places[step.Index]).Select(step => step.Item)];
    }

    /// <summary>The elimination tree. By turn: the first turn that takes one of its neighbours, or -1.</summary>
    private static int[] ParentTurns(List<(int Vertex, int[] Neighbours)> order)
    {
        var turnOf = new int[order.Count];
        foreach (var (turn, (vertex, _)) in order.Index())
        {
            turnOf[vertex] = turn;
        }

        int FirstTurn(int[] vertices) => vertices.Length > 0 ? vertices.Min(vertex => turnOf[vertex]) : -1;

        return [.. order.Select(step => FirstTurn(step.Neighbours))];
    }

    private bool IsWide(int column) => Starts[column + 1] - Starts[column] > WidestListed;

    private IEnumerable<int> ListTargets()
    {
        foreach (var column in Enumerable.Range(0, RowOf.Length).Where(column => !IsWide(column)))
        {
            var (start, end) = (Starts[column], Starts[column + 1]);
            for (var i = start; i < end; i++)
            {
                for (var j = i + 1; j < end; j++)
                {
                    yield return EntryOf(Rows[i], Rows[j]);
                }
            }
        }
    }
}

namespace HydrantDispatch.Solver.Hydraulics.Topology;

/// <summary>
/// Orders a graph for elimination by always taking a vertex with the fewest neighbours (Tinney and Walker,
/// 1967), together with those that it leaves with no neighbour of their own. Ties go to the vertex that has
/// waited longest, which keeps consecutive eliminations independent for the processor to overlap.
/// </summary>
internal static class MinimumDegree
{
    /// <param name="graph">Each vertex's neighbours, without repeats. Used up.</param>
    /// <returns>The vertices in order, each with its neighbours at the moment of its elimination.</returns>
    public static List<(int Vertex, int[] Neighbours)> Eliminate(List<int>[] graph)
    {
        var order = new List<(int, int[])>(graph.Length);
        var queue = new PriorityQueue<int, long>(graph.Length);
        var keys = new long[graph.Length];
        var markedBy = new int[graph.Length];
        var clock = 0;

        // The key orders by degree and then by age. An entry whose key is no longer its vertex's is out of date.
        void Enqueue(int vertex)
        {
            clock++;
            keys[vertex] = ((long)graph[vertex].Count << 32) + clock;
            queue.Enqueue(vertex, keys[vertex]);
        }

        for (var vertex = 0; vertex < graph.Length; vertex++)
        {
            Enqueue(vertex);
        }

        while (queue.TryDequeue(out var pivot, out var key))
        {
            if (key != keys[pivot])
            {
                continue;
            }

            // The pivot's neighbours become a clique. Each first keeps only its neighbours outside it.
            var clique = graph[pivot];
            markedBy[pivot] = pivot + 1;
            clique.ForEach(member => markedBy[member] = pivot + 1);
            Predicate<int> inClique = vertex => markedBy[vertex] == pivot + 1;
            clique.ForEach(member => graph[member].RemoveAll(inClique));

            int[] absorbed = [pivot, .. clique.Where(member => graph[member].Count == 0)];
            int[] remaining = [.. clique.Where(member => graph[member].Count > 0)];
            for (var i = 0; i < absorbed.Length; i++)
            {
                order.Add((absorbed[i], [.. absorbed.AsSpan(i + 1), .. remaining]));
                keys[absorbed[i]] = -1;
                graph[absorbed[i]] = [];
            }

            for (var i = 0; i < remaining.Length; i++)
            {
                graph[remaining[i]].AddRange(remaining.AsSpan(0, i));
                graph[remaining[i]].AddRange(remaining.AsSpan(i + 1));
                Enqueue(remaining[i]);
            }
        }

        return order;
    }
}

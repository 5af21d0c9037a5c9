namespace HydrantDispatch.Samples.Streets;

internal static class Routes
{
    /// <summary>
    /// Dijkstra's search: each corner in order of cost from the nearest start, with the street by which it is
    /// reached. <paramref name="cost"/> prices a street from one of its ends, and is null where it is barred.
    /// </summary>
    public static IEnumerable<(Corner Corner, Street? Via)> From(
        IEnumerable<Corner> starts,
        Func<Street, Corner, double?> cost
    )
    {
        var reached = new HashSet<Corner>();
        var frontier = new PriorityQueue<(Corner Corner, Street? Via), double>(
            starts.Select(start => ((start, (Street?)null), 0.0))
        );
        while (frontier.TryDequeue(out var step, out var total))
        {
            if (!reached.Add(step.Corner))
            {
                continue;
            }

            yield return step;
            foreach (var street in step.Corner.Streets)
            {
                if (!reached.Contains(street.Beyond(step.Corner)) && cost(street, step.Corner) is { } more)
                {
                    frontier.Enqueue((street.Beyond(step.Corner), street), total + more);
                }
            }
        }
    }
}

using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Worker.Catalog.Networks;

/// <summary>Pipes as the model's map draws them.</summary>
internal static class PipePaths
{
    /// <summary>From the start node through the bends to the end node; null where an end has no coordinates.</summary>
    public static MapPoint[]? PathOf(this Network network, Link link) =>
        (network.Nodes[link.From].Position, network.Nodes[link.To].Position) is ({ } start, { } end)
            ? [start, .. link.Vertices, end]
            : null;

    public static MapPoint At(this MapPoint[] path, double fraction)
    {
        var steps = path.Zip(path.Skip(1), (from, to) => (From: from, To: to, Length: from.DistanceTo(to))).ToList();
        var ahead = fraction * steps.Sum(step => step.Length);
        foreach (var (from, to, length) in steps)
        {
            if (ahead < length)
            {
                var share = ahead / length;
                return new MapPoint(double.Lerp(from.X, to.X, share), double.Lerp(from.Y, to.Y, share));
            }

            ahead -= length;
        }

        return path[^1];
    }
}

using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Networks;

namespace HydrantDispatch.Tests.Solver;

/// <summary>
/// The hand method of 1936, for pipes fed by one reservoir. It shares no code with the product's solver.
/// </summary>
internal static class HardyCross
{
    /// <summary>Hazen-Williams and minor losses in feet, as EPANET's manual prints them.</summary>
    public static double LossM(Pipe pipe, double flowM3s)
    {
        var (q, d) = (flowM3s / Math.Pow(0.3048, 3), pipe.DiameterM / 0.3048);
        var friction =
            4.727 * (pipe.LengthM / 0.3048) * Math.Pow(Math.Abs(q) / pipe.Roughness, 1.852) / Math.Pow(d, 4.871);
        return 0.3048 * Math.Sign(q) * (friction + (0.02517 * pipe.MinorLoss * q * q / Math.Pow(d, 4)));
    }

    public static double[] Demands(Network network, IEnumerable<Draw> draws) =>
        [
            .. network.Nodes.Select(
                (node, index) =>
                    ((node as Junction)?.Demands.Sum(demand => demand.BaseM3s) ?? 0)
                    + draws.Where(draw => draw.Node == index).Sum(draw => draw.FlowLpm / 60_000)
            ),
        ];

    public static double[] Heads(Network network, IEnumerable<Draw> draws)
    {
        Pipe[] pipes = [.. network.Links.Cast<Pipe>()];
        var source = network.Node("R");

        // The way from the source to each node along a spanning tree, with each pipe's direction.
        var ways = new Dictionary<int, (int Pipe, int Sign)[]> { [source] = [] };
        var queue = new Queue<int>([source]);
        while (queue.TryDequeue(out var node))
        {
            foreach (var (index, pipe) in pipes.Index().Where(pipe => pipe.Item.From == node || pipe.Item.To == node))
            {
                var next = pipe.From + pipe.To - node;
                if (ways.TryAdd(next, [.. ways[node], (index, pipe.From == node ? 1 : -1)]))
                {
                    queue.Enqueue(next);
                }
            }
        }

        var flows = new double[pipes.Length];
        foreach (var (node, demand) in Demands(network, draws).Index())
        {
            Array.ForEach(ways[node], step => flows[step.Pipe] += step.Sign * demand);
        }

        var inTree = ways.Values.SelectMany(way => way).Select(step => step.Pipe).ToHashSet();
        (int Pipe, int Sign)[][] loops =
        [
            .. from pipe in pipes.Index()
            where !inTree.Contains(pipe.Index)
            let outward = ways[pipe.Item.From]
            let back = ways[pipe.Item.To]
            select outward
                .Except(back)
                .Append((pipe.Index, 1))
                .Concat(back.Except(outward).Select(step => (step.Pipe, -step.Sign)))
                .ToArray(),
        ];

        double Fall((int Pipe, int Sign)[] steps) =>
            steps.Sum(step => step.Sign * LossM(pipes[step.Pipe], flows[step.Pipe]));
        double Slope(int pipe) => 2 * LossM(pipes[pipe], Math.Abs(flows[pipe]) + 1e-7) / (Math.Abs(flows[pipe]) + 1e-7);

        for (var sweep = 0; loops.Any(loop => Math.Abs(Fall(loop)) > 1e-6); sweep++)
        {
            Assert.True(sweep < 100_000, "Hardy Cross did not converge");
            foreach (var loop in loops)
            {
                var correction = Math.Clamp(-Fall(loop) / loop.Sum(step => Slope(step.Pipe)), -0.01, 0.01);
                Array.ForEach(loop, step => flows[step.Pipe] += step.Sign * correction);
            }
        }

        return [.. network.Nodes.Select((_, node) => network.Nodes[source].ElevationM - Fall(ways[node]))];
    }
}

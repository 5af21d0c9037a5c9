using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Networks;
using HydrantDispatch.Worker.Catalog.Networks;
using HydrantDispatch.Worker.Catalog.Networks.Import;
using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Files;
using Npgsql;

namespace HydrantDispatch.Worker.Catalog.Buildings;

/// <summary>What the main has where a service line leaves it.</summary>
/// <param name="Origin">Where the figure comes from, in words.</param>
internal sealed record MainPressure(double PressureM, string Origin)
{
    public static MainPressure AtJunction(Network network, string id, double flowLpm, CancellationToken cancellation)
    {
        var (node, junction) = network.Nodes.Index().FirstOrDefault(one => one.Item.Id == id);
        return junction is Junction
            ? Lowest(network, node, $"at junction {id}", flowLpm, cancellation)
            : throw new UserException($"--node: the model has no junction {Words.Quote(id)}");
    }

    /// <param name="name">The only network that may be meant; null for any.</param>
    public static async Task<MainPressure> NearAsync(
        NpgsqlConnection connection,
        string? name,
        MapPoint place,
        double flowLpm,
        CancellationToken cancellation
    )
    {
        var map = LinkMap.InDegrees(await DrawnLink.LoadAsync(connection, name, cancellation));
        var (main, distanceM, fraction, _) = BuildingTaps.NearestMain(map, place)
            ?? throw new UserException(
                $"--at: no stored main lies within {BuildingTaps.ReachM} m of {place.Describe()}"
            );

        var network = await ModelInUse.ReadAsync(connection, main.Network, cancellation);
        var pipe = network.Links.Index().First(link => link.Item.Id == main.Id).Index;
        var (tapped, junctions) = network.Tap([new PipePoint(pipe, fraction)]);
        var where = $"on pipe {main.Id} of network '{main.Network}', {distanceM:0} m away";
        return Lowest(tapped, junctions[0], where, flowLpm, cancellation);
    }

    /// <summary>At the worst hour of the model's heaviest day, with the line's own flow drawn.</summary>
    private static MainPressure Lowest(
        Network network,
        int node,
        string where,
        double flowLpm,
        CancellationToken cancellation
    )
    {
        var day = DayRun.Simulate(new HydraulicModel(network), cancellation);
        var solver = new WhatIfSolver(day.Model);
        MainPressure At(HydraulicState hour)
        {
            var time = TimeOption.Format(hour.TimeS);
            var drawn = solver.Settle(hour, [new Draw(node, flowLpm)]);
            return drawn.Converged && drawn.PressureM(node) is { } pressureM
                ? new MainPressure(Math.Max(pressureM, 0), $"{where}, at the model's worst hour, {time}")
                : throw new UserException($"at {time} the model does not balance, or has no water {where}");
        }

        return day.Hours.Select(At).MinBy(main => main.PressureM)!;
    }
}

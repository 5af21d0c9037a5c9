using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Rating;
using HydrantDispatch.Worker.Catalog;
using HydrantDispatch.Worker.Catalog.Networks;
using HydrantDispatch.Worker.Catalog.WaterSources;
using HydrantDispatch.Worker.Platform.Database;
using HydrantDispatch.Worker.Platform.Http;
using Npgsql;

namespace HydrantDispatch.Worker.Host.Web;

/// <param name="PressureM">Null where the hydrant is cut off, or the network does not balance.</param>
internal sealed record SupplyPoint(double FlowLpm, double? PressureM);

/// <summary>A hydrant's pressure as its flow rises, under today's outages but otherwise as the nightly run rates it.</summary>
/// <param name="FlowLpm">The policy's.</param>
internal sealed record SupplyCurve(
    double ThresholdM,
    double FlowLpm,
    long ModelTimeS,
    IReadOnlyList<SupplyPoint> Points
)
{
    private const int Steps = 20;

    public static async Task<SupplyCurve> SolveAsync(
        Source source,
        NpgsqlDataSource database,
        NetworkCache cache,
        Policies policies,
        CancellationToken cancellation
    )
    {
        var network = source.Network
            ?? throw ProblemException.NotFound($"The source '{source.Id}' taps no modelled pipe.");
        await using var connection = await database.OpenConnectionAsync(cancellation);
        var policy = policies.For(
            await connection.FindAsync<string>(
                "SELECT district_at(ST_SetSRID(ST_Point(@Lon, @Lat), 4326))",
                source.Location,
                cancellation
            )
        );
        using var networks = new NetworkView(
            await NetworkStamp.ListAsync(connection, cancellation),
            cache,
            clock: null
        );
        await networks.WhenLoaded([network]).WaitAsync(cancellation);
        if (networks.DrawAt(network, source.Id, policy.FlowLpm, policy.ThresholdM) is not { Mains: { } mains } fireDraw)
        {
            throw ProblemException.Unavailable($"The model of network '{network}' is not loaded.");
        }

        // Far enough to show both the policy's flow and where the curve meets the threshold, in round steps.
        var reachLpm = 1.1 * Math.Max(Capacity.Of(mains, [fireDraw], cancellation)[0].AvailableFlowLpm, policy.FlowLpm);
        var stepLpm = 10 * Math.Ceiling(reachLpm / Steps / 10);
        Draw[] draws = [.. Enumerable.Range(0, Steps + 1).Select(step => new Draw(fireDraw.Node, step * stepLpm))];
        var points = draws.Zip(Capacity.PressuresAlone(mains, draws, cancellation), (draw, pressure) =>
            new SupplyPoint(draw.FlowLpm, pressure is { } metres ? Math.Round(metres, 2) : null)
        );
        return new SupplyCurve(policy.ThresholdM, policy.FlowLpm, mains.State.TimeS, [.. points]);
    }
}

using HydrantDispatch.Solver.Hydraulics;
using HydrantDispatch.Solver.Rating;
using HydrantDispatch.Solver.Selection;
using HydrantDispatch.Worker.Catalog;
using HydrantDispatch.Worker.Catalog.Networks;
using HydrantDispatch.Worker.Catalog.WaterSources;
using HydrantDispatch.Worker.Platform.Database;
using HydrantDispatch.Worker.Platform.Http;
using Npgsql;

namespace HydrantDispatch.Worker.Host.Web;

/// <param name="PressureM">Null where the hydrant is cut off, or the network does not balance.</param>
internal sealed record SupplyPoint(double FlowLpm, double? PressureM);

/// <summary>
/// A hydrant's pressure as its flow rises, under today's outages but otherwise as the nightly run rates it.
/// </summary>
/// <param name="FlowLpm">The policy's.</param>
/// <param name="CutOff">No open main leads from it to a supply.</param>
internal sealed record SupplyCurve(
    double ThresholdM,
    double FlowLpm,
    long ModelTimeS,
    IReadOnlyList<SupplyPoint> Points,
    double AvailableFlowLpm,
    bool CutOff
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
        var district = await connection.FindAsync<string>(
            "SELECT district_at(ST_SetSRID(ST_Point(@Lon, @Lat), 4326))",
            source.Location,
            cancellation
        );

        var stamps = await NetworkStamp.ListAsync(connection, cancellation);
        var tapped = stamps.Where(stamp => stamp.Name == network);
        var peak = new SupplyMoment(DateTimeOffset.UtcNow, AtPeak: true);
        using var view = await NetworkView.OpenAsync(cache, tapped, peak, Timeout.InfiniteTimeSpan, cancellation);
        return view.DrawAt(network, source.Id, policies.For(district)) is { } hydrant
            ? Trace(hydrant, cancellation)
            : throw ProblemException.Unavailable($"The model of network '{network}' is not loaded.");
    }

    /// <summary>
    /// Far enough to show both the policy's flow and where the curve meets the threshold, in round steps.
    /// </summary>
    private static SupplyCurve Trace(FireDraw hydrant, CancellationToken cancellation)
    {
        var mains = hydrant.Mains!;
        var availableLpm = Capacity.Of(mains, [hydrant], cancellation)[0].AvailableFlowLpm;
        var reachLpm = 1.1 * Math.Max(availableLpm, hydrant.FlowLpm);
        var stepLpm = 10 * Math.Ceiling(reachLpm / Steps / 10);

        Draw[] draws = [.. Enumerable.Range(0, Steps + 1).Select(step => new Draw(hydrant.Node, step * stepLpm))];
        var pressures = Capacity.PressuresAlone(mains, draws, cancellation);
        var points = draws.Zip(pressures, (draw, pressureM) =>
            new SupplyPoint(draw.FlowLpm, Pressures.Rounded(pressureM))
        );
        var isCutOff = mains.State.IsCutOff(hydrant.Node);
        return new SupplyCurve(
            hydrant.ThresholdM,
            hydrant.FlowLpm,
            mains.State.TimeS,
            [.. points],
            availableLpm,
            isCutOff
        );
    }
}

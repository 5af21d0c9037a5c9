using System.Diagnostics;
using HydrantDispatch.Samples;
using HydrantDispatch.Tests.Support;
using HydrantDispatch.Worker.Platform.Cli;

namespace HydrantDispatch.Bench;

/// <summary>
/// The nightly run: rating beside EPANET, whole runs and unchanged ones, what they cost live fires, and a second
/// worker's gain.
/// </summary>
internal static class NightlyBench
{
    private const string IsRunning = "SELECT EXISTS (SELECT FROM nightly_run WHERE finished_at IS NULL)";
    private const string CountTapped = "SELECT count(*) FROM source WHERE network IS NOT NULL";

    private const string CountResults = """
        SELECT sum((summary ->> 'hydrants')::int), sum((summary ->> 'cells')::int)
        FROM latest_result WHERE run_id = (SELECT max(id) FROM nightly_run)
        """;

    private static readonly TimeSpan BetweenFires = TimeSpan.FromMilliseconds(20);

    /// <param name="parts">Any of rating, ky17, scaling, town and city; all where there are none.</param>
    public static async Task<bool> RunAsync(string[] parts)
    {
        bool Wanted(string part) => parts.Length == 0 || parts.Contains(part);

        var agreed = !Wanted("rating") || RatingBench.Run();
        if (Wanted("ky17"))
        {
            await Ky17Async();
        }

        if (Wanted("scaling"))
        {
            await ScalingAsync();
        }

        if (Wanted("town"))
        {
            var smallSeconds = await TownAsync(10_000);
            var largeSeconds = await TownAsync(50_000);
            Output.Line($"50,000 junctions take {largeSeconds / smallSeconds:0.0} times as long as 10,000");
        }

        if (Wanted("city"))
        {
            await TownAsync(200_000);
        }

        return agreed;
    }

    private static async Task Ky17Async()
    {
        await using var servers = await PrivateServers.StartAsync();
        await using var service = Deployment.On(servers);
        var fires = await Fires.OnKy17Async(service);
        await service.StartWorkersAsync();
        await fires.TimeManyAsync(count => count < 200);
        var idle = await fires.TimeManyAsync(count => count < 500, BetweenFires);

        Output.Line($"ky17: {await TimeRunAsync(service)}");
        var run = TimeRunAsync(service, "--force");
        var busy = await fires.TimeManyAsync(_ => !run.IsCompleted, BetweenFires);
        Output.Line($"ky17 with live fires: {await run}");
        Output.Line(
            $"live p99: {idle.Quantile(0.99):0.0} ms idle, {busy.Quantile(0.99):0.0} ms during the run "
                + $"({busy.Count} fires); p50 {idle.Quantile(0.5):0.0} and {busy.Quantile(0.5):0.0} ms"
        );
    }

    private static async Task ScalingAsync()
    {
        await using var servers = await PrivateServers.StartAsync();
        await using var service = Deployment.On(servers, ("DOTNET_PROCESSOR_COUNT", "1"));
        await service.ImportAsync(Town.Generate(10_000, seed: 1));
        for (var workers = 1; workers <= 2; workers++)
        {
            await service.StartWorkersAsync();
            Output.Line($"10,000 junctions, {workers} worker(s) of one core: {await TimeRunAsync(service, "--force")}");
        }
    }

    /// <returns>The seconds of the first night.</returns>
    private static async Task<double> TownAsync(int junctions)
    {
        await using var servers = await PrivateServers.StartAsync();
        await using var service = Deployment.On(servers);
        await service.ImportAsync(Town.Generate(junctions, seed: 1));
        await service.StartWorkersAsync();

        var first = await TimeRunAsync(service);
        var second = await TimeRunAsync(service);
        Output.Line(
            $"{junctions:N0} junctions: {first}; unchanged second night {second.Seconds:0.0} s, "
                + $"{second.Seconds / first.Seconds:0.0%} of that; peak {service.Workers[0].PeakMegabytes():0} MB"
        );
        return first.Seconds;
    }

    public static async Task<Night> TimeRunAsync(Deployment service, params string[] options)
    {
        var clock = Stopwatch.StartNew();
        await service.RunAsync(["precompute", .. options]);
        while ((await service.QueryAsync<bool>(IsRunning))[0])
        {
            await Task.Delay(100);
        }

        var (hydrants, cells) = (await service.QueryAsync<(long, long)>(CountResults))[0];
        var tapped = (await service.QueryAsync<long>(CountTapped))[0];
        return hydrants == tapped
            ? new Night(hydrants, cells, clock.Elapsed.TotalSeconds)
            : throw new InvalidOperationException($"{hydrants} of {tapped} hydrants were rated");
    }

    public sealed record Night(long Hydrants, long Cells, double Seconds)
    {
        public override string ToString() => $"{Hydrants:N0} hydrants and {Cells:N0} cells in {Seconds:0.0} s";
    }
}

using System.Diagnostics;
using HydrantDispatch.Samples;
using HydrantDispatch.Tests.Support;
using HydrantDispatch.Worker.Platform.Cli;

namespace HydrantDispatch.Bench;

/// <summary>
/// The nightly run: rating beside EPANET, whole runs, what they cost live fires, and a second worker's gain.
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

    /// <param name="parts">Any of rating, ky17, scaling and town; all where there are none.</param>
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
            await TownAsync(10_000, [1, 2], ("DOTNET_PROCESSOR_COUNT", "1"));
        }

        if (Wanted("town"))
        {
            await TownAsync(50_000, [1]);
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
        var run = TimeRunAsync(service);
        var busy = await fires.TimeManyAsync(_ => !run.IsCompleted, BetweenFires);
        Output.Line($"ky17 with live fires: {await run}");
        Output.Line(
            $"live p99: {idle.Quantile(0.99):0.0} ms idle, {busy.Quantile(0.99):0.0} ms during the run "
                + $"({busy.Count} fires); p50 {idle.Quantile(0.5):0.0} and {busy.Quantile(0.5):0.0} ms"
        );
    }

    private static async Task TownAsync(int junctions, int[] workerCounts, params (string, string)[] settings)
    {
        await using var servers = await PrivateServers.StartAsync();
        await using var service = Deployment.On(servers, settings);
        await service.ImportAsync(Town.Generate(junctions, seed: 1));
        foreach (var workers in workerCounts)
        {
            await service.StartWorkersAsync(workers - service.Workers.Count);
            var cores = settings.Length > 0 ? " of one core" : "";
            var run = await TimeRunAsync(service);
            var peakMb = service.Workers[0].PeakMegabytes();
            Output.Line($"{junctions:N0} junctions, {workers} worker(s){cores}: {run}; peak {peakMb:0} MB");
        }
    }

    public static async Task<string> TimeRunAsync(Deployment service)
    {
        var clock = Stopwatch.StartNew();
        await service.RunAsync("precompute");
        while ((await service.QueryAsync<bool>(IsRunning))[0])
        {
            await Task.Delay(500);
        }

        var (hydrants, cells) = (await service.QueryAsync<(long, long)>(CountResults))[0];
        var tapped = (await service.QueryAsync<long>(CountTapped))[0];
        return hydrants == tapped
            ? $"{hydrants:N0} hydrants and {cells:N0} cells in {clock.Elapsed.TotalSeconds:0.0} s"
            : throw new InvalidOperationException($"{hydrants} of {tapped} hydrants were rated");
    }
}

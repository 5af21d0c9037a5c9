using System.Diagnostics;
using System.Text.Json;
using Dapper;
using HydrantDispatch.Contracts;
using HydrantDispatch.Tests.Support;
using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Messaging;
using Npgsql;
using RabbitMQ.Client;
using RabbitMQ.Client.Events;

namespace HydrantDispatch.Bench;

/// <summary>One worker on ky17: the time to an answer, an earthquake's burst, and memory over a long run.</summary>
internal static class ServiceBench
{
    private const string Echo = "echo";
    private const int Burst = 300;
    private const int ClosedPipes = 100;
    private const int LongRun = 20_000;

    /// <param name="parts">Any of latency, margins, burst and memory; all where there are none.</param>
    public static async Task<bool> RunAsync(string[] parts)
    {
        await using var servers = await PrivateServers.StartAsync();
        await using var service = Deployment.On(servers);
        var fires = await Fires.OnKy17Async(service);
        await service.StartWorkersAsync();
        bool Wanted(string part) => parts.Length == 0 || parts.Contains(part);

        if (Wanted("latency"))
        {
            await LatencyAsync(service, fires);
        }

        if (Wanted("margins"))
        {
            await MarginsAsync(fires);
        }

        if (Wanted("memory"))
        {
            await MemoryAsync(service, fires);
        }

        return !Wanted("burst") || await BurstAsync(service, fires);
    }

    private static async Task LatencyAsync(Deployment service, Fires fires)
    {
        await using var database = NpgsqlDataSource.Create($"{service.Postgres};Max Auto Prepare=8");
        var factory = new ConnectionFactory { Uri = new Uri(service.RabbitMq) };
        await using var connection = await factory.CreateConnectionAsync();
        await StartEchoAsync(connection, database);
        await CompareWithEchoAsync(fires, "back to back", TimeSpan.Zero, turns: 10);
        await CompareWithEchoAsync(fires, "20 ms apart", TimeSpan.FromMilliseconds(20), turns: 5);
    }

    /// <summary>The two take turns, so that whatever else the machine does falls on both.</summary>
    private static async Task CompareWithEchoAsync(Fires fires, string pace, TimeSpan pause, int turns)
    {
        List<double> echoes = [];
        List<double> plans = [];
        for (var turn = 0; turn <= turns; turn++)
        {
            var echoed = await fires.TimeManyAsync(count => count < 100, pause, Echo);
            var planned = await fires.TimeManyAsync(count => count < 100, pause);
            var isWarmUp = turn == 0;
            if (!isWarmUp)
            {
                echoes.AddRange(echoed);
                plans.AddRange(planned);
            }
        }

        Output.Line(
            $"{plans.Count} fires {pace}: p50 {plans.Quantile(0.5):0.0} ms, p99 {plans.Quantile(0.99):0.0} ms; "
                + $"echo p50 {echoes.Quantile(0.5):0.0} ms, p99 {echoes.Quantile(0.99):0.0} ms; "
                + $"{plans.Quantile(0.5) / echoes.Quantile(0.5):0.0} times the echo"
        );
    }

    /// <summary>
    /// The least that any such service must do: take from a quorum queue, find the nearest source, store a row and
    /// publish with a confirm.
    /// </summary>
    private static async Task StartEchoAsync(IConnection connection, NpgsqlDataSource database)
    {
        await database.CreateCommand("CREATE TABLE echo (id text PRIMARY KEY, source_id text)").ExecuteNonQueryAsync();
        var channel = await connection.CreateChannelAsync(new CreateChannelOptions(true, true));
        await Topology.DeclareInboundAsync(channel, Echo, CancellationToken.None);
        var consumer = new AsyncEventingBasicConsumer(channel);
        consumer.ReceivedAsync += async (_, delivery) =>
        {
            var fire = JsonSerializer.Deserialize<IncidentReported>(delivery.Body.Span, MessageJson.Options)!;
            await using var postgres = await database.OpenConnectionAsync();
            var nearest = await postgres.QueryFirstAsync<string>(
                "SELECT id FROM source ORDER BY location <-> ST_Point(@Lon, @Lat)::geography LIMIT 1",
                fire.Location
            );
            await postgres.ExecuteAsync(
                "INSERT INTO echo VALUES (@IncidentId, @nearest)",
                new { fire.IncidentId, nearest }
            );
            var answer = new HydrantsAssigned
            {
                IncidentId = fire.IncidentId,
                Revision = 1,
                Version = 1,
                Status = PlanStatus.None,
                IssuedAt = DateTime.UtcNow,
                Basis = new() { ThresholdM = 0 },
            };
            await channel.BasicPublishAsync(
                Exchanges.HydrantsAssigned,
                "",
                false,
                new BasicProperties { Persistent = true },
                JsonSerializer.SerializeToUtf8Bytes(answer, MessageJson.Options)
            );
            await channel.BasicAckAsync(delivery.DeliveryTag, multiple: false);
        };
        await channel.BasicConsumeAsync(Echo, autoAck: false, consumer);
    }

    /// <summary>
    /// Takes turns with a second service, which gets the same places and chooses by the published method alone.
    /// </summary>
    private static async Task MarginsAsync(Fires cautious)
    {
        await using var servers = await PrivateServers.StartAsync();
        await using var service = Deployment.On(servers, ("Policy__PreferSureSources", "false"));
        var plain = await Fires.OnKy17Async(service);
        await service.StartWorkersAsync();
        await plain.TimeManyAsync(_ => plain.Count < cautious.Count);

        List<double> with = [];
        List<double> without = [];
        for (var turn = 0; turn < 12; turn++)
        {
            with.AddRange(await cautious.TimeManyAsync(count => count < 50));
            without.AddRange(await plain.TimeManyAsync(count => count < 50));
        }

        const int WarmUp = 100;
        var (withMs, withoutMs) = (with.Skip(WarmUp).Average(), without.Skip(WarmUp).Average());
        Output.Line(
            $"margins: a mean of {withMs:0.0} ms with, and {withoutMs:0.0} ms without; {withMs / withoutMs:0.00} times"
        );
    }

    private static async Task MemoryAsync(Deployment service, Fires fires)
    {
        List<string> readings = [];
        for (var quarter = 1; quarter <= 4; quarter++)
        {
            await Task.WhenAll(Enumerable.Range(0, 4).Select(_ => fires.TimeManyAsync(count => count < LongRun / 16)));
            using var worker = Process.GetProcessById(service.Workers[0].ProcessId);
            readings.Add($"{worker.WorkingSet64 / 1e6:0} MB after {quarter * LongRun / 4:N0}");
        }

        Output.Line($"memory: {string.Join(", ", readings)} incidents");
    }

    private static async Task ClosePipesAsync(Deployment service)
    {
        var pipes = await service.QueryAsync<string>(
            "SELECT id FROM pipe ORDER BY md5(id) LIMIT @ClosedPipes",
            new { ClosedPipes }
        );
        foreach (var pipe in pipes)
        {
            var closed = new PipeStatusChanged
            {
                Network = "ky17",
                PipeId = pipe,
                Open = false,
            };
            await service.Client.SendAsync(Exchanges.PipeStatusChanged, closed);
        }

        await service.UntilAsync($"(SELECT count(*) = {ClosedPipes} FROM pipe_status)");
    }

    private static async Task<bool> BurstAsync(Deployment service, Fires fires)
    {
        await ClosePipesAsync(service);
        IncidentReported[] burst = [.. Enumerable.Range(0, Burst).Select(_ => fires.Next())];
        var clock = Stopwatch.StartNew();
        var plans = await Task.WhenAll(burst.Select(service.Client.ReportAsync));

        var seconds = clock.Elapsed.TotalSeconds;

        // A first answer may since have been lowered for a later fire.
        await service.SettleAsync();
        var standing = Array.ConvertAll(burst, fire => service.Client.Latest(fire.IncidentId));
        var orders = standing.SelectMany(plan => plan.Assignments).ToList();
        Output.Line(
            $"burst: {Burst} fires with {ClosedPipes} pipes closed answered in {seconds:0.0} s: "
                + $"{standing.Count(plan => plan.Assignments.Count > 0)} have water, from {orders.Count} hydrants "
                + $"and {orders.Sum(order => order.FlowLpm):N0} L/min in all"
        );
        Output.Line($"the worker's peak memory: {service.Workers[0].PeakMegabytes():0} MB");
        return plans.All(plan => plan.Status != PlanStatus.Unverified);
    }
}

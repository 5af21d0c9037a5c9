using System.Diagnostics;
using HydrantDispatch.Contracts;
using HydrantDispatch.Samples;

namespace HydrantDispatch.Tests.Support;

/// <param name="Recoveries">
/// For each kill, the time from the victim's return until a new fire was answered and every worker was ready.
/// </param>
/// <param name="SilentOutages">Server outages during which some worker went on reporting itself ready.</param>
internal sealed record DrillResult(
    int Answered,
    int Released,
    int TwoBodies,
    int HeldAtEnd,
    int InErrorQueues,
    int SilentOutages,
    IReadOnlyList<(string Victim, TimeSpan Time)> Recoveries
);

/// <summary>
/// Streams fires and closes to two workers while a worker, RabbitMQ and PostgreSQL are killed in turn with SIGKILL.
/// </summary>
internal static class FaultDrill
{
    private const int OpenAtOnce = 10;

    public static async Task<DrillResult> RunAsync(int incidents, int killsEach, Action<string> progress)
    {
        await using var servers = await PrivateServers.StartAsync();
        await using var service = Deployment.On(servers);
        await service.ImportAsync(Town.Generate(SampleTown.Junctions, SampleTown.Seed));
        await service.StartWorkersAsync(2);
        var (client, places, random) = (service.Client, await service.FirePlacesAsync(1), new Random(1));
        string[] ids = [.. Enumerable.Range(0, incidents).Select(number => $"fire-{number}")];

        async Task StreamAsync(IEnumerable<int> numbers)
        {
            foreach (var number in numbers)
            {
                await client.SendAsync(
                    Exchanges.IncidentReported,
                    new IncidentReported { IncidentId = ids[number], Location = places[number % places.Length] }
                );
                if (number >= OpenAtOnce && client.AnswersTo(ids[number - OpenAtOnce]).Count > 0)
                {
                    await client.SendAsync(
                        Exchanges.IncidentClosed,
                        new IncidentClosed { IncidentId = ids[number - OpenAtOnce] }
                    );
                }

                await Task.Delay(15);
            }
        }

        var (recoveries, silent, rounds) = (new List<(string, TimeSpan)>(), 0, 3 * killsEach);
        for (var round = 0; round < rounds; round++)
        {
            var (first, end) = (incidents * round / rounds, incidents * (round + 1) / rounds);
            var stream = StreamAsync(Enumerable.Range(first, end - first));
            await Task.Delay(random.Next(5 * (end - first), 12 * (end - first)));

            Server? victim = (round % 3) switch
            {
                0 => null,
                1 => Server.RabbitMq,
                _ => Server.Postgres,
            };
            if (victim is { } server)
            {
                await servers.KillAsync(server);
                silent += await TurnRedAsync(service.Workers) ? 0 : 1;
                await servers.RestartAsync(server);
            }
            else
            {
                await service.KillWorkerAsync();
                service.Workers.Add(service.Cli.StartServing());
            }

            var since = Stopwatch.StartNew();
            await client.ReportAsync(new IncidentReported { IncidentId = $"probe-{round}", Location = places[^1] });
            await Task.WhenAll(service.Workers.Select(worker => worker.WaitUntilReadyAsync()));
            recoveries.Add((victim?.ToString() ?? "worker", since.Elapsed));
            progress($"{recoveries[^1].Item1} killed: service was back in {since.Elapsed.TotalSeconds:0.0} s");
            await Task.WhenAll(stream, client.CloseAsync($"probe-{round}"));

            // A close must not overtake its report here, or the fire would count as answered without a plan.
            foreach (var id in ids[first..end])
            {
                await client.VersionAsync(id, 1);
            }

            await Task.WhenAll(
                ids[first..end].Where(id => client.Latest(id).Status != PlanStatus.Released).Select(client.CloseAsync)
            );
        }

        service.Reconnect();
        await service.SettleAsync();
        var wronglyRejected = 0;
        foreach (var exchange in (string[])[Exchanges.IncidentReported, Exchanges.IncidentClosed])
        {
            wronglyRejected += (await client.DrainAsync($"{exchange}_error")).Count;
        }

        return new DrillResult(
            ids.Count(id =>
                client.AnswersTo(id).Any(answer => answer.Plan is { Version: 1, Status: not PlanStatus.Released })
            ),
            ids.Count(id => client.Latest(id).Status == PlanStatus.Released),
            client
                .All.GroupBy(answer => (answer.Plan.IncidentId, answer.Plan.Version))
                .Count(version => version.DistinctBy(answer => answer.Body).Count() > 1),
            (await service.QueryAsync<string>("SELECT source_id FROM holding")).Count,
            wronglyRejected,
            silent,
            recoveries
        );
    }

    private static async Task<bool> TurnRedAsync(List<RunningWorker> workers)
    {
        for (var waited = Stopwatch.StartNew(); waited.Elapsed < TimeSpan.FromSeconds(15); await Task.Delay(100))
        {
            if (!(await Task.WhenAll(workers.Select(worker => worker.IsReadyAsync()))).Contains(true))
            {
                return true;
            }
        }

        return false;
    }
}

using System.Diagnostics;
using System.Text.Json.Nodes;
using HydrantDispatch.Contracts;
using HydrantDispatch.Samples;
using HydrantDispatch.Tests.Support;
using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Messaging;

namespace HydrantDispatch.Bench;

internal enum Mishap
{
    Killed,
    Frozen,

    /// <summary>It runs on, but its links between client and server carry nothing, and are not closed.</summary>
    CutOff,
}

/// <summary>
/// Two workers, three brokers and a primary with two standbys, and what can befall them. Each fault picks the victim
/// that is missed most.
/// </summary>
internal sealed class RedundantSite : IAsyncDisposable
{
    private const int ServersOfEachKind = 3;

    private readonly Town _town = Town.Generate(SampleTown.Junctions, SampleTown.Seed);
    private readonly PrivateServers _servers;
    private readonly Deployment _service;
    private readonly Wiring[] _workerLinks;
    private int _primary;

    private RedundantSite(PrivateServers servers)
    {
        (_servers, _service) = (servers, Deployment.On(servers));
        _workerLinks = [new(_service), new(_service)];
    }

    public static async Task<RedundantSite> StartAsync()
    {
        var site = new RedundantSite(await PrivateServers.StartAsync(redundant: true));
        try
        {
            await site._service.ImportAsync(site._town);
            site._service.Workers.AddRange(site._workerLinks.Select(links => links.Cli.StartServing()));
            await site.RestoreLinksAsync();
            return site;
        }
        catch
        {
            await site.DisposeAsync();
            throw;
        }
    }

    public async Task<DrillResult> DrillAsync(Func<RedundantSite, Task<Fault>> prepare)
    {
        try
        {
            return await FaultDrill.RunAsync(_service, await prepare(this));
        }
        catch (TimeoutException)
        {
            KeepLogs();
            throw;
        }
    }

    /// <summary>For finding out why a drill failed.</summary>
    public void KeepLogs()
    {
        foreach (var (index, worker) in _service.Workers.Index())
        {
            var path = Paths.InRepository($"artifacts/faults-worker-{index + 1}.log");
            File.WriteAllText(path, worker.Log);
            Output.Note($"a worker's log is in {path}");
        }
    }

    /// <summary>The worker that applies changes of status.</summary>
    public async Task<Fault> WorkerAsync(Mishap mishap)
    {
        var index = await TurnHolder.FindAsync(_service);
        var worker = _service.Workers[index];
        async Task ReplaceAsync()
        {
            _service.Workers[index] = _workerLinks[index].Cli.StartServing();
            await worker.DisposeAsync();
        }

        return mishap == Mishap.Killed
            ? new Fault(worker.KillAsync, ReplaceAsync)
            : new Fault(worker.FreezeAsync, worker.ThawAsync);
    }

    /// <inheritdoc cref="WorkerAsync"/>
    public async Task<Fault> CutWorkerAsync(Func<Wiring, Relay[]> which)
    {
        var links = _workerLinks[await TurnHolder.FindAsync(_service)];
        return new Fault(() => SilenceAsync(which(links)), RestoreLinksAsync);
    }

    /// <summary>In its commit, with the planning lock.</summary>
    public Task<Fault> ImportAsync(Mishap mishap)
    {
        var links = new Wiring(_service);
        StalledImport? import = null;
        Task BefallAsync(Process process) =>
            mishap == Mishap.CutOff
                ? SilenceAsync(links.Postgres)
                : ChildProcess.SignalAsync(process.Id, mishap == Mishap.Killed ? "KILL" : "STOP");
        async Task StrikeAsync() =>
            import = await StalledImport.StartAsync(_service, links.Cli, _town.HydrantCsv, BefallAsync);
        async Task MendAsync()
        {
            links.Restore();
            await import!.ResumeAsync();
            import.Dispose();
            links.Dispose();
        }

        return Task.FromResult(new Fault(StrikeAsync, MendAsync));
    }

    /// <summary>
    /// The node that leads the queue of fires, with both workers on it, and the dispatch system on another.
    /// </summary>
    public async Task<Fault> BrokerAsync(Mishap mishap)
    {
        var nodes = Broker.ReadAddress(_service.RabbitMq);
        var queues = JsonNode.Parse(
            await _servers.RunAsync("rabbitmqctl", "list_queues", "name", "leader", "--formatter", "json")
        );
        var fires = queues!.AsArray().Single(queue => $"{queue!["name"]}" == Exchanges.IncidentReported);
        var leader = IndexOf($"{fires!["leader"]}".Split('@')[0]);
        await _service.Client.MoveToAsync(nodes[(leader + 1) % ServersOfEachKind].OriginalString);

        foreach (var link in _workerLinks.SelectMany(links => links.RabbitMq.Where((_, node) => node != leader)))
        {
            link.Refuse();
        }

        await Task.Delay(TimeSpan.FromSeconds(2));
        await RestoreLinksAsync();
        var name = $"rabbitmq-{leader + 1}";
        var fault = OfServer(name, mishap, links => links.RabbitMq[leader]);

        // A node that wakes from a freeze finds itself partitioned, and turns clients away at some later moment.
        async Task RestartAsync()
        {
            await _servers.RunAsync("kill", name);
            await _servers.RunAsync("start", name);
        }

        return mishap == Mishap.Frozen ? new Fault(fault.Strike, RestartAsync) : fault;
    }

    public Task<Fault> FreezeStandbyAsync()
    {
        var standby = (_primary + 1) % ServersOfEachKind;
        return Task.FromResult(OfServer($"postgres-{standby + 1}", Mishap.Frozen, links => links.Postgres[standby]));
    }

    /// <summary>A standby is promoted at once, before the workers can have noticed anything.</summary>
    public Task<Fault> PrimaryAsync(Mishap mishap)
    {
        var (old, name) = (_primary, $"postgres-{_primary + 1}");
        async Task StrikeAsync()
        {
            await OfServer(name, mishap, links => links.Postgres[old]).Strike();
            var promoted = await _servers.RunAsync("promote");
            _primary = IndexOf(promoted);
            _service.Reconnect(await _servers.AddressOfAsync(promoted));
        }

        async Task RejoinAsync()
        {
            await _servers.RunAsync("start", name);
            await RestoreLinksAsync();
        }

        return Task.FromResult(new Fault(StrikeAsync, RejoinAsync) { CountsFromEndOfStrike = true });
    }

    public async ValueTask DisposeAsync()
    {
        await _service.DisposeAsync();
        Array.ForEach(_workerLinks, links => links.Dispose());
        await _servers.DisposeAsync();
    }

    /// <summary>Of a name such as <c>postgres-2</c>, counting from 0.</summary>
    private static int IndexOf(string server) => server[^1] - '1';

    private static Task SilenceAsync(Relay[] links)
    {
        Array.ForEach(links, link => link.Silence());
        return Task.CompletedTask;
    }

    private Fault OfServer(string name, Mishap mishap, Func<Wiring, Relay> linkTo) =>
        mishap switch
        {
            Mishap.Killed => new(() => _servers.RunAsync("kill", name), () => _servers.RunAsync("start", name)),
            Mishap.Frozen => new(() => _servers.RunAsync("freeze", name), () => _servers.RunAsync("thaw", name)),
            _ => new(() => SilenceAsync([.. _workerLinks.Select(linkTo)]), RestoreLinksAsync),
        };

    private Task RestoreLinksAsync()
    {
        Array.ForEach(_workerLinks, links => links.Restore());
        return Task.WhenAll(_service.Workers.Select(worker => worker.WaitUntilReadyAsync()));
    }
}

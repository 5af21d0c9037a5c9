using HydrantDispatch.Contracts;
using HydrantDispatch.Tests.Incidents;
using HydrantDispatch.Tests.Support;

namespace HydrantDispatch.Tests.Faults;

/// <summary>The street, served by two workers, each of which has two links of its own to each server.</summary>
public sealed class TwoWorkers : IAsyncLifetime
{
    internal Deployment Service { get; private set; } = null!;

    internal (RunningWorker Worker, Wiring Links)[] Machines { get; private set; } = [];

    public async Task InitializeAsync()
    {
        Service = await Street.DeployAsync(workers: 0);
        Wiring[] wirings = [new(Service, linksToEach: 2), new(Service, linksToEach: 2)];
        Service.Workers.AddRange(wirings.Select(wiring => wiring.Cli.StartServing()));
        Machines = [.. Service.Workers.Zip(wirings)];
    }

    public async Task DisposeAsync()
    {
        await Service.DisposeAsync();
        Array.ForEach(Machines, machine => machine.Links.Dispose());
    }

    /// <summary>Undoes every fault, and waits until both workers are ready.</summary>
    internal async Task MendAsync()
    {
        foreach (var (worker, links) in Machines)
        {
            links.Restore();
            await worker.ThawAsync();
        }

        await Task.WhenAll(Service.Workers.Select(worker => worker.WaitUntilReadyAsync()));
    }

    /// <summary>The one that applies changes of status, and so has the most to hold up.</summary>
    internal async Task<(RunningWorker Worker, Wiring Links)> WithTurnAsync() =>
        Machines[await TurnHolder.FindAsync(Service)];

    internal Task SendStatusAsync(string id, bool inService) =>
        Service.Client.SendAsync(
            Exchanges.HydrantStatusChanged,
            new HydrantStatusChanged { HydrantId = id, InService = inService }
        );
}

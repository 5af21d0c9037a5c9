using HydrantDispatch.Contracts;
using HydrantDispatch.Tests.Incidents;
using HydrantDispatch.Tests.Support;
using HydrantDispatch.Worker.Platform.Database;

namespace HydrantDispatch.Tests.Faults;

/// <summary>No test here is timed: a part stays stalled until the fires behind it have been answered.</summary>
public sealed class StallTests(TwoWorkers workers) : IClassFixture<TwoWorkers>, IAsyncLifetime
{
    private Deployment Service => workers.Service;

    private DispatchClient Client => Service.Client;

    public Task InitializeAsync() => workers.MendAsync();

    public Task DisposeAsync() => Task.CompletedTask;

    [Fact]
    public async Task A_frozen_workers_fires_and_changes_go_to_the_other()
    {
        var (frozen, _) = await workers.WithTurnAsync();

        var drill = await FaultDrill.RunAsync(Service, new Fault(frozen.FreezeAsync, frozen.ThawAsync));

        Assert.Equal(Harm.None, drill.Harm);
    }

    [Fact]
    public async Task A_worker_whose_database_falls_silent_gives_everything_back_and_says_why()
    {
        var (cutOff, links) = await workers.WithTurnAsync();
        var cause = "";
        async Task CutAsync()
        {
            Array.ForEach(links.Postgres, link => link.Silence());
            cause = await cutOff.WaitUntilUnreadyAsync("PostgreSQL");
            await UntilConsumersOfFiresAsync(1);
        }

        var drill = await FaultDrill.RunAsync(Service, new Fault(CutAsync, workers.MendAsync));

        Assert.Equal(Harm.None, drill.Harm);
        Assert.All(links.Postgres, link => Assert.Contains($"{link.Address} does not answer", cause));
        Assert.DoesNotContain("RabbitMQ", cause);
    }

    [Fact]
    public async Task A_worker_that_is_refused_by_its_database_takes_no_fires()
    {
        var (cutOff, links) = workers.Machines[0];

        Array.ForEach(links.Postgres, link => link.Refuse());

        Assert.DoesNotContain("RabbitMQ", await cutOff.WaitUntilUnreadyAsync("cannot be reached"));
        await UntilConsumersOfFiresAsync(1);
        await ReportAndCloseAsync();
    }

    [Fact]
    public async Task A_worker_moves_on_to_the_hosts_that_are_left()
    {
        var links = workers.Machines[0].Links;
        Array.ForEach(workers.Machines[1].Links.RabbitMq, link => link.Refuse());

        foreach (var lost in (int[])[0, 1])
        {
            links.Restore();
            links.Postgres[lost].Refuse();
            links.RabbitMq[lost].Refuse();

            await ReportAndCloseAsync();
        }
    }

    [Fact]
    public async Task Changes_with_no_time_end_as_last_sent()
    {
        string[] broken = [.. Enumerable.Range(0, 120).Select(number => $"broken-{number}")];

        foreach (var id in broken)
        {
            await workers.SendStatusAsync(id, inService: true);
            await workers.SendStatusAsync(id, inService: false);
        }

        await Service.UntilAsync(
            "(SELECT count(*) >= 240 FROM status_change WHERE element_id = ANY (@broken))",
            new { broken }
        );
        await workers.WithTurnAsync();
        Assert.Empty(
            await Service.QueryAsync<string>(
                "SELECT source_id FROM source_status WHERE in_service AND source_id = ANY (@broken)",
                new { broken }
            )
        );
    }

    [Fact]
    public async Task An_import_that_is_suspended_in_its_commit_is_thrown_out_and_stores_nothing()
    {
        using var import = await StalledImport.StartAsync(
            Service,
            Service.Cli,
            Street.Csv.Replace("\nH90,", "\nrenamed,"),
            process => ChildProcess.SignalAsync(process.Id, "STOP")
        );

        await ReportAndCloseAsync();

        Assert.Equal(1, await import.ResumeAsync());
        Assert.Empty(await Service.QueryAsync<string>("SELECT id FROM source WHERE id = 'renamed'"));
    }

    [Fact]
    public async Task A_client_that_stalls_halfway_through_a_statement_loses_the_planning_lock()
    {
        await using var stalled = await Service.HoldAsync(
            $"CREATE TEMP TABLE half (id int); SELECT pg_advisory_xact_lock({(long)AdvisoryLock.Planning})"
        );
        var pid = stalled.ProcessID;
        var copy = await stalled.BeginTextImportAsync("COPY half FROM STDIN");

        await ReportAndCloseAsync();

        await Assert.ThrowsAnyAsync<Npgsql.NpgsqlException>(async () => await copy.DisposeAsync());
        await Task.WhenAny(
                Service.Workers.Select(worker => worker.WaitUntilLoggedAsync($"Ended database process {pid}"))
            )
            .Unwrap();
    }

    [Fact]
    public async Task A_fire_outlasts_more_outages_than_the_broker_allows_deliveries()
    {
        var broker = new Uri(Service.RabbitMq);
        var policy = $"policies{broker.AbsolutePath}/limit";
        var definition = new Dictionary<string, int> { ["delivery-limit"] = 2 };
        await Management.SendAsync(broker, HttpMethod.Put, policy, new { pattern = "incident-reported$", definition });
        var fire = Street.Fire(1);

        // The fire is stored only when this is let go, so some worker has it in hand at each outage.
        await using (await Service.HoldAsync("LOCK plan IN SHARE MODE"))
        {
            await Client.SendAsync(Exchanges.IncidentReported, fire);
            for (var outage = 0; outage < 3; outage++)
            {
                await CutDatabaseWhileStoringAsync();
            }
        }

        Assert.Single((await Client.VersionAsync(fire.IncidentId, 1)).Assignments);
        await Client.CloseAsync(fire.IncidentId);
        await Management.SendAsync(broker, HttpMethod.Delete, policy);
    }

    private async Task CutDatabaseWhileStoringAsync()
    {
        const string Storing = "pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'";
        await Service.UntilAsync($"EXISTS (SELECT FROM {Storing})");
        foreach (var link in workers.Machines.SelectMany(machine => machine.Links.Postgres))
        {
            link.Refuse();
        }

        await UntilConsumersOfFiresAsync(0);
        await Service.QueryAsync<bool>($"SELECT pg_terminate_backend(pid, 60000) FROM {Storing}");
        Array.ForEach(workers.Machines, machine => machine.Links.Restore());
    }

    private Task UntilConsumersOfFiresAsync(int count) =>
        Deployment.UntilAsync(
            async () => await (await Client.ChannelAsync()).ConsumerCountAsync(Exchanges.IncidentReported) == count,
            $"{count} worker(s) take fires"
        );

    private async Task ReportAndCloseAsync()
    {
        var plan = await Client.ReportAsync(Street.Fire(1));
        Assert.Single(plan.Assignments);
        await Client.CloseAsync(plan.IncidentId);
    }
}

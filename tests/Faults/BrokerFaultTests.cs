using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text.Json;
using HydrantDispatch.Contracts;
using HydrantDispatch.Tests.Api;
using HydrantDispatch.Tests.Incidents;
using HydrantDispatch.Tests.Support;
using HydrantDispatch.Worker.Platform.Messaging;
using RabbitMQ.Client;

namespace HydrantDispatch.Tests.Faults;

/// <summary>One worker, on servers that may be crashed.</summary>
public sealed class LoneServers : IAsyncLifetime
{
    internal PrivateServers Servers { get; private set; } = null!;

    internal Deployment Service { get; private set; } = null!;

    internal Wiring Links { get; private set; } = null!;

    public async Task InitializeAsync()
    {
        Servers = await PrivateServers.StartAsync();
        Service = Deployment.On(Servers);
        Links = new Wiring(Service);
        await Service.ImportNetworkAsync(Street.Inp());
        await Service.ImportHydrantsAsync(Street.Csv);
        Service.Workers.Add(await Links.Cli.ServeAsync());
    }

    public async Task DisposeAsync()
    {
        await Service.DisposeAsync();
        Links.Dispose();
        await Servers.DisposeAsync();
    }
}

public sealed class BrokerFaultTests(LoneServers lone) : IClassFixture<LoneServers>
{
    private Deployment Service => lone.Service;

    private DispatchClient Client => Service.Client;

    private RunningWorker Worker => Service.Workers[0];

    [Fact]
    public async Task Nothing_is_lost_or_decided_twice_when_the_worker_and_both_servers_are_killed()
    {
        async Task CutPowerAsync()
        {
            await Task.WhenAll(Worker.DisposeAsync().AsTask(), lone.Servers.RunAsync("kill"));
            Service.Workers[0] = lone.Links.Cli.StartServing();
            await lone.Servers.RunAsync("start");
            Service.Reconnect(Service.Postgres);
        }

        var drill = await FaultDrill.RunAsync(Service, new Fault(CutPowerAsync, () => Task.CompletedTask));

        Assert.Equal(Harm.None, drill.Harm);
    }

    [Fact]
    public async Task A_disk_alarm_is_named_and_waited_out_on_the_same_connections()
    {
        await Worker.WaitUntilReadyAsync();
        await lone.Servers.RunAsync("rabbitmqctl", "set_disk_free_limit", "1000000GB");
        await Worker.WaitUntilUnreadyAsync("low on disk");
        var connections = lone.Links.RabbitMq[0].Accepted;

        // A worker that took the alarm for a dead link would have connected again by then.
        await Task.Delay(Broker.Patience);
        await lone.Servers.RunAsync("rabbitmqctl", "set_disk_free_limit", "50MB");
        await Worker.WaitUntilReadyAsync();

        Assert.Equal(connections, lone.Links.RabbitMq[0].Accepted);
        await ReportAndCloseAsync();
    }

    [Fact]
    public async Task A_header_that_the_client_cannot_parse_stops_neither_its_fire_nor_the_next()
    {
        var fire = Street.Fire(1);
        var body = JsonSerializer.SerializeToUtf8Bytes(fire, MessageJson.Options);
        var properties = new BasicProperties { Headers = new Dictionary<string, object?> { ["tiny"] = 1e-28m } };

        // The client cannot write 1e-30 either, so the exponent is changed on the way.
        using var link = new Relay(Wiring.EndPointOf(new Uri(Service.RabbitMq)));
        var hasAltered = false;
        link.Alter = bytes =>
        {
            if (bytes.Span.IndexOf("tinyD\u001c"u8) is >= 0 and var at)
            {
                bytes.Span[at + "tinyD".Length] = 30;
                hasAltered = true;
            }
        };
        await using var sender = new DispatchClient(new UriBuilder(Service.RabbitMq) { Port = link.Port }.ToString());
        await Client.ChannelAsync();
        await sender.SendAsync(Exchanges.IncidentReported, body, properties);

        Assert.True(hasAltered);
        Assert.Single((await Client.VersionAsync(fire.IncidentId, 1)).Assignments);
        await Client.CloseAsync(fire.IncidentId);
        await ReportAndCloseAsync();
    }

    [Fact]
    public async Task A_queue_that_is_unbound_or_deleted_is_put_back()
    {
        var channel = await Client.ChannelAsync();

        await channel.QueueUnbindAsync(Exchanges.IncidentReported, Exchanges.IncidentReported, "");
        await ReportAndCloseAsync();

        await channel.QueueDeleteAsync(Exchanges.IncidentReported);
        await ReportAndCloseAsync();
    }

    [Fact]
    public async Task An_unclaimed_plan_is_kept_and_counted_though_its_queue_was_deleted()
    {
        var channel = await Client.ChannelAsync();
        await Worker.WaitUntilReadyAsync();
        await channel.QueueDeleteAsync(Topology.UnclaimedQueue);

        // With the exchange go its bindings.
        await channel.ExchangeDeleteAsync(Exchanges.HydrantsAssigned);
        await Client.SendAsync(Exchanges.IncidentClosed, new IncidentClosed { IncidentId = "unheard" });

        await Deployment.UntilAsync(
            async () =>
                Metrics.Value(await Worker.Http.GetStringAsync("/metrics"), "hydrant_dispatch_unclaimed_total") > 0,
            "it is counted"
        );

        // The broker fails a client that reads a queue while it is being made.
        await Service.UntilAsync("NOT EXISTS (SELECT FROM outbox)");
        var kept = await Client.DrainAsync(Topology.UnclaimedQueue);
        Assert.Equal("unheard", JsonSerializer.Deserialize<HydrantsAssigned>(kept[0], MessageJson.Options)!.IncidentId);
        await Client.MoveToAsync(Service.RabbitMq);
        await Client.CloseAsync("unheard");
    }

    [Fact]
    public async Task A_brokers_certificate_must_come_from_a_trusted_authority_and_bear_its_name()
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest("CN=localhost", key, HashAlgorithmName.SHA256);
        using var certificate = request.CreateSelfSigned(DateTimeOffset.Now.AddDays(-1), DateTimeOffset.Now.AddDays(1));
        using var link = new Relay(Wiring.EndPointOf(new Uri(Service.RabbitMq)), certificate);
        using var folder = new TempFolder();
        var authority = ("SSL_CERT_FILE", folder.Write("authority.pem", certificate.ExportCertificatePem()));
        var fire = folder.Write("fire.json", JsonSerializer.Serialize(Street.Fire(1), MessageJson.Options));
        Task<ProcessResult> CloseAsync(string host, params (string, string)[] trust)
        {
            var address = new UriBuilder(Service.RabbitMq)
            {
                Scheme = "amqps",
                Host = host,
                Port = link.Port,
            };
            return new Cli([(Servers.RabbitMqSetting, $"{address}"), .. trust]).RunAsync(
                "send",
                fire,
                "--close",
                "--json"
            );
        }

        await Client.ChannelAsync();
        Assert.Contains("released", (await CloseAsync("localhost", authority)).EnsureSuccess().Stdout);
        Assert.Contains("UntrustedRoot", (await CloseAsync("localhost")).Stderr);
        Assert.Contains("NameMismatch", (await CloseAsync("127.0.0.1", authority)).Stderr);
    }

    /// <summary>The client sends again for as long as the broker returns a message.</summary>
    private async Task ReportAndCloseAsync()
    {
        var plan = await Client.ReportAsync(Street.Fire(1));
        Assert.Single(plan.Assignments);
        await Client.CloseAsync(plan.IncidentId);
    }
}

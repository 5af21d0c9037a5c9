using System.Net;
using HydrantDispatch.Tests.Incidents;
using HydrantDispatch.Tests.Support;

namespace HydrantDispatch.Tests.Api;

public sealed class OutageTests
{
    [Fact]
    public async Task Callers_learn_of_a_lost_database_a_lost_broker_and_a_stopping_worker()
    {
        await using var servers = await PrivateServers.StartAsync();
        await using var service = Deployment.On(servers);
        var key = await service.CreateKeyAsync("desk", "write");
        await servers.KillAsync(Server.Postgres);
        await using var worker = service.Cli.StartServing();
        var api = new ApiClient(worker, key);
        Task ReadyGaugeAsync(int value) =>
            Deployment.UntilAsync(
                async () =>
                    Metrics.Value(await worker.Http.GetStringAsync("/metrics"), "hydrant_dispatch_ready") == value,
                $"the gauge is {value}"
            );

        await Deployment.UntilAsync(
            () => Task.FromResult(worker.Log.Contains("Now listening", StringComparison.Ordinal)),
            "the worker listens"
        );
        await api.ExpectAsync(HttpStatusCode.ServiceUnavailable, HttpMethod.Get, "/v1/incidents");
        await ReadyGaugeAsync(0);
        await servers.RestartAsync(Server.Postgres);
        using var first = await api.ListenAsync();
        await ReadyGaugeAsync(1);

        await servers.KillAsync(Server.Postgres);
        Assert.Null(await first.NextAsync("none such"));
        await api.ExpectAsync(HttpStatusCode.ServiceUnavailable, HttpMethod.Get, "/v1/incidents");
        await servers.RestartAsync(Server.Postgres);
        using var second = await api.ListenAsync();
        Assert.Equal("""{"ready":true}""", (await second.NextAsync("heartbeat"))?.Data);

        await servers.KillAsync(Server.RabbitMq);
        await Deployment.UntilAsync(
            async () => (await second.NextAsync("heartbeat"))?.Data == """{"ready":false}""",
            "a heartbeat tells of the broker"
        );
        await api.GetAsync("/v1/incidents");

        // A fire over HTTP has its answer without the broker, and its plan waits to be published.
        Assert.Equal(1, (await api.ActAsync("/v1/incidents", Street.Fire(1, id: "by-http"))).Version);
        Assert.Equal(["by-http"], await service.QueryAsync<string>("SELECT incident_id FROM outbox"));
        await api.ExpectAsync(HttpStatusCode.BadRequest, HttpMethod.Post, "/v1/incidents", "{}");
        Assert.Matches(@"rejections_total\{.*incident-reported.*\} 1\b", await worker.Http.GetStringAsync("/metrics"));

        Assert.Equal(0, await worker.StopAsync());
        Assert.Null(await second.NextAsync("none such"));
        Assert.DoesNotContain(
            new Npgsql.NpgsqlConnectionStringBuilder(servers.Postgres).Password!,
            worker.Log,
            StringComparison.Ordinal
        );
    }
}

using System.Collections.Concurrent;
using System.Globalization;
using System.Net;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using HydrantDispatch.Tests.Incidents;
using HydrantDispatch.Tests.Support;

namespace HydrantDispatch.Tests.Api;

public sealed partial class MonitoringTests
{
    [Fact]
    public async Task A_fire_shows_in_the_metrics_the_log_and_a_trace()
    {
        using var collector = new HttpListener { Prefixes = { $"http://127.0.0.1:{Ports.Free()}/" } };
        collector.Start();
        var received = new ConcurrentQueue<(string Path, string Body)>();
        _ = CollectAsync(collector, received);
        await using var service = await Street.DeployAsync(
            1,
            ("Logging__Console__FormatterName", "json"),
            ("OTEL_EXPORTER_OTLP_ENDPOINT", collector.Prefixes.Single()),
            ("OTEL_EXPORTER_OTLP_PROTOCOL", "http/protobuf"),
            ("no_proxy", "127.0.0.1")
        );
        var (worker, fire, metrics) = (service.Workers[0], Street.Fire(2), "");

        await service.Client.ReportAsync(fire);
        await Deployment.UntilAsync(
            async () =>
                Metrics.Value(
                    metrics = await worker.Http.GetStringAsync("/metrics"),
                    "hydrant_dispatch_open_incidents",
                    "complete"
                ) == 1
                && Metrics.Value(metrics, "hydrant_dispatch_answer_duration_seconds_count") == 1,
            "the fire is counted"
        );

        Assert.Equal(
            (1, 0),
            (
                Metrics.Value(metrics, "hydrant_dispatch_plans_total", "complete"),
                Metrics.Value(metrics, "hydrant_dispatch_plans_total", "unverified")
            )
        );
        Assert.True(Metrics.Value(metrics, "hydrant_dispatch_solves_total") > 0);
        Assert.InRange(Metrics.Value(metrics, "hydrant_dispatch_nightly_age_seconds")!.Value, 0.001, 3600);
        Assert.DoesNotContain(fire.IncidentId, metrics, StringComparison.Ordinal);
        var named = MetricName()
            .Matches(
                File.ReadAllText(Paths.InRepository("deploy/alerts.yaml"))
                    + File.ReadAllText(Paths.InRepository("docs/operating.md"))
            );
        Assert.NotEmpty(named);
        Assert.All(named, name => Assert.Contains(name.Value, metrics, StringComparison.Ordinal));

        // The rule keeps the sweeper from clearing the row.
        await service.QueryAsync<int>(
            "CREATE RULE stuck AS ON DELETE TO outbox DO INSTEAD NOTHING; INSERT INTO outbox (incident_id, body, queued_at) SELECT incident_id, body, now() - interval '1 hour' FROM plan"
        );
        await Deployment.UntilAsync(
            async () =>
                Metrics.Value(await worker.Http.GetStringAsync("/metrics"), "hydrant_dispatch_outbox_age_seconds")
                    is >= 3600
                        and < 3900,
            "the stuck plan shows"
        );

        Assert.Equal(0, await worker.StopAsync());
        Assert.Contains(worker.Log.Split('\n').Select(line => JsonNode.Parse(line)!["State"]), state =>
            $"{state?["IncidentId"]} {state?["Status"]}" == $"{fire.IncidentId} complete"
        );
        Assert.Contains(received, sent =>
            sent.Path == "/v1/traces" && sent.Body.Contains(fire.IncidentId, StringComparison.Ordinal)
        );
        Assert.Contains(received, sent =>
            sent.Path == "/v1/metrics" && sent.Body.Contains("hydrant_dispatch.plans", StringComparison.Ordinal)
        );
    }

    [GeneratedRegex("hydrant_dispatch_[a-z_]+")]
    private static partial Regex MetricName();

    private static async Task CollectAsync(HttpListener collector, ConcurrentQueue<(string, string)> received)
    {
        while (collector.IsListening)
        {
            var call = await collector.GetContextAsync();
            using var body = new StreamReader(call.Request.InputStream);
            received.Enqueue((call.Request.RawUrl!, await body.ReadToEndAsync()));
            call.Response.Close();
        }
    }
}

internal static class Metrics
{
    /// <summary>One sample of a Prometheus page; null if it is not there.</summary>
    public static double? Value(string page, string name, string? status = null) =>
        page.Split('\n')
            .SingleOrDefault(line =>
                line.StartsWith($"{name}{{", StringComparison.Ordinal)
                && (status is null || line.Contains($"status=\"{status}\"", StringComparison.Ordinal))
            )
            is { } sample
            ? double.Parse(sample.Split("} ")[1].Split(' ')[0], CultureInfo.InvariantCulture)
            : null;
}

using System.Diagnostics.Metrics;
using HydrantDispatch.Contracts;
using HydrantDispatch.Worker.Platform;
using HydrantDispatch.Worker.Platform.Database;
using HydrantDispatch.Worker.Platform.Messaging;
using Npgsql;

namespace HydrantDispatch.Worker.Host;

/// <summary>The state of the service, read now and then so that a scrape never waits for the database.</summary>
internal sealed class Gauges
{
    private static readonly string[] Statuses =
    [
        .. Enum.GetNames<PlanStatus>().Select(name => name.ToLowerInvariant()),
    ];

    private readonly NpgsqlDataSource _database;
    private readonly DatabaseWatch _watch;
    private readonly IEnumerable<Subscription> _subscriptions;
    private Reading? _reading;

    public Gauges(
        NpgsqlDataSource database,
        DatabaseWatch watch,
        Readiness readiness,
        IEnumerable<Subscription> subscriptions
    )
    {
        (_database, _watch, _subscriptions) = (database, watch, subscriptions);
        Telemetry.Meter.CreateObservableGauge(
            "hydrant_dispatch.ready",
            () => readiness.IsReady ? 1 : 0,
            description: "1 while this worker would answer a fire"
        );
        Telemetry.Meter.CreateObservableGauge(
            "hydrant_dispatch.outbox.age",
            () => IfKnown(Current?.OutboxAgeS),
            "s",
            "How long the oldest unpublished plan has waited"
        );
        Telemetry.Meter.CreateObservableGauge(
            "hydrant_dispatch.nightly.age",
            () => IfKnown(Current?.NightlyAgeS),
            "s",
            "Time since every district last had a nightly result"
        );
        Telemetry.Meter.CreateObservableGauge(
            "hydrant_dispatch.open_incidents",
            OpenByStatus,
            description: "Open incidents, by status"
        );
    }

    /// <summary>Null while the database is away: no figure is better than an old one.</summary>
    private Reading? Current => _watch.IsUsable ? _reading : null;

    public async Task ReadAsync(CancellationToken cancellation)
    {
        ShowCounters();
        try
        {
            // Until a first run has finished, the wait for it counts from the first import.
            _reading = await _database.FindAsync<Reading>(
                """
                SELECT
                  extract(epoch FROM now() - least(now(), (SELECT min(queued_at) FROM outbox)))::float8 AS outbox_age_s,
                  extract(epoch FROM now() - coalesce(
                    (SELECT min(finished_at) FROM latest_result),
                    (SELECT min(imported_at) FROM network_version)))::float8 AS nightly_age_s,
                  ARRAY(SELECT status FROM incident WHERE status <> 'released') AS open
                """,
                null,
                cancellation
            );
        }
        catch
        {
            _reading = null;
            throw;
        }
    }

    private static IEnumerable<Measurement<double>> IfKnown(double? value) => value is { } known ? [new(known)] : [];

    private static KeyValuePair<string, object?> StatusTag(string status) => new("status", status);

    private IEnumerable<Measurement<int>> OpenByStatus()
    {
        if (Current is not { } reading)
        {
            return [];
        }

        var open = Statuses.Except(["released"]);
        return open.Select(status => new Measurement<int>(reading.Open.Count(status.Equals), StatusTag(status)));
    }

    /// <summary>
    /// An alert on a counter's increase would miss the first count of a series that did not start at zero.
    /// </summary>
    private void ShowCounters()
    {
        Telemetry.Solves.Add(0);
        Telemetry.Unclaimed.Add(0);
        Array.ForEach(Statuses, status => Telemetry.Plans.Add(0, StatusTag(status)));
        foreach (var subscription in _subscriptions)
        {
            var exchange = new KeyValuePair<string, object?>("exchange", subscription.Exchange);
            Telemetry.Rejections.Add(0, exchange);
            Telemetry.Failures.Add(0, exchange);
        }
    }

    private sealed record Reading
    {
        public double OutboxAgeS { get; init; }

        public double? NightlyAgeS { get; init; }

        public required string[] Open { get; init; }
    }
}

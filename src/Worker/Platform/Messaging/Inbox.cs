using HydrantDispatch.Worker.Platform.Database;
using Npgsql;

namespace HydrantDispatch.Worker.Platform.Messaging;

/// <summary>
/// Keeps this worker consuming for as long as it can use its database, and no longer. On any trouble it drops its
/// connection, which gives every message in hand back to the other workers, and starts afresh.
/// </summary>
internal sealed partial class Inbox(
    Broker broker,
    BrokerWatch brokerWatch,
    Publisher publisher,
    NpgsqlDataSource database,
    DatabaseWatch databaseWatch,
    IEnumerable<Subscription> subscriptions,
    ILogger<Inbox> log
)
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(1);

    public bool IsConsuming { get; private set; }

    /// <summary>Why the broker last kept it from consuming; null since it last succeeded.</summary>
    public string? Trouble { get; private set; } = "not yet consuming";

    public async Task RunAsync(CancellationToken stopping)
    {
        await brokerWatch.Declared.WaitAsync(stopping);
        while (true)
        {
            var databaseLost = await databaseWatch.WhenUsableAsync(stopping);
            try
            {
                using var ending = CancellationTokenSource.CreateLinkedTokenSource(databaseLost, stopping);
                await ConsumeAsync(ending.Token);
            }
            catch (Exception) when (databaseLost.IsCancellationRequested)
            {
                LogState(log, LogLevel.Warning, "given back, and none taken until PostgreSQL is usable");
            }
            catch (Exception error) when (!stopping.IsCancellationRequested)
            {
                if (error.Message != Trouble)
                {
                    LogState(log, LogLevel.Warning, error.Message);
                }

                Trouble = error.Message;
                await Task.Delay(Interval * Random.Shared.NextDouble(), stopping);
            }
        }
    }

    /// <summary>Ends only by failing, or by being cancelled.</summary>
    private async Task ConsumeAsync(CancellationToken cancellation)
    {
        await using var inOrder = new OrderedConsumption(database, subscriptions, publisher, log);
        await using var link = await broker.ConnectAsync(bodiesOnly: true, cancellation);
        await using var consumers = new Consumers(link, cancellation);
        foreach (var shared in subscriptions.Where(subscription => !subscription.IsOrdered))
        {
            await consumers.AddAsync(shared, new Delivery(shared, publisher, log).HandleAsync);
        }

        try
        {
            (IsConsuming, Trouble) = (true, null);
            LogState(log, LogLevel.Information, "consuming");
            await consumers.RunBesideAsync(
                ending => ProveAsync(link, ending),
                inOrder.HoldTurnAsync,
                ending => inOrder.ConsumeAsync(link, consumers, ending)
            );
        }
        finally
        {
            IsConsuming = false;
        }
    }

    /// <summary>
    /// Finds a silent node sooner than missed heartbeats would, with a question that it can answer alone.
    /// </summary>
    private static async Task ProveAsync(BrokerLink link, CancellationToken ending)
    {
        var channel = await link.OpenChannelAsync(confirms: false, ending);
        while (true)
        {
            await Task.Delay(Interval, ending);
            await link.RunAsync(timeout => channel.BasicQosAsync(0, 1, global: false, timeout), ending);
        }
    }

    [LoggerMessage("Messages: {State}")]
    private static partial void LogState(ILogger log, LogLevel level, string state);
}

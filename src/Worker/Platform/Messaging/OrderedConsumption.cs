using HydrantDispatch.Worker.Platform.Database;
using Npgsql;

namespace HydrantDispatch.Worker.Platform.Messaging;

/// <summary>
/// Waits for the <see cref="Turn"/>, keeps it, and consumes the ordered subscriptions under it. RabbitMQ's single
/// active consumer is an argument that the released queues lack, and would not keep a stalled worker from writing when
/// it wakes.
/// </summary>
internal sealed partial class OrderedConsumption(
    NpgsqlDataSource database,
    IEnumerable<Subscription> subscriptions,
    Publisher publisher,
    ILogger log
) : IAsyncDisposable
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(1);

    private Turn? _turn;

    /// <summary>Ends only by failing, or by being cancelled.</summary>
    public async Task RunAsync(BrokerLink link, Consumers consumers, CancellationToken ending)
    {
        var channel = await link.OpenChannelAsync(confirms: false, ending);
        var waiting = subscriptions.Where(subscription => subscription.IsOrdered).ToList();
        while (true)
        {
            Subscription[] due = await TryHoldTurnAsync(ending) ? [.. waiting] : [];
            foreach (var subscription in due)
            {
                // While the broker counts an earlier consumer, that one may hold the message that must come first.
                var queue = subscription.Exchange;
                var others = await link.AskAsync(timeout => channel.ConsumerCountAsync(queue, timeout), ending);
                if (others == 0)
                {
                    await consumers.AddAsync(subscription, UnderTurn(new Delivery(subscription, publisher, log)));
                    waiting.Remove(subscription);
                    LogApplying(log, queue);
                }
            }

            await Task.Delay(Interval, ending);
        }
    }

    public async ValueTask DisposeAsync()
    {
        if (_turn is not null)
        {
            using var timeout = new CancellationTokenSource(Interval);
            var givingUp = Abandonable.RunAsync(_turn.GiveUpAsync, timeout.Token);
            await givingUp.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private Func<Message, CancellationToken, Task> UnderTurn(Delivery delivery) =>
        (message, cancellation) => _turn!.RunAsync(() => delivery.HandleAsync(message, cancellation));

    private async Task<bool> TryHoldTurnAsync(CancellationToken ending)
    {
        try
        {
            await Abandonable.RunAsync(TakeOrRenewAsync, ending);
            return _turn is not null;
        }
        catch (NpgsqlException)
        {
            // Whether the database is lost is for its watch to say.
            return false;
        }
    }

    private async Task TakeOrRenewAsync(CancellationToken cancellation)
    {
        if (_turn is null)
        {
            _turn = await Turn.TryTakeAsync(database, cancellation);
        }
        else if (!await _turn.TryRenewAsync(cancellation))
        {
            throw new IOException("this worker stalled, and another has taken its turn");
        }
    }

    [LoggerMessage(LogLevel.Information, "This worker now applies {Exchange}")]
    private static partial void LogApplying(ILogger log, string exchange);
}

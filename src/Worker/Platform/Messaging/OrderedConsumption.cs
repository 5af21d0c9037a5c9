using System.Diagnostics;
using HydrantDispatch.Worker.Platform.Database;
using Npgsql;
using RabbitMQ.Client;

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

    private static readonly TimeSpan LookInterval = TimeSpan.FromMilliseconds(250);

    /// <summary>
    /// By this time after the turn has changed hands, the broker has taken back what the last holder had in hand.
    /// </summary>
    private static readonly TimeSpan Handover = TimeSpan.FromSeconds(10);

    private readonly TaskCompletionSource<Turn> _taken = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private Turn? _turn;

    /// <summary>Ends only by failing, or by being cancelled.</summary>
    public async Task HoldTurnAsync(CancellationToken ending)
    {
        while (true)
        {
            using var timeout = CancellationTokenSource.CreateLinkedTokenSource(ending);
            timeout.CancelAfter(_turn is null ? Timeout.InfiniteTimeSpan : Handover);
            try
            {
                await Abandonable.RunAsync(TakeOrRenewAsync, timeout.Token);
            }
            catch (OperationCanceledException) when (!ending.IsCancellationRequested)
            {
                throw new IOException("PostgreSQL did not renew this worker's turn in time");
            }
            catch (NpgsqlException)
            {
                // Whether the database is lost is for its watch to say.
            }

            await Task.Delay(Interval, ending);
        }
    }

    /// <inheritdoc cref="HoldTurnAsync"/>
    public async Task ConsumeAsync(BrokerLink link, Consumers consumers, CancellationToken ending)
    {
        var turn = await _taken.Task.WaitAsync(ending);
        var sinceTaken = Stopwatch.StartNew();
        async Task TakeOverAsync(Subscription subscription)
        {
            var channel = await link.OpenChannelAsync(confirms: false, ending);
            while (sinceTaken.Elapsed < Handover && !await IsUnattendedAsync(link, channel, subscription, ending))
            {
                await Task.Delay(LookInterval, ending);
            }

            var delivery = new Delivery(subscription, publisher, log);
            await consumers.AddAsync(subscription, (message, cancellation) =>
                turn.RunAsync(() => delivery.HandleAsync(message, cancellation))
            );
        }

        LogTaken(log);
        await Task.WhenAll(subscriptions.Where(subscription => subscription.IsOrdered).Select(TakeOverAsync));
        await Task.Delay(Timeout.InfiniteTimeSpan, ending);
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

    /// <summary>
    /// Whether no earlier consumer can hold the message that must come first. The broker's count of them proves little
    /// by itself: it includes those on a dead node, and both counts are given as zero when the queue is slow to answer.
    /// </summary>
    private static async Task<bool> IsUnattendedAsync(
        BrokerLink link,
        IChannel channel,
        Subscription subscription,
        CancellationToken ending
    ) =>
        await link.AskAsync(timeout => channel.QueueDeclarePassiveAsync(subscription.Exchange, timeout), ending)
            is { ConsumerCount: 0, MessageCount: > 0 };

    private async Task TakeOrRenewAsync(CancellationToken cancellation)
    {
        if (_turn is not null && !await _turn.TryRenewAsync(cancellation))
        {
            throw new IOException("this worker stalled, and another has taken its turn");
        }

        _turn ??= await Turn.TryTakeAsync(database, cancellation);
        if (_turn is not null)
        {
            _taken.TrySetResult(_turn);
        }
    }

    [LoggerMessage(LogLevel.Information, "This worker now applies the messages whose order matters")]
    private static partial void LogTaken(ILogger log);
}

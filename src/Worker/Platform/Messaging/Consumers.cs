using RabbitMQ.Client;
using RabbitMQ.Client.Events;

namespace HydrantDispatch.Worker.Platform.Messaging;

/// <param name="IsRedelivered">Some worker has had it before, and did not finish.</param>
internal sealed record Message(byte[] Body, bool IsRedelivered);

/// <summary>
/// The consumers of one connection, which stand and fall together. A message is acknowledged when its handler returns.
/// Disposal calls off the handlers that have not.
/// </summary>
internal sealed class Consumers(BrokerLink link, CancellationToken cancellation) : IAsyncDisposable
{
    private readonly CancellationTokenSource _ending = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
    private readonly TaskCompletionSource<string> _broken = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public async Task AddAsync(Subscription subscription, Func<Message, CancellationToken, Task> handle)
    {
        var (queue, ending) = (subscription.Exchange, _ending.Token);
        var channel = await link.OpenChannelAsync(confirms: false, ending);
        var consumer = new AsyncEventingBasicConsumer(channel);

        async Task SettleAsync(Message message, ulong tag)
        {
            try
            {
                await Abandonable.RunAsync(token => handle(message, token), ending);
                await channel.BasicAckAsync(tag, multiple: false, ending);
            }
            catch (Exception error)
            {
                _broken.TrySetResult(channel.CloseReason?.ReplyText ?? error.Message);
            }
        }

        // The prefetch count is what limits how many are handled at once.
        consumer.ReceivedAsync += (sender, delivery) =>
        {
            var message = new Message(delivery.Body.ToArray(), delivery.Redelivered);
            _ = Task.Run(() => SettleAsync(message, delivery.DeliveryTag), ending);
            return Task.CompletedTask;
        };
        consumer.UnregisteredAsync += (_, _) =>
        {
            _broken.TrySetResult(channel.CloseReason?.ReplyText ?? $"{queue} was deleted");
            return Task.CompletedTask;
        };

        var prefetch = (ushort)subscription.Concurrency;
        await link.RunAsync(timeout => channel.BasicQosAsync(0, prefetch, global: false, timeout), ending);
        await link.RunAsync(timeout => channel.BasicConsumeAsync(queue, autoAck: false, consumer, timeout), ending);
    }

    /// <summary>Runs endless loops until one of them, or a consumer, fails.</summary>
    public async Task RunBesideAsync(params Func<CancellationToken, Task>[] loops)
    {
        Task[] running = [.. loops.Select(loop => loop(_ending.Token))];
        var first = await Task.WhenAny([.. running, _broken.Task]);
        await _ending.CancelAsync();
        await Task.WhenAll(running).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

        cancellation.ThrowIfCancellationRequested();
        await first;
        throw new IOException($"{link.Name}: {await _broken.Task}");
    }

    public async ValueTask DisposeAsync()
    {
        await _ending.CancelAsync();
        _ending.Dispose();
    }
}

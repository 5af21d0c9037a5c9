using RabbitMQ.Client;
using RabbitMQ.Client.Exceptions;

namespace HydrantDispatch.Worker.Platform.Messaging;

/// <summary>
/// Sends exact bytes and waits for the broker to confirm them. Nothing here waits longer than
/// <see cref="Broker.Patience"/>: on any failure the connection is dropped, and the next call makes a new one.
/// </summary>
internal sealed class Publisher(Broker broker) : IAsyncDisposable
{
    private readonly Lock _gate = new();
    private Task<Line>? _line;

    /// <summary>Publishes to an exchange; if no queue is bound there, to <see cref="Broker.UnclaimedQueue"/>.</summary>
    public Task PublishAsync(
        string exchange,
        ReadOnlyMemory<byte> body,
        string? correlationId,
        CancellationToken cancellation
    ) =>
        UseAsync(
            async (channel, timeout) =>
            {
                var properties = Properties(exchange, correlationId);
                try
                {
                    await channel.BasicPublishAsync(exchange, "", mandatory: true, properties, body, timeout);
                }
                catch (PublishException unroutable) when (unroutable.IsReturn)
                {
                    await channel.BasicPublishAsync(
                        "",
                        Broker.UnclaimedQueue,
                        mandatory: false,
                        properties,
                        body,
                        timeout
                    );
                }
            },
            cancellation
        );

    /// <summary>Puts a message in a queue that is only for people to look at, with the reason in a header.</summary>
    public Task ArchiveAsync(string queue, ReadOnlyMemory<byte> body, string reason, CancellationToken cancellation) =>
        UseAsync(
            async (channel, timeout) =>
            {
                var properties = Properties(queue, null);
                properties.Headers = new Dictionary<string, object?>
                {
                    ["reason"] = reason[..Math.Min(reason.Length, 2000)],
                };
                await Broker.DeclareArchiveAsync(channel, queue, timeout);
                await channel.BasicPublishAsync("", queue, mandatory: true, properties, body, timeout);
            },
            cancellation
        );

    /// <summary>Runs anything else that needs a channel, under the same guard.</summary>
    public async Task UseAsync(Func<IChannel, CancellationToken, Task> use, CancellationToken cancellation)
    {
        using var timeout = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        timeout.CancelAfter(Broker.Patience);
        var line = Current();
        try
        {
            await use((await line.WaitAsync(timeout.Token)).Channel, timeout.Token).WaitAsync(timeout.Token);
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested)
        {
            _ = DropAsync(line);
            throw error as IOException
                ?? new IOException(
                    $"RabbitMQ: {(error is OperationCanceledException ? "no answer in time" : error.Message)}",
                    error
                );
        }
    }

    public async ValueTask DisposeAsync() => await DropAsync(_line);

    /// <summary>A correlation id has room for 255 bytes.</summary>
    private static BasicProperties Properties(string type, string? correlationId) =>
        new()
        {
            Persistent = true,
            ContentType = "application/json",
            Type = type,
            CorrelationId =
                correlationId is not null && System.Text.Encoding.UTF8.GetByteCount(correlationId) <= byte.MaxValue
                    ? correlationId
                    : null,
        };

    private Task<Line> Current()
    {
        lock (_gate)
        {
            if (_line is { IsCompletedSuccessfully: true, Result.Channel.IsClosed: true } or { IsFaulted: true })
            {
                _ = DropAsync(_line);
            }

            return _line ??= Task.Run(ConnectAsync);
        }
    }

    private async Task<Line> ConnectAsync()
    {
        using var timeout = new CancellationTokenSource(Broker.Patience);
        var connection = await broker.ConnectAsync(timeout.Token);
        try
        {
            var channel = await connection.CreateChannelAsync(
                new CreateChannelOptions(
                    publisherConfirmationsEnabled: true,
                    publisherConfirmationTrackingEnabled: true
                ),
                timeout.Token
            );
            await Broker.DeclareOutboundAsync(channel, timeout.Token);
            await Broker.DeclareArchiveAsync(channel, Broker.UnclaimedQueue, timeout.Token);
            return new Line(connection, channel);
        }
        catch
        {
            await connection.AbortAsync(TimeSpan.Zero);
            throw;
        }
    }

    private async Task DropAsync(Task<Line>? line)
    {
        lock (_gate)
        {
            if (line is null || line != _line)
            {
                return;
            }

            _line = null;
        }

        await ((Task)line).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ForceYielding);
        if (line.IsCompletedSuccessfully)
        {
            await line
                .Result.Connection.AbortAsync(TimeSpan.FromSeconds(1))
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private sealed record Line(IConnection Connection, IChannel Channel);
}

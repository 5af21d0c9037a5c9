using System.Text;
using RabbitMQ.Client;
using RabbitMQ.Client.Exceptions;

namespace HydrantDispatch.Worker.Platform.Messaging;

/// <summary>
/// Sends exact bytes, and returns when the broker has confirmed that a queue has them. Any failure is an
/// <see cref="IOException"/>.
/// </summary>
internal sealed class Publisher(Broker broker) : IAsyncDisposable
{
    private const int LongestReason = 2000;

    private readonly BrokerLine _line = new(broker);

    /// <summary>
    /// Publishes to an exchange; if no queue is bound there, to <see cref="Topology.UnclaimedQueue"/>.
    /// </summary>
    public Task PublishAsync(
        string exchange,
        ReadOnlyMemory<byte> body,
        string? correlationId,
        CancellationToken cancellation
    ) =>
        _line.UseAsync(
            async (channel, timeout) =>
            {
                try
                {
                    var properties = Properties(exchange, correlationId);
                    await channel.BasicPublishAsync(exchange, "", mandatory: true, properties, body, timeout);
                }
                catch (PublishException unroutable) when (unroutable.IsReturn)
                {
                    Telemetry.Unclaimed.Add(1);
                    await KeepAsync(
                        channel,
                        Topology.UnclaimedQueue,
                        Properties(exchange, correlationId),
                        body,
                        timeout
                    );
                }
            },
            cancellation
        );

    /// <summary>Puts a message at the back of one work queue, and in no other queue of its exchange.</summary>
    public Task EnqueueAsync(string queue, ReadOnlyMemory<byte> body, CancellationToken cancellation) =>
        _line.UseAsync(
            async (channel, timeout) =>
                await channel.BasicPublishAsync("", queue, mandatory: true, Properties(queue, null), body, timeout),
            cancellation
        );

    /// <summary>Puts a message in a queue that is only for people to look at, with the reason in a header.</summary>
    public Task ArchiveAsync(string queue, ReadOnlyMemory<byte> body, string reason, CancellationToken cancellation)
    {
        var properties = Properties(queue, null);
        properties.Headers = new Dictionary<string, object?>
        {
            ["reason"] = reason[..Math.Min(reason.Length, LongestReason)],
        };
        return _line.UseAsync((channel, timeout) => KeepAsync(channel, queue, properties, body, timeout), cancellation);
    }

    /// <summary>Has the broker confirm a message to nowhere, which it would not under a memory or disk alarm.</summary>
    public Task ProveAsync(CancellationToken cancellation) =>
        _line.UseAsync(
            async (channel, timeout) =>
                await channel.BasicPublishAsync("", "hydrant-dispatch.nowhere", ReadOnlyMemory<byte>.Empty, timeout),
            cancellation
        );

    public ValueTask DisposeAsync() => _line.DisposeAsync();

    /// <summary>People delete such a queue to empty it, so it is declared each time.</summary>
    private static async Task KeepAsync(
        IChannel channel,
        string queue,
        BasicProperties properties,
        ReadOnlyMemory<byte> body,
        CancellationToken cancellation
    )
    {
        await Topology.DeclareArchiveAsync(channel, queue, cancellation);
        await channel.BasicPublishAsync("", queue, mandatory: true, properties, body, cancellation);
    }

    /// <summary>A correlation id has room for 255 bytes.</summary>
    private static BasicProperties Properties(string type, string? correlationId) =>
        new()
        {
            Persistent = true,
            ContentType = "application/json",
            Type = type,
            CorrelationId = Encoding.UTF8.GetByteCount(correlationId ?? "") <= byte.MaxValue ? correlationId : null,
        };
}

using HydrantDispatch.Contracts;
using RabbitMQ.Client;

namespace HydrantDispatch.Worker.Platform.Messaging;

/// <summary>
/// The exchanges and queues. Their arguments must never change: a broker refuses to declare again, differently, what
/// an earlier release has left.
/// </summary>
internal static class Topology
{
    /// <summary>Answers that no queue was bound to receive, so that they are not dropped unseen.</summary>
    public const string UnclaimedQueue = "hydrant-dispatch.unclaimed";

    /// <summary>RabbitMQ 4 would drop a message after 20 deliveries. A fire must outlast any outage.</summary>
    private static readonly Dictionary<string, object?> WorkQueue = new()
    {
        ["x-queue-type"] = "quorum",
        ["x-delivery-limit"] = int.MaxValue,
    };

    private static readonly Dictionary<string, object?> KeepingTheLatest = new()
    {
        ["x-queue-type"] = "quorum",
        ["x-max-length"] = 10_000,
    };

    /// <summary>
    /// Declares a durable fanout exchange with a work queue of the same name, so that nothing sent to it is lost.
    /// </summary>
    public static async Task DeclareInboundAsync(IChannel channel, string exchange, CancellationToken cancellation)
    {
        await DeclareQueueAsync(channel, exchange, WorkQueue, cancellation);
        await DeclareExchangeAsync(channel, exchange, cancellation);
        await BindAsync(channel, exchange, cancellation);
    }

    /// <summary>Fails if the exchange or its queue is gone.</summary>
    public static Task BindAsync(IChannel channel, string exchange, CancellationToken cancellation) =>
        channel.QueueBindAsync(exchange, exchange, "", cancellationToken: cancellation);

    public static async Task DeclareOutboundAsync(IChannel channel, CancellationToken cancellation)
    {
        await DeclareExchangeAsync(channel, Exchanges.HydrantsAssigned, cancellation);
        await DeclareExchangeAsync(channel, Exchanges.MessageRejected, cancellation);
    }

    public static Task DeclareArchiveAsync(IChannel channel, string queue, CancellationToken cancellation) =>
        DeclareQueueAsync(channel, queue, KeepingTheLatest, cancellation);

    /// <summary>It takes no arguments, so that a dispatch system can declare it too.</summary>
    private static Task DeclareExchangeAsync(IChannel channel, string exchange, CancellationToken cancellation) =>
        channel.ExchangeDeclareAsync(exchange, ExchangeType.Fanout, durable: true, cancellationToken: cancellation);

    private static Task<QueueDeclareOk> DeclareQueueAsync(
        IChannel channel,
        string queue,
        Dictionary<string, object?> arguments,
        CancellationToken cancellation
    ) =>
        channel.QueueDeclareAsync(
            queue,
            durable: true,
            exclusive: false,
            autoDelete: false,
            arguments,
            cancellationToken: cancellation
        );
}

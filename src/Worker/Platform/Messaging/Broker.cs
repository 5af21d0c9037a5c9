using HydrantDispatch.Contracts;
using HydrantDispatch.Worker.Platform.Cli;
using RabbitMQ.Client;

namespace HydrantDispatch.Worker.Platform.Messaging;

/// <summary>The RabbitMQ server, and the exchanges and queues on it.</summary>
internal sealed class Broker
{
    /// <summary>Answers that no queue was bound to receive, so that they are not dropped unseen.</summary>
    public const string UnclaimedQueue = "hydrant-dispatch.unclaimed";

    /// <summary>How long the broker may take over anything before it counts as gone.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);

    private static readonly Dictionary<string, object?> KeepingTheLatest = new()
    {
        ["x-queue-type"] = "quorum",
        ["x-max-length"] = 10_000,
    };

    public Broker(IConfiguration settings)
    {
        var uri =
            Uri.TryCreate(settings.RequireConnectionString("RabbitMq"), UriKind.Absolute, out var address)
            && address is { Scheme: "amqp" or "amqps", Segments.Length: <= 2 }
                ? address
                : throw new UserException(
                    "ConnectionStrings__RabbitMq is not an AMQP address, "
                        + "such as amqp://dispatch:password@localhost:5672/vhost"
                );
        Factory = new ConnectionFactory
        {
            Uri = uri,
            ClientProvidedName = "hydrant-dispatch",
            AutomaticRecoveryEnabled = false,
            RequestedConnectionTimeout = Patience,
            RequestedHeartbeat = Patience,
        };

        // A trailing slash means the default virtual host to most clients. And this one would accept any name on a
        // certificate.
        Factory.VirtualHost = Factory.VirtualHost is "" ? "/" : Factory.VirtualHost;
        Factory.Ssl.AcceptablePolicyErrors = System.Net.Security.SslPolicyErrors.None;
    }

    /// <summary>RabbitMQ 4 would drop a message after 20 deliveries. A fire must outlast any outage.</summary>
    public static Dictionary<string, object?> WorkQueue =>
        new() { ["x-queue-type"] = "quorum", ["x-delivery-limit"] = int.MaxValue };

    public ConnectionFactory Factory { get; }

    /// <summary>
    /// Declares a durable fanout exchange with a work queue of the same name, so that nothing sent to it is lost.
    /// </summary>
    public static async Task DeclareInboundAsync(IChannel channel, string exchange, CancellationToken cancellation)
    {
        await channel.QueueDeclareAsync(
            exchange,
            durable: true,
            exclusive: false,
            autoDelete: false,
            WorkQueue,
            cancellationToken: cancellation
        );
        await channel.ExchangeDeclareAsync(
            exchange,
            ExchangeType.Fanout,
            durable: true,
            cancellationToken: cancellation
        );
        await channel.QueueBindAsync(exchange, exchange, "", cancellationToken: cancellation);
    }

    /// <summary>The exchanges take no arguments, so that a dispatch system can declare them too.</summary>
    public static async Task DeclareOutboundAsync(IChannel channel, CancellationToken cancellation)
    {
        await channel.ExchangeDeclareAsync(
            Exchanges.HydrantsAssigned,
            ExchangeType.Fanout,
            durable: true,
            cancellationToken: cancellation
        );
        await channel.ExchangeDeclareAsync(
            Exchanges.MessageRejected,
            ExchangeType.Fanout,
            durable: true,
            cancellationToken: cancellation
        );
    }

    public static Task DeclareArchiveAsync(IChannel channel, string queue, CancellationToken cancellation) =>
        channel.QueueDeclareAsync(
            queue,
            durable: true,
            exclusive: false,
            autoDelete: false,
            KeepingTheLatest,
            cancellationToken: cancellation
        );

    public async Task<IConnection> ConnectAsync(CancellationToken cancellation)
    {
        try
        {
            return await Factory.CreateConnectionAsync(cancellation);
        }
        catch (RabbitMQ.Client.Exceptions.BrokerUnreachableException error)
        {
            throw new IOException(
                $"RabbitMQ at {Factory.HostName}:{Factory.Endpoint.Port}: {error.GetBaseException().Message}",
                error
            );
        }
    }
}

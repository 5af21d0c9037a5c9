using System.Net.Sockets;
using RabbitMQ.Client;
using RabbitMQ.Client.Exceptions;

namespace HydrantDispatch.Worker.Platform.Messaging;

/// <summary>One connection to one node. It never recovers: its owner drops it and makes another.</summary>
internal sealed class BrokerLink : IAsyncDisposable
{
    /// <summary>
    /// Whatever the broker took must be received to be rejected. A smaller limit would break the connection at every
    /// redelivery.
    /// </summary>
    private const uint LargestBrokerMessage = 512 << 20;

    /// <summary>The broker takes a silent worker's messages back after two to three of these.</summary>
    private static readonly TimeSpan Heartbeat = TimeSpan.FromSeconds(3);

    private static readonly TimeSpan Farewell = TimeSpan.FromMilliseconds(500);

    private readonly IConnection _connection;
    private readonly BrokerSocket _socket;
    private volatile string? _alarm;

    private BrokerLink(string name, IConnection connection, BrokerSocket socket)
    {
        (Name, _connection, _socket) = (name, connection, socket);
        connection.ConnectionBlockedAsync += (_, blocked) => NoteAlarm(blocked.Reason);
        connection.ConnectionUnblockedAsync += (_, _) => NoteAlarm(null);
    }

    /// <summary>Such as <c>RabbitMQ at broker-2:5672</c>.</summary>
    public string Name { get; }

    /// <summary>Why the broker has stopped reading from this connection for now, such as <c>low on disk</c>.</summary>
    public string? Alarm => _connection.IsOpen ? _alarm : null;

    /// <inheritdoc cref="Broker.ConnectAsync"/>
    public static async Task<BrokerLink> OpenAsync(Uri node, bool bodiesOnly, CancellationToken cancellation)
    {
        var factory = FactoryFor(node);
        var name = $"RabbitMQ at {node.Host}:{factory.Endpoint.Port}";
        var tlsHost = node.Scheme == "amqps" ? node.IdnHost : null;
        BrokerSocket? socket = null;
        factory.SocketFactory = family =>
            socket = new BrokerSocket(new Socket(family, SocketType.Stream, ProtocolType.Tcp), tlsHost, bodiesOnly);

        using var timeout = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        timeout.CancelAfter(Broker.Patience);
        try
        {
            var connection = await factory.CreateConnectionAsync(timeout.Token).WaitAsync(timeout.Token);
            return new BrokerLink(name, connection, socket!);
        }
        catch (Exception error)
        {
            socket?.Dispose();
            cancellation.ThrowIfCancellationRequested();
            throw Explain(name, error);
        }
    }

    /// <param name="confirms">Whether a publish on it returns only when the broker has confirmed it.</param>
    public Task<IChannel> OpenChannelAsync(bool confirms, CancellationToken cancellation) =>
        AskAsync(
            timeout => _connection.CreateChannelAsync(new CreateChannelOptions(confirms, confirms), timeout),
            cancellation
        );

    /// <summary>Gives the work <see cref="Broker.Patience"/>.</summary>
    /// <exception cref="IOException">It failed, or took longer. The message names the node.</exception>
    public async Task RunAsync(Func<CancellationToken, Task> work, CancellationToken cancellation)
    {
        using var timeout = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        timeout.CancelAfter(Broker.Patience);
        try
        {
            ThrowIfAlarmed();
            await work(timeout.Token).WaitAsync(timeout.Token);
        }
        catch (Exception error)
        {
            cancellation.ThrowIfCancellationRequested();
            ThrowIfAlarmed();
            throw Explain(Name, error);
        }
    }

    /// <inheritdoc cref="RunAsync"/>
    public async Task<T> AskAsync<T>(Func<CancellationToken, Task<T>> ask, CancellationToken cancellation)
    {
        T answer = default!;
        await RunAsync(async timeout => answer = await ask(timeout), cancellation);
        return answer;
    }

    /// <summary>Whatever has not been acknowledged goes back to its queue.</summary>
    public async ValueTask DisposeAsync()
    {
        // The client would wait for a silent broker's answer, and for ever for one that has stopped reading.
        await _connection.AbortAsync().WaitAsync(Farewell).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _socket.Dispose();
    }

    private static ConnectionFactory FactoryFor(Uri node)
    {
        var factory = new ConnectionFactory
        {
            Uri = node,
            ClientProvidedName = "hydrant-dispatch",
            AutomaticRecoveryEnabled = false,
            RequestedHeartbeat = Heartbeat,
            MaxInboundMessageBodySize = LargestBrokerMessage,

            // BrokerSocket does the TLS.
            Ssl = new SslOption(),
        };

        // A trailing slash means the default virtual host to most clients.
        factory.VirtualHost = factory.VirtualHost is "" ? "/" : factory.VirtualHost;
        return factory;
    }

    private static IOException Explain(string name, Exception error)
    {
        var cause = (error as OperationInterruptedException ?? error.GetBaseException()) switch
        {
            OperationCanceledException or TimeoutException => "no answer in time",
            OperationInterruptedException { ShutdownReason: { } reason } => reason.ReplyText,
            var other => other.Message,
        };
        return new IOException($"{name}: {cause}", error);
    }

    private void ThrowIfAlarmed()
    {
        if (Alarm is { } alarm)
        {
            throw new IOException($"{Name}: it takes no messages, being {alarm}");
        }
    }

    private Task NoteAlarm(string? alarm)
    {
        _alarm = alarm;
        return Task.CompletedTask;
    }
}

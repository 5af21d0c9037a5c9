using MassTransit;
using RabbitMQ.Client;

namespace HydrantDispatch.Worker.Platform.Messaging;

/// <summary>
/// Keeps this worker consuming. A bus that has lost its broker can hang while it reports health, or back off
/// for half a minute. So it is tested from outside every second, and replaced whole when it fails.
/// </summary>
internal sealed partial class Inbox(
    Broker broker,
    Publisher publisher,
    IEnumerable<Subscription> subscriptions,
    ILoggerFactory logs
)
{
    private const uint LargestBrokerMessage = 512 << 20;

    private static readonly TimeSpan CheckInterval = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan StopTimeout = TimeSpan.FromSeconds(3);

    private readonly ILogger _log = logs.CreateLogger<Inbox>();

    /// <summary>Why no message would be answered now; null while all is well.</summary>
    public string? Trouble { get; private set; } = "not yet consuming";

    /// <summary>Makes the queues, so that messages wait there even before this worker can answer them.</summary>
    public Task DeclareAsync(CancellationToken cancellation) =>
        publisher.UseAsync(
            async (channel, timeout) =>
            {
                foreach (var subscription in subscriptions)
                {
                    await Broker.DeclareInboundAsync(channel, subscription.Exchange, timeout);
                }
            },
            cancellation
        );

    public async Task RunAsync(CancellationToken stopping)
    {
        while (!stopping.IsCancellationRequested)
        {
            try
            {
                await DeclareAsync(stopping);
                await ConsumeAsync(stopping);
            }
            catch (Exception error) when (!stopping.IsCancellationRequested)
            {
                Report(error.Message);
                await Task.Delay(CheckInterval * (0.5 + Random.Shared.NextDouble()), stopping);
            }
        }
    }

    private async Task ConsumeAsync(CancellationToken stopping)
    {
        await using var services = BuildBus();
        var bus = services.GetRequiredService<IBusControl>();
        try
        {
            using var starting = CancellationTokenSource.CreateLinkedTokenSource(stopping);
            starting.CancelAfter(2 * Broker.Patience);
            await bus.StartAsync(starting.Token).WaitAsync(starting.Token);
            while (true)
            {
                await publisher.UseAsync(ProveAsync, stopping);
                if (bus.CheckHealth() is { Status: not BusHealthStatus.Healthy } health)
                {
                    throw new IOException($"RabbitMQ: {health.Description}");
                }

                Report(null);
                await Task.Delay(CheckInterval, stopping);
            }
        }
        finally
        {
            Trouble ??= "not consuming";
            using var patience = new CancellationTokenSource(StopTimeout);
            await bus.StopAsync(patience.Token)
                .WaitAsync(StopTimeout, CancellationToken.None)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    /// <summary>
    /// Every queue has a consumer, and the broker confirms a message, which it would not under a memory or disk alarm.
    /// </summary>
    private async Task ProveAsync(IChannel channel, CancellationToken timeout)
    {
        await channel.BasicPublishAsync("", "hydrant-dispatch.nowhere", ReadOnlyMemory<byte>.Empty, timeout);
        foreach (var subscription in subscriptions)
        {
            if (await channel.ConsumerCountAsync(subscription.Exchange, timeout) == 0)
            {
                throw new IOException($"RabbitMQ: {subscription.Exchange} has no consumer");
            }
        }
    }

    private ServiceProvider BuildBus()
    {
        // The variable would override the call below.
        Environment.SetEnvironmentVariable("MASSTRANSIT_USAGE_TELEMETRY", "false");
        return new ServiceCollection()
            .AddSingleton(logs)
            .AddLogging()
            .Configure<MassTransitHostOptions>(options =>
                (options.ConsumerStopTimeout, options.StopTimeout) = (StopTimeout / 2, StopTimeout)
            )
            .AddMassTransit(bus =>
            {
                bus.DisableUsageTelemetry();
                bus.UsingRabbitMq((_, rabbit) => Configure(rabbit));
            })
            .BuildServiceProvider();
    }

    private void Configure(IRabbitMqBusFactoryConfigurator rabbit)
    {
        var factory = broker.Factory;
        rabbit.Host(factory.HostName, (ushort)factory.Endpoint.Port, factory.VirtualHost, host =>
        {
            host.Username(factory.UserName);
            host.Password(factory.Password);

            // Whatever the broker took must be received to be rejected. A smaller limit would break the connection at
            // every redelivery.
            host.MaxMessageSize(LargestBrokerMessage);
            host.Heartbeat(Broker.Patience);
            host.RequestedConnectionTimeout(Broker.Patience);
            if (factory.Ssl.Enabled)
            {
                host.UseSsl(ssl =>
                {
                    (ssl.ServerName, ssl.Protocol) = (
                        factory.HostName,
                        System.Security.Authentication.SslProtocols.None
                    );
                    ssl.EnforcePolicyErrors(
                        System.Net.Security.SslPolicyErrors.RemoteCertificateChainErrors
                            | System.Net.Security.SslPolicyErrors.RemoteCertificateNameMismatch
                    );
                });
            }
        });

        foreach (var subscription in subscriptions)
        {
            rabbit.ReceiveEndpoint(subscription.Exchange, endpoint =>
            {
                foreach (var (name, value) in Broker.WorkQueue)
                {
                    endpoint.SetQueueArgument(name, value);
                }

                endpoint.PrefetchCount = subscription.Concurrency;
                endpoint.ConfigureReceive(pipe => pipe.UseFilter(new Delivery(subscription, publisher, _log)));
            });
        }
    }

    private void Report(string? trouble)
    {
        if (trouble != Trouble)
        {
            LogState(_log, trouble is null ? LogLevel.Information : LogLevel.Warning, trouble ?? "consuming");
        }

        Trouble = trouble;
    }

    [LoggerMessage("Messages: {State}")]
    private static partial void LogState(ILogger log, LogLevel level, string state);
}

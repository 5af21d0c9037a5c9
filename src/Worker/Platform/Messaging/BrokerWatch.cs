namespace HydrantDispatch.Worker.Platform.Messaging;

/// <summary>
/// Keeps the queues declared and bound, whatever is done to them and even while the database is away, and proves each
/// second that plans can be published. It has a connection of its own, because a cluster that is losing a node holds
/// up a binding for longer than it holds up a message.
/// </summary>
internal sealed partial class BrokerWatch(
    Broker broker,
    Publisher publisher,
    IEnumerable<Subscription> subscriptions,
    ILogger<BrokerWatch> log
)
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(1);

    private readonly TaskCompletionSource _declared = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>Why a fire might not reach its queue, or a plan its exchange; null while all is well.</summary>
    public string? Trouble { get; private set; } = "not yet connected to RabbitMQ";

    /// <summary>Completes when the queues have been declared for the first time.</summary>
    public Task Declared => _declared.Task;

    public async Task RunAsync(CancellationToken stopping)
    {
        await using var line = new BrokerLine(broker);
        while (true)
        {
            try
            {
                // Side by side, so that a silent node costs the two connections one timeout between them.
                var keeping = Trouble is null ? BindAsync(line, stopping) : DeclareAsync(line, stopping);
                await Task.WhenAll(keeping, publisher.ProveAsync(stopping));
                Report(null);
            }
            catch (IOException error)
            {
                Report(error.Message);
            }

            await Task.Delay(Interval, stopping);
        }
    }

    private async Task DeclareAsync(BrokerLine line, CancellationToken stopping)
    {
        foreach (var subscription in subscriptions)
        {
            await line.UseAsync(
                (channel, timeout) => Topology.DeclareInboundAsync(channel, subscription.Exchange, timeout),
                stopping
            );
        }

        await line.UseAsync(
            (channel, timeout) => Topology.DeclareArchiveAsync(channel, Topology.UnclaimedQueue, timeout),
            stopping
        );
        _declared.TrySetResult();
    }

    /// <summary>AMQP cannot ask whether a binding is there, but making it again costs as little.</summary>
    private async Task BindAsync(BrokerLine line, CancellationToken stopping)
    {
        foreach (var subscription in subscriptions)
        {
            await line.UseAsync(
                (channel, timeout) => Topology.BindAsync(channel, subscription.Exchange, timeout),
                stopping
            );
        }
    }

    private void Report(string? trouble)
    {
        if (trouble != Trouble)
        {
            LogState(log, trouble is null ? LogLevel.Information : LogLevel.Warning, trouble ?? "all is well");
        }

        Trouble = trouble;
    }

    [LoggerMessage("Queues and publishing: {State}")]
    private static partial void LogState(ILogger log, LogLevel level, string state);
}

using System.Diagnostics;
using System.Text;
using System.Text.Json;
using HydrantDispatch.Contracts;
using RabbitMQ.Client;
using RabbitMQ.Client.Events;

namespace HydrantDispatch.Tests.Support;

/// <summary>An answer as it arrived.</summary>
internal sealed record Received(HydrantsAssigned Plan, string Body, long Timestamp);

/// <summary>
/// Plays a dispatch system. Its queues are durable and it reconnects, so it loses nothing when the broker dies.
/// </summary>
internal sealed class DispatchClient(string address) : IAsyncDisposable
{
    private readonly string _name = $"client-{Guid.NewGuid():N}";
    private readonly Dictionary<string, List<Received>> _answers = [];
    private readonly List<MessageRejected> _rejections = [];
    private readonly SemaphoreSlim _connecting = new(1);
    private TaskCompletionSource _arrival = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private string _address = address;
    private IConnection? _connection;
    private IChannel? _channel;

    public IReadOnlyList<Received> All => Locked(() => _answers.Values.SelectMany(list => list).ToList());

    public IReadOnlyList<Received> AnswersTo(string incidentId) =>
        Locked(() => _answers.GetValueOrDefault(incidentId)?.ToList() ?? []);

    public HydrantsAssigned Latest(string incidentId) =>
        AnswersTo(incidentId).MaxBy(answer => answer.Plan.Version)!.Plan;

    public Task SendAsync(string exchange, object message) =>
        SendAsync(exchange, JsonSerializer.SerializeToUtf8Bytes(message, MessageJson.Options));

    /// <summary>Returns when the broker has confirmed it, trying again for as long as that takes.</summary>
    public async Task SendAsync(string exchange, byte[] body, BasicProperties? properties = null)
    {
        for (var waited = Stopwatch.StartNew(); ; await Task.Delay(100))
        {
            try
            {
                using var timeout = new CancellationTokenSource(TimeSpan.FromSeconds(5));
                await (await ChannelAsync()).BasicPublishAsync(
                    exchange,
                    "",
                    mandatory: true,
                    properties ?? new BasicProperties { Persistent = true },
                    body,
                    timeout.Token
                );
                return;
            }
            catch (Exception) when (waited.Elapsed < ChildProcess.Patience)
            {
                // The broker is away.
            }
        }
    }

    public async Task<HydrantsAssigned> ReportAsync(IncidentReported report) =>
        (
            await AskAsync(Exchanges.IncidentReported, report, report.IncidentId, plan =>
                plan.Revision >= report.Revision || plan.Status == PlanStatus.Released
            )
        ).Plan;

    public async Task<HydrantsAssigned> CloseAsync(string incidentId) =>
        (
            await AskAsync(Exchanges.IncidentClosed, new IncidentClosed { IncidentId = incidentId }, incidentId, plan =>
                plan.Status == PlanStatus.Released
            )
        ).Plan;

    /// <summary>Sends a message and waits for a fitting answer that had not come before.</summary>
    public async Task<Received> AskAsync(
        string exchange,
        object message,
        string incidentId,
        Func<HydrantsAssigned, bool> fits
    )
    {
        var earlier = AnswersTo(incidentId).Count;
        await SendAsync(exchange, message);
        return await WaitAsync(
            () => AnswersTo(incidentId).Skip(earlier).FirstOrDefault(answer => fits(answer.Plan)),
            $"an answer to {incidentId}"
        );
    }

    public async Task<HydrantsAssigned> VersionAsync(string incidentId, int version) =>
        (
            await WaitAsync(
                () => AnswersTo(incidentId).FirstOrDefault(answer => answer.Plan.Version == version),
                $"version {version} of {incidentId}"
            )
        ).Plan;

    public async Task<MessageRejected> RejectionOfAsync(string exchange, byte[] body)
    {
        var earlier = Locked(() => _rejections.Count);
        await SendAsync(exchange, body);
        return await WaitAsync(() => Locked(() => _rejections.ElementAtOrDefault(earlier)), "a rejection");
    }

    public async Task<T> WaitAsync<T>(Func<T?> find, string what)
        where T : class
    {
        var waited = Stopwatch.StartNew();
        while (waited.Elapsed < ChildProcess.Patience)
        {
            var arrival = Locked(() => _arrival.Task);
            if (find() is { } found)
            {
                return found;
            }

            await Task.WhenAny(arrival, Task.Delay(200));
            await ((Task)ChannelAsync()).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        throw new TimeoutException($"Waited in vain for {what}.");
    }

    /// <summary>Takes every message from a queue. One that does not exist is empty.</summary>
    public async Task<List<byte[]>> DrainAsync(string queue)
    {
        await ChannelAsync();
        await using var channel = await _connection!.CreateChannelAsync();
        List<byte[]> bodies = [];
        try
        {
            while (await channel.BasicGetAsync(queue, autoAck: true) is { } message)
            {
                bodies.Add(message.Body.ToArray());
            }
        }
        catch (RabbitMQ.Client.Exceptions.OperationInterruptedException missing)
            when (missing.ShutdownReason?.ReplyCode == 404)
        {
            return [];
        }

        return bodies;
    }

    public async Task<IChannel> ChannelAsync()
    {
        await _connecting.WaitAsync();
        try
        {
            if (_channel is not { IsOpen: true })
            {
                await DisconnectAsync();
                _connection = await new ConnectionFactory
                {
                    Uri = new Uri(_address),
                    AutomaticRecoveryEnabled = false,
                }.CreateConnectionAsync();
                var channel = await _connection.CreateChannelAsync(new CreateChannelOptions(true, true));
                await ListenAsync(channel);
                _channel = channel;
            }

            return _channel;
        }
        finally
        {
            _connecting.Release();
        }
    }

    /// <summary>Goes on at another node of the same cluster.</summary>
    public async Task MoveToAsync(string node)
    {
        _address = node;
        await DisconnectAsync();
        await ChannelAsync();
    }

    public async ValueTask DisposeAsync()
    {
        await DisconnectAsync();
        _connecting.Dispose();
    }

    private async Task DisconnectAsync() =>
        await (_connection?.AbortAsync(TimeSpan.FromSeconds(1)) ?? Task.CompletedTask).ConfigureAwait(
            ConfigureAwaitOptions.SuppressThrowing
        );

    private async Task ListenAsync(IChannel channel)
    {
        await channel.QueueDeclareAsync(
            _name,
            durable: true,
            exclusive: false,
            autoDelete: false,
            new Dictionary<string, object?> { ["x-queue-type"] = "quorum" }
        );
        foreach (var exchange in (string[])[Exchanges.HydrantsAssigned, Exchanges.MessageRejected])
        {
            await channel.ExchangeDeclareAsync(exchange, ExchangeType.Fanout, durable: true);
            await channel.QueueBindAsync(_name, exchange, "");
        }

        var consumer = new AsyncEventingBasicConsumer(channel);
        consumer.ReceivedAsync += async (_, delivery) =>
        {
            Note(delivery.Exchange, Encoding.UTF8.GetString(delivery.Body.Span), Stopwatch.GetTimestamp());
            await channel.BasicAckAsync(delivery.DeliveryTag, multiple: false);
        };
        await channel.BasicConsumeAsync(_name, autoAck: false, consumer);
    }

    private void Note(string exchange, string body, long timestamp)
    {
        lock (_answers)
        {
            if (exchange == Exchanges.MessageRejected)
            {
                _rejections.Add(JsonSerializer.Deserialize<MessageRejected>(body, MessageJson.Options)!);
            }
            else
            {
                var plan = JsonSerializer.Deserialize<HydrantsAssigned>(body, MessageJson.Options)!;
                _answers.TryAdd(plan.IncidentId, []);
                _answers[plan.IncidentId].Add(new Received(plan, body, timestamp));
            }

            _arrival.SetResult();
            _arrival = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        }
    }

    private T Locked<T>(Func<T> read)
    {
        lock (_answers)
        {
            return read();
        }
    }
}

using System.Text.Json;
using HydrantDispatch.Contracts;
using MassTransit;
using Polly;
using Polly.Retry;

namespace HydrantDispatch.Worker.Platform.Messaging;

/// <summary>
/// Takes each message of one subscription as raw bytes, ahead of MassTransit's own reading and error
/// handling. So any publisher's headers will do, and only a message that is itself wrong reaches an error
/// queue: any other failure is retried, and then handed back to the broker.
/// </summary>
internal sealed partial class Delivery(Subscription subscription, Publisher publisher, ILogger log)
    : IFilter<ReceiveContext>
{
    /// <summary>A huge message must not hold up the connection that plans go out on.</summary>
    private const int MostBytesKept = 1 << 20;

    private readonly ResiliencePipeline _retry = new ResiliencePipelineBuilder()
        .AddRetry(
            new RetryStrategyOptions
            {
                MaxRetryAttempts = 12,
                Delay = TimeSpan.FromMilliseconds(50),
                MaxDelay = TimeSpan.FromSeconds(2),
                BackoffType = DelayBackoffType.Exponential,
                UseJitter = true,
                OnRetry = attempt =>
                {
                    if (attempt.AttemptNumber == 0)
                    {
                        LogRetrying(log, subscription.Exchange, attempt.Outcome.Exception!.Message);
                    }

                    return default;
                },
            }
        )
        .Build();

    public async Task Send(ReceiveContext context, IPipe<ReceiveContext> next)
    {
        var work = Read(context.Body.GetBytes());
        await _retry.ExecuteAsync(cancellation => new ValueTask(work(cancellation)), context.CancellationToken);
    }

    public void Probe(ProbeContext context) => context.CreateFilterScope("delivery");

    private Func<CancellationToken, Task> Read(byte[] body)
    {
        try
        {
            return subscription.Read(body);
        }
        catch (InvalidMessageException invalid)
        {
            LogRejected(log, subscription.Exchange, invalid.IncidentId, invalid.Message);
            Telemetry.Rejections.Add(1, new KeyValuePair<string, object?>("exchange", subscription.Exchange));
            var answer = new MessageRejected
            {
                Exchange = subscription.Exchange,
                IncidentId = invalid.IncidentId,
                Errors = invalid.Errors,
            };
            return async cancellation =>
            {
                await publisher.ArchiveAsync(
                    subscription.ErrorQueue,
                    body.AsMemory(0, Math.Min(body.Length, MostBytesKept)),
                    invalid.Message,
                    cancellation
                );
                await publisher.PublishAsync(
                    Exchanges.MessageRejected,
                    JsonSerializer.SerializeToUtf8Bytes(answer, MessageJson.Options),
                    invalid.IncidentId,
                    cancellation
                );
            };
        }
    }

    [LoggerMessage(LogLevel.Warning, "Rejected a message on {Exchange} (incident {IncidentId}): {Cause}")]
    private static partial void LogRejected(ILogger log, string exchange, string? incidentId, string cause);

    [LoggerMessage(LogLevel.Warning, "Retrying a message on {Exchange}: {Cause}")]
    private static partial void LogRetrying(ILogger log, string exchange, string cause);
}

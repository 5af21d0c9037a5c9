using System.Text.Json;
using HydrantDispatch.Contracts;
using Polly;
using Polly.Retry;

namespace HydrantDispatch.Worker.Platform.Messaging;

/// <summary>
/// Handles the messages of one subscription. Only one that is itself wrong reaches an error queue: any other failure
/// is retried. None is ever refused back to the broker, where a policy may limit how often a message is delivered.
/// </summary>
internal sealed partial class Delivery(Subscription subscription, Publisher publisher, ILogger log)
{
    /// <summary>A huge message must not hold up the connection that plans go out on.</summary>
    private const int MostBytesKept = 1 << 20;

    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(2);

    /// <summary>A fire does not wait longer than this for its copy to be queued.</summary>
    private static readonly TimeSpan LongestCopying = TimeSpan.FromSeconds(1);

    private readonly KeyValuePair<string, object?> _tag = new("exchange", subscription.Exchange);

    private readonly ResiliencePipeline _retry = new ResiliencePipelineBuilder()
        .AddRetry(
            new RetryStrategyOptions
            {
                MaxRetryAttempts = 12,
                Delay = TimeSpan.FromMilliseconds(50),
                MaxDelay = LongestPause,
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

    /// <summary>Returns when the message may be acknowledged.</summary>
    public async Task HandleAsync(Message message, CancellationToken cancellation)
    {
        var (work, isValid) = Read(message.Body);
        var mayBeCopied = isValid && !subscription.IsOrdered;
        if (message.IsRedelivered && mayBeCopied)
        {
            // One more outage might use up its deliveries. It has waited longest, so it does not give up its place.
            await TryQueueCopyAsync(message, cancellation);
        }

        while (!await TryAsync(work, cancellation))
        {
            // Another worker may do better, and the messages behind it get their turn.
            if (mayBeCopied && await TryQueueCopyAsync(message, cancellation))
            {
                return;
            }

            await Task.Delay(LongestPause, cancellation);
        }
    }

    private async Task<bool> TryAsync(Func<CancellationToken, Task> work, CancellationToken cancellation)
    {
        try
        {
            await _retry.ExecuteAsync(token => new ValueTask(work(token)), cancellation);
            return true;
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested)
        {
            LogFailing(log, error, subscription.Exchange);
            Telemetry.Failures.Add(1, _tag);
            return false;
        }
    }

    /// <summary>A copy's count of deliveries starts again. At worst it repeats an answer.</summary>
    private async Task<bool> TryQueueCopyAsync(Message message, CancellationToken cancellation)
    {
        using var timeout = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        timeout.CancelAfter(LongestCopying);
        var copying = publisher.EnqueueAsync(subscription.Exchange, message.Body, timeout.Token);
        await copying.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return copying.IsCompletedSuccessfully;
    }

    private (Func<CancellationToken, Task> Work, bool IsValid) Read(byte[] body)
    {
        try
        {
            return (subscription.Read(body), true);
        }
        catch (Exception error)
        {
            // Reading depends on the body alone, so whatever goes wrong in it would do so every time.
            var invalid =
                error as InvalidMessageException
                ?? new InvalidMessageException([new FieldError(null, $"the message cannot be read: {error.Message}")]);
            LogRejected(log, subscription.Exchange, invalid.IncidentId, invalid.Message);
            Telemetry.Rejections.Add(1, _tag);
            return (cancellation => RejectAsync(body, invalid, cancellation), false);
        }
    }

    private async Task RejectAsync(byte[] body, InvalidMessageException invalid, CancellationToken cancellation)
    {
        if (subscription.OnRejected is { } note)
        {
            await note(body, invalid, cancellation);
        }

        var kept = body.AsMemory(0, Math.Min(body.Length, MostBytesKept));
        await publisher.ArchiveAsync(subscription.ErrorQueue, kept, invalid.Message, cancellation);

        var rejection = new MessageRejected
        {
            Exchange = subscription.Exchange,
            IncidentId = invalid.IncidentId,
            Errors = invalid.Errors,
        };
        var answer = JsonSerializer.SerializeToUtf8Bytes(rejection, MessageJson.Options);
        await publisher.PublishAsync(Exchanges.MessageRejected, answer, invalid.IncidentId, cancellation);
    }

    [LoggerMessage(LogLevel.Warning, "Rejected a message on {Exchange} (incident {IncidentId}): {Cause}")]
    private static partial void LogRejected(ILogger log, string exchange, string? incidentId, string cause);

    [LoggerMessage(LogLevel.Warning, "Retrying a message on {Exchange}: {Cause}")]
    private static partial void LogRetrying(ILogger log, string exchange, string cause);

    [LoggerMessage(LogLevel.Error, "A message on {Exchange} keeps failing, and will be tried again")]
    private static partial void LogFailing(ILogger log, Exception error, string exchange);
}

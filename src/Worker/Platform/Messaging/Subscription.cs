namespace HydrantDispatch.Worker.Platform.Messaging;

/// <summary>
/// One kind of message that workers share out among themselves, from a quorum queue named as its exchange.
/// </summary>
/// <param name="Read">Checks a body, and returns the work that it calls for. That work must be safe to repeat.</param>
/// <param name="Concurrency">How many one worker handles at once.</param>
internal sealed record Subscription(
    string Exchange,
    Func<ReadOnlyMemory<byte>, Func<CancellationToken, Task>> Read,
    int Concurrency
)
{
    /// <summary>Where its invalid messages are kept.</summary>
    public string ErrorQueue => $"{Exchange}_error";

    /// <summary>
    /// Whether its messages take effect one by one in the order sent, however many workers there are.
    /// </summary>
    public bool IsOrdered { get; private init; }

    /// <summary>What else is done with an invalid message, before it is answered. It must be safe to repeat.</summary>
    public Func<byte[], InvalidMessageException, CancellationToken, Task>? OnRejected { get; init; }

    /// <param name="handle">Must write through <see cref="Database.Sql"/>, which guards the order.</param>
    public static Subscription InOrder<T>(
        string exchange,
        Func<Fields, T> read,
        Func<T, CancellationToken, Task> handle
    ) => To(exchange, read, handle, concurrency: 1) with { IsOrdered = true };

    public static Subscription To<T>(
        string exchange,
        Func<Fields, T> read,
        Func<T, CancellationToken, Task> handle,
        int concurrency
    ) =>
        new(
            exchange,
            body =>
            {
                var message = Fields.Read(body, read);
                return cancellation => handle(message, cancellation);
            },
            concurrency
        );
}

namespace HydrantDispatch.Worker.Platform;

/// <summary>
/// Work that every worker does again and again once its database is ready. A round that fails is logged, and the next
/// one comes anyway.
/// </summary>
/// <param name="Name">What it is doing, for the log.</param>
/// <param name="Pause">Waits between rounds.</param>
internal sealed record RecurringJob(
    string Name,
    Func<CancellationToken, Task> Round,
    Func<CancellationToken, Task> Pause
)
{
    public static Func<CancellationToken, Task> Every(TimeSpan interval) => stopping => Task.Delay(interval, stopping);
}

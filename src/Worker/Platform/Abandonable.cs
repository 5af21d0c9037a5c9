namespace HydrantDispatch.Worker.Platform;

/// <summary>
/// Work that may be stuck on a silent link. Npgsql cancels a statement by calling the server on the thread that
/// cancels, so there a plain cancellation would itself hang, and hold up everything else on the same token.
/// </summary>
internal static class Abandonable
{
    /// <summary>Ends as soon as it is cancelled, and leaves the work to wind down by itself.</summary>
    public static async Task RunAsync(Func<CancellationToken, Task> work, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var own = new CancellationTokenSource();
        try
        {
            await work(own.Token).WaitAsync(cancellation);
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            _ = Task.Factory.StartNew(
                own.Cancel,
                CancellationToken.None,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default
            );
            throw;
        }
    }
}

using System.Runtime.InteropServices;

namespace HydrantDispatch.Worker.Platform;

/// <summary>
/// Runs long work at the lowest priority, so that it gets only the processor time that live fires leave.
/// </summary>
internal static class IdleThread
{
    private const int Nicest = 19;

    /// <summary>
    /// On Linux a new thread inherits its creator's priority, and completing a task can create a pool thread.
    /// So the task belongs to an ordinary thread, which only waits for the idle one.
    /// </summary>
    public static Task<T> RunAsync<T>(Func<T> work) =>
        OnOwnThread(() =>
            OnOwnThread(() =>
                {
                    // .NET ignores thread priorities on Linux, where each thread has its own nice value.
                    Thread.CurrentThread.Priority = ThreadPriority.Lowest;
                    if (OperatingSystem.IsLinux())
                    {
                        _ = Nice(Nicest);
                    }

                    return work();
                })
                .GetAwaiter()
                .GetResult()
        );

    private static Task<T> OnOwnThread<T>(Func<T> work) =>
        Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    [DllImport("libc", EntryPoint = "nice")]
    private static extern int Nice(int increment);
}

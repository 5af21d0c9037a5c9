using System.Runtime.InteropServices;

namespace HydrantDispatch.Worker.Precompute;

/// <summary>Runs long work at the lowest priority, so that it gets only the processor time that live fires leave.</summary>
internal static class IdleThread
{
    private const int Nicest = 19;

    public static Task<T> RunAsync<T>(Func<T> work) => Task.Factory.StartNew(
        () =>
        {
            // The thread is this task's own and ends with it. .NET ignores thread priorities on Linux, where a thread has its own nice value.
            Thread.CurrentThread.Priority = ThreadPriority.Lowest;
            if (OperatingSystem.IsLinux())
            {
                _ = Nice(Nicest);
            }

            return work();
        },
        CancellationToken.None,
        TaskCreationOptions.LongRunning | TaskCreationOptions.RunContinuationsAsynchronously,
        TaskScheduler.Default);

    [DllImport("libc", EntryPoint = "nice")]
    private static extern int Nice(int increment);
}

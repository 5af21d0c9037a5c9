using System.Collections.Concurrent;
using System.Diagnostics;

namespace HydrantDispatch.Tests.Support;

/// <summary>A <c>serve</c> process. Disposal kills it if it is still running.</summary>
internal sealed class RunningWorker : IAsyncDisposable
{
    private readonly ConcurrentQueue<string> lines = new();
    private readonly Process process;
    private readonly Task reading;

    public RunningWorker(ProcessStartInfo start, Uri address)
    {
        Address = address;
        Http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = address };
        process = ChildProcess.Start(start);
        reading = Task.WhenAll(CollectAsync(process.StandardOutput), CollectAsync(process.StandardError));
    }

    public Uri Address { get; }

    /// <summary>A client whose base address is this worker's.</summary>
    public HttpClient Http { get; }

    public int ProcessId => process.Id;

    /// <summary>Standard output and standard error so far.</summary>
    public string Log => string.Join('\n', lines);

    public async Task<bool> IsReadyAsync()
    {
        try
        {
            using var response = await Http.GetAsync("/health/ready");
            return response.IsSuccessStatusCode;
        }
        catch (HttpRequestException)
        {
            return false;
        }
    }

    public async Task WaitUntilReadyAsync()
    {
        var waited = Stopwatch.StartNew();
        while (!await IsReadyAsync())
        {
            if (process.HasExited)
            {
                throw new InvalidOperationException(
                    $"The worker exited with {await ExitAsync()} before it was ready:\n{Log}"
                );
            }

            if (waited.Elapsed > ChildProcess.Patience)
            {
                throw new TimeoutException($"The worker did not become ready:\n{Log}");
            }

            await Task.Delay(50);
        }
    }

    /// <summary>Waits until the worker is not ready, for a cause that contains these words.</summary>
    /// <returns>The whole cause.</returns>
    public async Task<string> WaitUntilUnreadyAsync(string words)
    {
        var cause = "";
        async Task<bool> SaysSoAsync()
        {
            using var response = await Http.GetAsync("/health/ready");
            cause = await response.Content.ReadAsStringAsync();
            return !response.IsSuccessStatusCode && cause.Contains(words, StringComparison.Ordinal);
        }

        await WaitUntilLoggedAsync("Now listening");
        await Deployment.UntilAsync(SaysSoAsync, $"readiness says '{words}'");
        return cause;
    }

    public Task WaitUntilLoggedAsync(string words) =>
        Deployment.UntilAsync(
            () => Task.FromResult(Log.Contains(words, StringComparison.Ordinal)),
            $"the log says '{words}'"
        );

    public Task FreezeAsync() => ChildProcess.SignalAsync(process.Id, "STOP");

    public Task ThawAsync() => ChildProcess.SignalAsync(process.Id, "CONT");

    /// <summary>Sends SIGTERM and returns the exit code.</summary>
    public async Task<int> StopAsync()
    {
        if (!process.HasExited)
        {
            await ChildProcess.SignalAsync(process.Id, "TERM");
        }

        return await ExitAsync();
    }

    /// <summary>Sends SIGKILL and waits until the process has gone.</summary>
    public Task KillAsync()
    {
        process.Kill();
        return ExitAsync();
    }

    public async ValueTask DisposeAsync()
    {
        await KillAsync();
        process.Dispose();
        Http.Dispose();
    }

    private async Task<int> ExitAsync()
    {
        await Task.WhenAll(process.WaitForExitAsync(), reading).WaitAsync(ChildProcess.Patience);
        return process.ExitCode;
    }

    private async Task CollectAsync(StreamReader output)
    {
        while (await output.ReadLineAsync().ConfigureAwait(false) is { } line)
        {
            lines.Enqueue(line);
        }
    }
}

using System.Diagnostics;

namespace HydrantDispatch.Tests.Support;

/// <summary>Runs the built program as a user would, with the given settings as its environment variables.</summary>
internal sealed class Cli(params (string Name, string Value)[] settings)
{
    /// <summary>The same with more settings; a later one wins.</summary>
    public Cli With(params (string Name, string Value)[] more) => new([.. settings, .. more]);

    public Task<ProcessResult> RunAsync(params string[] arguments) => ChildProcess.RunAsync(Describe(arguments));

    public Process Start(params string[] arguments) => ChildProcess.Start(Describe(arguments));

    /// <summary>Starts <c>serve</c> on a free loopback port and waits until it is ready.</summary>
    public async Task<RunningWorker> ServeAsync()
    {
        var worker = StartServing();
        try
        {
            await worker.WaitUntilReadyAsync();
            return worker;
        }
        catch
        {
            await worker.DisposeAsync();
            throw;
        }
    }

    /// <summary>Starts <c>serve</c> on a free loopback port and returns at once.</summary>
    public RunningWorker StartServing()
    {
        var address = new Uri($"http://127.0.0.1:{Ports.Free()}");
        return new RunningWorker(With(("ASPNETCORE_URLS", address.OriginalString)).Describe(["serve"]), address);
    }

    private ProcessStartInfo Describe(string[] arguments)
    {
        var host = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
        var start = new ProcessStartInfo(
            host,
            [Path.Combine(AppContext.BaseDirectory, "hydrant-dispatch.dll"), .. arguments]
        );

        // The program must reach only the servers that the test gives it, not the shared ones.
        start.Environment.Remove(Servers.PostgresSetting);
        start.Environment.Remove(Servers.RabbitMqSetting);
        foreach (var (name, value) in settings)
        {
            start.Environment[name] = value;
        }

        return start;
    }
}

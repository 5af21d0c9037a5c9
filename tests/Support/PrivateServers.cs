using System.Diagnostics;

namespace HydrantDispatch.Tests.Support;

internal enum Server
{
    Postgres,
    RabbitMq,
}

/// <summary>
/// A PostGIS and a RabbitMQ that nothing else uses, and that may therefore be crashed. Disposal removes both.
/// </summary>
internal sealed class PrivateServers : IAsyncDisposable
{
    private readonly string folder;

    private PrivateServers(string folder) => this.folder = folder;

    public string Postgres { get; private set; } = "";

    public string RabbitMq { get; private set; } = "";

    /// <summary>The settings that point <see cref="Cli"/> at these servers. They hold across restarts.</summary>
    public (string Name, string Value)[] Settings =>
        [(Servers.PostgresSetting, Postgres), (Servers.RabbitMqSetting, RabbitMq)];

    public static async Task<PrivateServers> StartAsync()
    {
        // scripts/test names a folder, and removes the sets that an interrupted run leaves there.
        var parent = Environment.GetEnvironmentVariable("HYDRANT_TEST_SERVERS") ?? Paths.InRepository(".servers");

        // The space and the Japanese letters hold the script to working in any folder.
        var servers = new PrivateServers(Path.Combine(parent, $"private 消防 {Guid.NewGuid():N}"));
        try
        {
            await servers.RunAsync("start");
            servers.Postgres = (await servers.RunAsync("env", Server.Postgres)).Split('\'')[1];
            servers.RabbitMq = (await servers.RunAsync("env", Server.RabbitMq)).Split('\'')[1];
            return servers;
        }
        catch
        {
            await servers.DisposeAsync();
            throw;
        }
    }

    /// <summary>Ends every process of the server with SIGKILL.</summary>
    public Task KillAsync(Server server) => RunAsync("kill", server);

    public Task StopAsync(Server server) => RunAsync("stop", server);

    /// <summary>Starts a stopped or killed server, and returns when it accepts connections.</summary>
    public Task RestartAsync(Server server) => RunAsync("start", server);

    public async ValueTask DisposeAsync() => await RunAsync("remove");

    private async Task<string> RunAsync(string action, Server? server = null)
    {
        string[] which = server is { } one ? [one.ToString().ToLowerInvariant()] : [];
        var result = await ChildProcess.RunAsync(
            new ProcessStartInfo(Paths.InRepository("scripts/servers"), ["--dir", folder, action, .. which])
        );
        return result.EnsureSuccess().Stdout;
    }
}

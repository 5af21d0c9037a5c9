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

    /// <param name="redundant">Three brokers, and a primary with two standbys.</param>
    public static async Task<PrivateServers> StartAsync(bool redundant = false)
    {
        // scripts/test names a folder, and removes the sets that an interrupted run leaves there.
        var parent = Environment.GetEnvironmentVariable("HYDRANT_TEST_SERVERS") ?? Paths.InRepository(".servers");

        // The space and the Japanese letters hold the script to working in any folder.
        var servers = new PrivateServers(Path.Combine(parent, $"private 消防 {Guid.NewGuid():N}"));
        try
        {
            await servers.RunAsync(redundant ? ["--redundant", "start"] : ["start"]);
            servers.Postgres = await servers.AddressOfAsync("postgres");
            servers.RabbitMq = await servers.AddressOfAsync("rabbitmq");
            return servers;
        }
        catch
        {
            await servers.DisposeAsync();
            throw;
        }
    }

    /// <summary>Ends every process of the server with SIGKILL.</summary>
    public Task KillAsync(Server server) => RunAsync("kill", NameOf(server));

    public Task StopAsync(Server server) => RunAsync("stop", NameOf(server));

    /// <summary>Starts a stopped or killed server, and returns when it accepts connections.</summary>
    public Task RestartAsync(Server server) => RunAsync("start", NameOf(server));

    public async ValueTask DisposeAsync() => await RunAsync("remove");

    /// <param name="server">As <c>scripts/servers</c> names it.</param>
    public async Task<string> AddressOfAsync(string server) => (await RunAsync("env", server)).Split('\'')[1];

    /// <summary>Runs <c>scripts/servers</c> on this set, and returns what it printed.</summary>
    public async Task<string> RunAsync(params string[] arguments)
    {
        var script = new ProcessStartInfo(Paths.InRepository("scripts/servers"), ["--dir", folder, .. arguments]);
        return (await ChildProcess.RunAsync(script)).EnsureSuccess().Stdout.Trim();
    }

    private static string NameOf(Server server) => server.ToString().ToLowerInvariant();
}

namespace HydrantDispatch.Tests.Support;

/// <summary>An empty RabbitMQ virtual host that is deleted on disposal.</summary>
internal sealed class TestVirtualHost : IAsyncDisposable
{
    private readonly Uri server = new(Servers.RabbitMq);
    private readonly string name = $"test-{Guid.NewGuid():N}";

    private TestVirtualHost() { }

    public string ConnectionString => new Uri(server, $"/{name}").AbsoluteUri;

    /// <summary>The setting that points <see cref="Cli"/> at this virtual host.</summary>
    public (string Name, string Value) Setting => (Servers.RabbitMqSetting, ConnectionString);

    public static async Task<TestVirtualHost> CreateAsync()
    {
        // The user who creates a virtual host is given every permission on it.
        var host = new TestVirtualHost();
        await host.ManageAsync(HttpMethod.Put);
        return host;
    }

    public async ValueTask DisposeAsync() => await ManageAsync(HttpMethod.Delete);

    private Task<string> ManageAsync(HttpMethod method) =>
        Management.SendAsync(server, method, $"vhosts/{name}", new { });
}

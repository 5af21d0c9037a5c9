using System.Net.Http.Headers;
using System.Net.Http.Json;
using System.Text;

namespace HydrantDispatch.Tests.Support;

/// <summary>An empty RabbitMQ virtual host that is deleted on disposal.</summary>
internal sealed class TestVirtualHost : IAsyncDisposable
{
    /// <summary>The management API listens this far above the AMQP port, as 15672 does above 5672.</summary>
    private const int ManagementPortOffset = 10_000;

    private static readonly HttpClient Http = new(new SocketsHttpHandler { UseProxy = false });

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

    private async Task ManageAsync(HttpMethod method)
    {
        var port = (server.IsDefaultPort ? 5672 : server.Port) + ManagementPortOffset;
        using var request = new HttpRequestMessage(method, $"http://{server.Host}:{port}/api/vhosts/{name}")
        {
            Content = JsonContent.Create(new { }),
        };
        request.Headers.Authorization = new AuthenticationHeaderValue(
            "Basic",
            Convert.ToBase64String(Encoding.UTF8.GetBytes(Uri.UnescapeDataString(server.UserInfo)))
        );
        using var response = await Http.SendAsync(request);
        response.EnsureSuccessStatusCode();
    }
}

using System.Net.Http.Headers;
using System.Net.Http.Json;
using System.Text;

namespace HydrantDispatch.Tests.Support;

/// <summary>RabbitMQ's management API.</summary>
internal static class Management
{
    /// <summary>It listens this far above the AMQP port, as 15672 does above 5672.</summary>
    private const int PortOffset = 10_000;

    private static readonly HttpClient Http = new(new SocketsHttpHandler { UseProxy = false });

    /// <param name="broker">A node's AMQP address.</param>
    public static async Task<string> SendAsync(Uri broker, HttpMethod method, string path, object? body = null)
    {
        var port = Wiring.EndPointOf(broker).Port + PortOffset;
        using var request = new HttpRequestMessage(method, $"http://{broker.Host}:{port}/api/{path}")
        {
            Content = body is null ? null : JsonContent.Create(body),
        };
        var account = Encoding.UTF8.GetBytes(Uri.UnescapeDataString(broker.UserInfo));
        request.Headers.Authorization = new AuthenticationHeaderValue("Basic", Convert.ToBase64String(account));
        using var response = await Http.SendAsync(request);
        return await response.EnsureSuccessStatusCode().Content.ReadAsStringAsync();
    }
}

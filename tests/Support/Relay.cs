using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Cryptography.X509Certificates;

namespace HydrantDispatch.Tests.Support;

/// <summary>
/// A link to a server, through a loopback port, that can be broken in the ways that real links break.
/// </summary>
internal sealed class Relay : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly DnsEndPoint _server;
    private readonly X509Certificate2? _certificate;
    private volatile TaskCompletionSource _flowing = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private volatile CancellationTokenSource _refusing = new();
    private int _accepted;

    /// <param name="certificate">Makes it speak TLS to its clients.</param>
    public Relay(DnsEndPoint server, X509Certificate2? certificate = null)
    {
        (_server, _certificate) = (server, certificate);
        _flowing.SetResult();
        _listener.Start();
        Port = ((IPEndPoint)_listener.LocalEndpoint).Port;
        _ = Task.Run(AcceptAsync);
    }

    public int Port { get; }

    public string Address => $"127.0.0.1:{Port}";

    /// <summary>How many connections have been made to it, ever.</summary>
    public int Accepted => _accepted;

    /// <summary>Sees each piece that passes, and may change its bytes.</summary>
    public Action<Memory<byte>>? Alter { get; set; }

    /// <summary>Holds every byte and every close back, as a dead switch does, until it is restored.</summary>
    public void Silence() => _flowing = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>Ends every connection, and each new one at once.</summary>
    public void Refuse() => _refusing.Cancel();

    public void Restore()
    {
        if (_refusing.IsCancellationRequested)
        {
            _refusing = new();
        }

        _flowing.TrySetResult();
    }

    public void Dispose()
    {
        _listener.Dispose();
        Refuse();
    }

    private async Task AcceptAsync()
    {
        while (true)
        {
            var client = await _listener.AcceptTcpClientAsync();
            Interlocked.Increment(ref _accepted);
            _ = JoinAsync(client, _refusing.Token);
        }
    }

    private async Task JoinAsync(TcpClient accepted, CancellationToken refused)
    {
        using var client = accepted;
        using var server = new TcpClient();
        await _flowing.Task.WaitAsync(refused);
        await server.ConnectAsync(_server.Host, _server.Port, refused);
        client.NoDelay = server.NoDelay = true;

        Stream near = client.GetStream();
        if (_certificate is not null)
        {
            var tls = new SslStream(near);
            await tls.AuthenticateAsServerAsync(_certificate);
            near = tls;
        }

        await Task.WhenAny(PumpAsync(near, server.GetStream(), refused), PumpAsync(server.GetStream(), near, refused));
        await _flowing.Task.WaitAsync(refused);
    }

    private async Task PumpAsync(Stream from, Stream to, CancellationToken refused)
    {
        var buffer = new byte[16 * 1024];
        while (await from.ReadAsync(buffer, refused) is > 0 and var count)
        {
            await _flowing.Task.WaitAsync(refused);
            Alter?.Invoke(buffer.AsMemory(0, count));
            await to.WriteAsync(buffer.AsMemory(0, count), refused);
        }
    }
}

using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using RabbitMQ.Client;

namespace HydrantDispatch.Worker.Platform.Messaging;

/// <summary>
/// The socket under the AMQP client. <see cref="PropertyEraser"/> has to see plain frames, so the TLS is done here.
/// </summary>
/// <param name="tlsHost">The name that the broker's certificate must bear; null for no TLS.</param>
internal sealed class BrokerSocket(Socket socket, string? tlsHost, bool bodiesOnly) : TcpClientAdapter(socket)
{
    private Stream _plain = Stream.Null;

    public override async Task ConnectAsync(IPAddress ep, int port, CancellationToken cancellationToken = default)
    {
        Client.NoDelay = true;
        await base.ConnectAsync(ep, port, cancellationToken);
        _plain = base.GetStream();
        if (tlsHost is not null)
        {
            var tls = new SslStream(_plain);
            _plain = tls;
            var options = new SslClientAuthenticationOptions { TargetHost = tlsHost };
            await tls.AuthenticateAsClientAsync(options, cancellationToken);
        }
    }

    public override NetworkStream GetStream() => new Frames(Client, _plain, bodiesOnly ? new PropertyEraser() : null);

    /// <summary>
    /// The client insists on a network stream. None of this one's reads and writes uses the socket itself.
    /// </summary>
    private sealed class Frames(Socket socket, Stream plain, PropertyEraser? eraser) : NetworkStream(socket)
    {
        public override async ValueTask<int> ReadAsync(
            Memory<byte> buffer,
            CancellationToken cancellationToken = default
        )
        {
            var count = await plain.ReadAsync(buffer, cancellationToken);
            eraser?.Pass(buffer.Span[..count]);
            return count;
        }

        public override Task<int> ReadAsync(
            byte[] buffer,
            int offset,
            int count,
            CancellationToken cancellationToken
        ) => ReadAsync(buffer.AsMemory(offset, count), cancellationToken).AsTask();

        public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

        public override ValueTask WriteAsync(
            ReadOnlyMemory<byte> buffer,
            CancellationToken cancellationToken = default
        ) => plain.WriteAsync(buffer, cancellationToken);

        public override Task WriteAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken) =>
            plain.WriteAsync(buffer, offset, count, cancellationToken);

        public override void Write(byte[] buffer, int offset, int count) => plain.Write(buffer, offset, count);

        protected override void Dispose(bool disposing)
        {
            if (disposing)
            {
                plain.Dispose();
            }

            base.Dispose(disposing);
        }
    }
}

using System.Net;
using System.Net.Sockets;

namespace HydrantDispatch.Tests.Support;

/// <summary>
/// Loopback ports for servers that start a moment later. A port that the system picks could by then have gone to some
/// outgoing connection, so these lie below its range, and below those of <c>scripts/servers</c>.
/// </summary>
internal static class Ports
{
    private const int First = 10_100;
    private const int Count = 1_900;

    /// <summary>Two runs on one machine start at different places.</summary>
    private static int _turn = Random.Shared.Next(Count);

    public static int Free()
    {
        var inTurn = Enumerable.Range(0, Count).Select(_ => First + (Interlocked.Increment(ref _turn) % Count));
        return inTurn.First(CanListenOn);
    }

    private static bool CanListenOn(int port)
    {
        using var listener = new TcpListener(IPAddress.Loopback, port);
        try
        {
            listener.Start();
            return true;
        }
        catch (SocketException error) when (error.SocketErrorCode == SocketError.AddressAlreadyInUse)
        {
            return false;
        }
    }
}

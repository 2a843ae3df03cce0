using System.Net;
using System.Net.Sockets;
using LunaFsw.Missions;

namespace LunaFsw.Ground;

internal static class Udp
{
    public static UdpClient Bind(IPEndPoint address)
    {
        try
        {
            return new(address);
        }
        catch (SocketException error)
        {
            throw new InputException($"cannot listen on {address} ({error.Message}); is another program using that port?");
        }
    }

    /// <summary>Hands over each datagram until <paramref name="stop"/>.</summary>
    public static async Task ListenAsync(this UdpClient socket, Action<byte[]> take, CancellationToken stop)
    {
        while (!stop.IsCancellationRequested)
        {
            try
            {
                take((await socket.ReceiveAsync(stop)).Buffer);
            }
            catch (SocketException error) when (error.SocketErrorCode == SocketError.ConnectionReset)
            {
                // Windows reports here that an earlier datagram found nobody listening.
            }
            catch (Exception error) when (stop.IsCancellationRequested
                && error is OperationCanceledException or ObjectDisposedException or SocketException)
            {
                return;
            }
        }
    }
}

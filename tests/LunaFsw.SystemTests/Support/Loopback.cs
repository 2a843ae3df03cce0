using System.Net;
using System.Net.Sockets;

namespace LunaFsw.SystemTests.Support;

internal static class Loopback
{
    public static int FreeUdpPort()
    {
        using var holder = new UdpClient(new IPEndPoint(IPAddress.Loopback, 0));
        return ((IPEndPoint)holder.Client.LocalEndPoint!).Port;
    }
}

using System.Net.Sockets;
using LunaFsw.Onboard.Hosting;

namespace LunaFsw.Onboard.Linux;

/// <summary>systemd's notification socket. A send never waits; one that fails is a missed feeding, which systemd answers itself.</summary>
internal sealed class ServiceManager : IWatchdog
{
    private readonly Socket _socket = new(AddressFamily.Unix, SocketType.Dgram, ProtocolType.Unspecified) { Blocking = false };

    /// <param name="address">NOTIFY_SOCKET: a path, or an abstract name after an @.</param>
    public ServiceManager(string address) =>
        _socket.Connect(new UnixDomainSocketEndPoint(address is ['@', .. var name] ? $"\0{name}" : address));

    public void SayReady() => Send("READY=1"u8);

    public void Feed() => Send("WATCHDOG=1"u8);

    public void Dispose()
    {
        Send("STOPPING=1"u8);
        _socket.Dispose();
    }

    private void Send(ReadOnlySpan<byte> message) => _socket.Send(message, SocketFlags.None, out _);
}

using System.Net;
using System.Net.Sockets;
using LunaFsw.Missions.Benches;

namespace LunaFsw.GroundLink;

/// <summary>UDP in both directions. A send never blocks, and telemetry that finds no network throws nothing.</summary>
internal sealed class LinkSocket : IDisposable
{
    private readonly Socket _up;
    private readonly Socket _down;
    private readonly IPEndPoint _sendTo;
    private readonly SocketAddress _sendToAddress;
    private readonly byte[] _buffer = new byte[ushort.MaxValue];
    private volatile bool _isCut;
    private bool _hasRoute;

    /// <exception cref="SocketException">The address is in use, or is not this computer's.</exception>
    public LinkSocket(LinkSettings settings)
    {
        (_sendTo, _sendToAddress) = (settings.SendTo, settings.SendTo.Serialize());
        _up = new(settings.Listen.AddressFamily, SocketType.Dgram, ProtocolType.Udp) { Blocking = false };
        _down = new(_sendTo.AddressFamily, SocketType.Dgram, ProtocolType.Udp) { Blocking = false };
        try
        {
            _up.Bind(settings.Listen);
        }
        catch (SocketException)
        {
            Dispose();
            throw;
        }

        FindRoute();
    }

    public IPEndPoint Address => (IPEndPoint)_up.LocalEndPoint!;

    /// <summary>Nothing passes, either way. For any thread.</summary>
    public bool IsCut { get => _isCut; set => _isCut = value; }

    /// <summary>The network may come up after the program. A failed try allocates.</summary>
    public void FindRoute()
    {
        try
        {
            if (!_hasRoute)
            {
                _down.Connect(_sendTo);
                _hasRoute = true;
            }
        }
        catch (SocketException)
        {
            // Tried again later.
        }
    }

    /// <summary>Room for a sender's address.</summary>
    public SocketAddress NewAddress() => new(_up.AddressFamily);

    /// <returns>False if nothing came in that time. The datagram is good until the next call.</returns>
    public bool TryReceive(int patienceUs, SocketAddress sender, out ReadOnlySpan<byte> datagram)
    {
        datagram = default;
        try
        {
            if (!_up.Poll(patienceUs, SelectMode.SelectRead))
            {
                return false;
            }

            datagram = _buffer.AsSpan(0, _up.ReceiveFrom(_buffer, SocketFlags.None, sender));
            return !IsCut;
        }
        catch (SocketException)
        {
            return false;
        }
    }

    /// <summary>To the telemetry address, and to whoever asked.</summary>
    public void Answer(ReadOnlySpan<byte> packet, SocketAddress asker)
    {
        Send(packet);
        if (!asker.Equals(_sendToAddress))
        {
            Reply(packet, asker);
        }
    }

    /// <summary>To whoever asked alone, and only if there is room. Telemetry has a socket of its own, which this cannot fill.</summary>
    public void Reply(ReadOnlySpan<byte> packet, SocketAddress asker)
    {
        try
        {
            if (!IsCut && _up.Poll(0, SelectMode.SelectWrite))
            {
                _up.SendTo(packet, SocketFlags.None, asker);
            }
        }
        catch (SocketException)
        {
            // The way that the command came by has gone since.
        }
    }

    public void Send(ReadOnlySpan<byte> packet)
    {
        var error = SocketError.ConnectionRefused;

        // That error is about an earlier packet, which found nobody listening, and it costs this one its turn.
        for (var tries = 0; _hasRoute && !IsCut && error == SocketError.ConnectionRefused && tries < 2; tries++)
        {
            _down.Send(packet, SocketFlags.None, out error);
        }
    }

    public void Dispose()
    {
        _up.Dispose();
        _down.Dispose();
    }
}

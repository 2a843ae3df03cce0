using System.Net;
using System.Net.Sockets;
using LunaFsw.RigLink.Protocol;

namespace LunaFsw.Tests.Rig;

/// <summary>Stands between the two ends, and drops, repeats, delays and corrupts a datagram in 400 each, both ways.</summary>
internal sealed class BadRelay : IDisposable
{
    private readonly Socket _socket = new(AddressFamily.InterNetwork, SocketType.Dgram, ProtocolType.Udp);
    private readonly Thread _thread;
    private volatile bool _isStopping;

    public BadRelay(IPEndPoint rig)
    {
        _socket.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        _thread = new(() => Run(rig)) { IsBackground = true };
        _thread.Start();
    }

    public IPEndPoint Address => (IPEndPoint)_socket.LocalEndPoint!;

    public void Dispose()
    {
        _isStopping = true;
        _thread.Join();
        _socket.Dispose();
    }

    private void Run(IPEndPoint rig)
    {
        var (random, buffer, lanes) = (new Random(4), new byte[Datagram.MaxBytes], new EndPoint[Datagram.LaneCount]);
        var delayed = new Queue<(int Due, byte[] Bytes, EndPoint To)>();
        for (var count = 0; !_isStopping; count++)
        {
            if (!_socket.Poll(TimeSpan.FromMilliseconds(10), SelectMode.SelectRead))
            {
                continue;
            }

            EndPoint from = new IPEndPoint(IPAddress.Any, 0);
            var bytes = buffer[.._socket.ReceiveFrom(buffer, ref from)];
            Datagram.TryOpen(bytes, out var header, out _);
            lanes[(int)header.Lane] = from.Equals(rig) ? lanes[(int)header.Lane] : from;
            var to = from.Equals(rig) ? lanes[(int)header.Lane] : rig;
            switch (random.Next(400))
            {
                case 0:
                    continue;
                case 1:
                    _socket.SendTo(bytes, to);
                    break;
                case 2:
                    delayed.Enqueue((count + 12, bytes, to));
                    continue;
                case 3:
                    bytes[random.Next(bytes.Length)] ^= (byte)random.Next(1, 256);
                    break;
            }

            _socket.SendTo(bytes, to);
            if (delayed.TryPeek(out var oldest) && oldest.Due <= count)
            {
                _socket.SendTo(delayed.Dequeue().Bytes, oldest.To);
            }
        }
    }
}

using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using LunaFsw.RigLink.Protocol;

namespace LunaFsw.RigLink;

/// <summary>One lane of the link: one request at a time, sent again until it is answered. For one thread at a time.</summary>
internal sealed class Requester : IDisposable
{
    /// <summary>Bounds the cost of a call, whatever is waiting in the socket.</summary>
    private const int MaxDatagramsPerCall = 16;

    private static readonly TimeSpan FirstResend = TimeSpan.FromMilliseconds(5);
    private static readonly TimeSpan LongestResend = TimeSpan.FromMilliseconds(160);

    private readonly Socket _socket;
    private readonly byte[] _request = new byte[Datagram.MaxBytes];
    private readonly byte[] _reply = new byte[Datagram.MaxBytes];
    private Header _header;
    private int _requestBytes;
    private long _sentAt;
    private TimeSpan _resendAfter;
    private LinkCounters _counters;

    public Requester(IPEndPoint rig, Lane lane, uint session)
    {
        _header = new(default, lane, session, Sequence: 0);
        _socket = new(rig.AddressFamily, SocketType.Dgram, ProtocolType.Udp) { Blocking = false };
        _socket.Connect(rig);
    }

    /// <returns>False if the reply is malformed, and then it has changed nothing.</returns>
    public delegate bool Taker(Header header, WireReader body);

    public LinkCounters Counters => _counters;

    /// <summary>Since the present request was first sent.</summary>
    public TimeSpan Waited => Stopwatch.GetElapsedTime(_sentAt);

    /// <summary>The rig's machine said, during the present request, that nothing listens there.</summary>
    public bool IsTurnedAway { get; private set; }

    public WireWriter Begin(MessageKind kind) =>
        Datagram.Begin(_request, _header = _header with { Kind = kind, Sequence = _header.Sequence + 1 });

    public void Send(ref WireWriter request)
    {
        (_requestBytes, _sentAt, _resendAfter, IsTurnedAway) = (Datagram.Seal(ref request), Stopwatch.GetTimestamp(), FirstResend, false);
        Transmit();
    }

    /// <summary>Never blocks.</summary>
    public bool TryTakeReply(Taker take)
    {
        for (var count = 0; count < MaxDatagramsPerCall; count++)
        {
            var length = _socket.Receive(_reply, SocketFlags.None, out var error);
            IsTurnedAway |= error == SocketError.ConnectionRefused;
            if (error is not (SocketError.Success or SocketError.MessageSize))
            {
                break;
            }

            if (Offer(_reply.AsSpan(0, length), take))
            {
                return true;
            }
        }

        if (Waited is var waited && waited >= _resendAfter)
        {
            _resendAfter = waited + (waited < LongestResend ? waited : LongestResend);
            _counters.Lost++;
            Transmit();
        }

        return false;
    }

    /// <summary>Blocks until a datagram comes, or briefly.</summary>
    public void Pause() => _socket.Poll(FirstResend, SelectMode.SelectRead);

    public void ResetCounters() => _counters = default;

    public void Dispose() => _socket.Dispose();

    private bool Offer(ReadOnlySpan<byte> datagram, Taker take)
    {
        var isOurs = Datagram.TryOpen(datagram, out var header, out var body)
            && header.Session == _header.Session && header.Lane == _header.Lane;
        var age = (int)(_header.Sequence - header.Sequence);
        if (isOurs && age == 0 && take(header, body))
        {
            return true;
        }

        _counters.Malformed += !isOurs || age <= 0 ? 1 : 0;
        _counters.Repeated += isOurs && age == 1 ? 1 : 0;
        _counters.Late += isOurs && age > 1 ? 1 : 0;
        return false;
    }

    private void Transmit()
    {
        _socket.Send(_request.AsSpan(0, _requestBytes), SocketFlags.None, out var error);
        IsTurnedAway |= error == SocketError.ConnectionRefused;
    }
}

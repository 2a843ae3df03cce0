using LunaFsw.Signals;

namespace LunaFsw.RigLink.Connectors;

/// <summary>Datagrams that came with the steps, one to a read. As on a real socket, new ones are lost once it is full.</summary>
internal sealed class DatagramInbox : Inbox
{
    /// <summary>About what Linux queues by default.</summary>
    private const int MostDatagrams = 92;

    /// <summary>What Ethernet carries whole. A longer one is cut, and is then no scanner's packet.</summary>
    private const int LongestBytes = 1472;

    private readonly Ring<int> _lengths = new(MostDatagrams);
    private readonly byte[] _bytes = new byte[MostDatagrams * LongestBytes];
    private long _delivered;
    private long _read;

    public override void Deliver(ReadOnlySpan<byte> bytes)
    {
        var kept = bytes[..Math.Min(bytes.Length, LongestBytes)];
        if (!kept.IsEmpty && _lengths.TryAdd(kept.Length))
        {
            kept.CopyTo(Slot(_delivered++));
        }
    }

    public override int Read(Span<byte> buffer)
    {
        if (_lengths.IsEmpty)
        {
            return 0;
        }

        var length = Math.Min(_lengths.Oldest, buffer.Length);
        Slot(_read++)[..length].CopyTo(buffer);
        _lengths.RemoveOldest();
        return length;
    }

    private Span<byte> Slot(long count) => _bytes.AsSpan((int)(count % MostDatagrams) * LongestBytes, LongestBytes);
}

namespace LunaFsw.Avionics.Slow;

/// <summary>Passes a sensor's bytes from one thread to another, which never waits. Of a backlog it gives only the newest.</summary>
internal sealed class ByteRelay
{
    /// <summary>
    /// 57 ms of an LD19, and more than a USB adapter holds back. One frame takes all of it, so the newest packet dates the rest.
    /// </summary>
    public const int MostBytes = 1000;

    /// <summary>An idle loop reads ten times a second.</summary>
    private const int Capacity = 4096;

    private readonly byte[] _bytes = new byte[Capacity];
    private long _added;
    private long _taken;

    /// <summary>The taker sees all of them or none. If the taker has stopped and there is no room, they are lost.</summary>
    public void Add(ReadOnlySpan<byte> bytes)
    {
        if (_added + bytes.Length - Volatile.Read(ref _taken) > Capacity)
        {
            return;
        }

        for (var i = 0; i < bytes.Length; i++)
        {
            _bytes[(_added + i) % Capacity] = bytes[i];
        }

        Volatile.Write(ref _added, _added + bytes.Length);
    }

    public int Take(Span<byte> buffer)
    {
        var added = Volatile.Read(ref _added);
        var from = Math.Max(_taken, added - MostBytes);
        var count = (int)Math.Min(buffer.Length, added - from);
        for (var i = 0; i < count; i++)
        {
            buffer[i] = _bytes[(from + i) % Capacity];
        }

        Volatile.Write(ref _taken, from + count);
        return count;
    }
}

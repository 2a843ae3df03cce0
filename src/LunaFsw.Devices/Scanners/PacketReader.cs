namespace LunaFsw.Devices.Scanners;

/// <summary>Takes a scanner's packets from its port, a bounded number at a time, and passes over all else.</summary>
internal sealed class PacketReader(IScannerFormat format, Stream port)
{
    /// <summary>Linux queues some 90 packets of either scanner, so the longest backlog lasts three frames.</summary>
    public const int MostPackets = 32;

    private readonly int _packetBytes = format.PacketBytes;

    /// <summary>The byte to spare shows a datagram that is too long.</summary>
    private readonly byte[] _bytes = new byte[MostPackets * format.PacketBytes + 1];
    private readonly int[] _starts = new int[MostPackets];

    /// <summary>The end of a byte stream, too short to judge as yet.</summary>
    private Range _rest;

    /// <summary>Since the last packet. It starts at 1, so that opening a port in the middle of a packet is no error.</summary>
    private long _strayBytes = 1;

    public int Count { get; private set; }

    /// <summary>Datagrams that were no packet, or each packet's worth of stray bytes that has been begun.</summary>
    public long BadPackets { get; private set; }

    /// <summary>Good until the next <see cref="Fill"/>.</summary>
    public ReadOnlySpan<byte> this[int index] => _bytes.AsSpan(_starts[index], _packetBytes);

    /// <returns>Whether the port was left empty.</returns>
    public bool Fill()
    {
        Count = 0;
        return format.IsDatagram ? FillFromDatagrams() : FillFromBytes();
    }

    private bool FillFromDatagrams()
    {
        for (var reads = 0; reads < MostPackets; reads++)
        {
            var at = Count * _packetBytes;
            var length = Receive(_bytes.AsSpan(at, _packetBytes + 1));
            if (length == 0)
            {
                return true;
            }

            BadPackets += length == _packetBytes && TryKeep(at) ? 0 : 1;
        }

        return false;
    }

    private bool FillFromBytes()
    {
        var rest = _bytes.AsSpan(_rest);
        rest.CopyTo(_bytes);
        var (held, at) = (rest.Length, 0);
        while (held < _bytes.Length && Receive(_bytes.AsSpan(held)) is > 0 and var length)
        {
            held += length;
        }

        while (at + _packetBytes <= held)
        {
            if (TryKeep(at))
            {
                (at, _strayBytes) = (at + _packetBytes, 0);
            }
            else
            {
                BadPackets += _strayBytes++ % _packetBytes == 0 ? 1 : 0;
                at++;
            }
        }

        _rest = at..held;
        return held < _bytes.Length;
    }

    private bool TryKeep(int at)
    {
        var isPacket = format.IsPacket(_bytes.AsSpan(at, _packetBytes));
        if (isPacket)
        {
            _starts[Count++] = at;
        }

        return isPacket;
    }

    private int Receive(Span<byte> buffer)
    {
        try
        {
            return port.Read(buffer);
        }
        catch (Exception)
        {
            // A port that fails in any way is a silent scanner, which the flight software has an answer to.
            return 0;
        }
    }
}

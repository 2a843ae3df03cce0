using System.Runtime.CompilerServices;
using LunaFsw.Signals;

namespace LunaFsw.Plant.Emulators;

/// <summary>The receiving end of an 8N1 line. Bytes arrive at the line's speed, and are lost when the buffer is full.</summary>
internal sealed class EmulatedSerialPort(int baud) : PortStream
{
    /// <summary>As much as a Linux terminal holds.</summary>
    public const int BufferBytes = 4096;

    /// <summary>Start, eight data bits and stop, in thousandths of a bit: what one baud carries in a millisecond.</summary>
    private const int MillibitsPerByte = 10_000;

    private readonly Queue<byte> _sending = new(BufferBytes);
    private readonly Queue<byte> _received = new(BufferBytes);
    private int _millibits;

    /// <summary>The device starts to send these.</summary>
    public void Send(ReadOnlySpan<byte> bytes)
    {
        foreach (var next in bytes[..Math.Min(bytes.Length, BufferBytes - _sending.Count)])
        {
            _sending.Enqueue(next);
        }
    }

    /// <summary>Advances one millisecond.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Advance()
    {
        if (_sending.Count > 0)
        {
            Carry();
        }
    }

    public override int Read(Span<byte> buffer)
    {
        var count = Math.Min(buffer.Length, _received.Count);
        for (var i = 0; i < count; i++)
        {
            buffer[i] = _received.Dequeue();
        }

        return count;
    }

    private void Carry()
    {
        _millibits += baud;
        while (_millibits >= MillibitsPerByte && _sending.TryDequeue(out var next))
        {
            _millibits -= MillibitsPerByte;
            if (_received.Count < BufferBytes)
            {
                _received.Enqueue(next);
            }
        }

        if (_sending.Count == 0)
        {
            _millibits = 0;
        }
    }
}

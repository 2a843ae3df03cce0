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

    private readonly ChipFifo _sending = new(BufferBytes);
    private readonly ChipFifo _received = new(BufferBytes);
    private int _millibits;

    /// <summary>The device starts to send these.</summary>
    public void Send(ReadOnlySpan<byte> bytes)
    {
        var count = Math.Min(bytes.Length, _sending.Room);
        bytes[..count].CopyTo(_sending.Append(count));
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
        if (count > 0)
        {
            _received.Take(buffer[..count]);
        }

        return count;
    }

    private void Carry()
    {
        _millibits += baud;
        var count = Math.Min(_millibits / MillibitsPerByte, _sending.Count);
        var kept = Math.Min(count, _received.Room);
        _sending.Take(_received.Append(kept));
        _sending.Drop(count - kept);
        _millibits = _sending.Count == 0 ? 0 : _millibits - count * MillibitsPerByte;
    }
}

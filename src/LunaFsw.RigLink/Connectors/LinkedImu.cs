using System.Buffers.Binary;
using System.Device.Spi;
using LunaFsw.Maths;

namespace LunaFsw.RigLink.Connectors;

/// <summary>
/// An ICM-42688-P whose FIFO is at this end of the link, filled by each step. The driver asks for the count and then for that many
/// packets, and in real time the control thread could wait for neither answer. Only that thread touches the FIFO.
/// </summary>
internal abstract class LinkedImu : SpiDevice
{
    protected const int PacketBytes = 20;
    protected const byte ReadFlag = 0x80;

    private const int FifoBytes = 2048 / PacketBytes * PacketBytes;
    private const byte FifoCount = 0x2E, FifoData = 0x30, SignalPathReset = 0x4B, Header = 0x78;

    private readonly byte[] _fifo = new byte[FifoBytes];
    private int _waiting;

    public override SpiConnectionSettings ConnectionSettings { get; } = new(busId: 0, chipSelectLine: 0);

    public override void Read(Span<byte> buffer) => Transfer([], buffer);

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        if (buffer is [SignalPathReset, _])
        {
            _waiting = 0;
        }
        else
        {
            Transfer(buffer, []);
        }
    }

    public override void TransferFullDuplex(ReadOnlySpan<byte> writeBuffer, Span<byte> readBuffer)
    {
        if (writeBuffer is [FifoCount | ReadFlag, _, _])
        {
            BinaryPrimitives.WriteUInt16BigEndian(readBuffer[1..], (ushort)_waiting);
        }
        else if (writeBuffer is [FifoData | ReadFlag, ..])
        {
            var length = Math.Min(_waiting, readBuffer.Length - 1);
            _fifo.AsSpan(0, length).CopyTo(readBuffer[1..]);
            Drop(length);
        }
        else
        {
            Transfer(writeBuffer, readBuffer);
        }
    }

    /// <summary>Whatever is not for the FIFO.</summary>
    protected abstract void Transfer(ReadOnlySpan<byte> write, Span<byte> read);

    /// <returns>Where to write one more packet. A full FIFO loses its oldest.</returns>
    protected Span<byte> Append()
    {
        Drop(_waiting == FifoBytes ? PacketBytes : 0);
        _waiting += PacketBytes;
        return _fifo.AsSpan(_waiting - PacketBytes, PacketBytes);
    }

    /// <summary>Makes the packet that the chip would have.</summary>
    /// <param name="temperatureC">NaN if it is not known.</param>
    protected void Append(long timeUs, Vec3 forceMps2, Vec3 rateRadps, double temperatureC)
    {
        var packet = Append();
        packet[0] = Header;
        for (var axis = 0; axis < 3; axis++)
        {
            var force = Counts(forceMps2[axis] * (8192 / Units.StandardGravityMps2), bits: 18) << 2;
            var rate = Counts(rateRadps[axis] * (131 * Units.DegPerRad), bits: 19) << 1;
            BinaryPrimitives.WriteInt16BigEndian(packet[(1 + 2 * axis)..], (short)(force >> 4));
            BinaryPrimitives.WriteInt16BigEndian(packet[(7 + 2 * axis)..], (short)(rate >> 4));
            packet[17 + axis] = (byte)(force << 4 | rate & 0xF);
        }

        var warmth = double.IsFinite(temperatureC) ? Counts((temperatureC - 25) * 132.48, bits: 16) : short.MinValue;
        BinaryPrimitives.WriteInt16BigEndian(packet[13..], (short)warmth);
        BinaryPrimitives.WriteUInt16BigEndian(packet[15..], (ushort)(timeUs / 8 * 15 / 2));

        static int Counts(double counts, int bits) => (int)Math.Clamp(Math.Round(counts), 1 - (1 << bits - 1), (1 << bits - 1) - 1);
    }

    private void Drop(int length)
    {
        _waiting -= length;
        _fifo.AsSpan(length, _waiting).CopyTo(_fifo);
    }
}

using System.Buffers.Binary;
using System.Device.I2c;

namespace LunaFsw.Plant.Emulators;

/// <summary>A chip with a register pointer and big-endian 16-bit registers. It converts when read, so it costs nothing a step.</summary>
internal abstract class EmulatedI2cChip(int address) : I2cDevice
{
    private byte _pointer;

    public override I2cConnectionSettings ConnectionSettings { get; } = new(busId: 1, address);

    /// <summary>While false, the chip does not acknowledge its address.</summary>
    public bool IsConnected { get; set; } = true;

    /// <summary>Every register goes back to its power-on value.</summary>
    public abstract void BrownOut();

    public override void Read(Span<byte> buffer)
    {
        Acknowledge();
        Span<byte> word = stackalloc byte[2];
        BinaryPrimitives.WriteUInt16BigEndian(word, ReadRegister(_pointer));
        buffer.Fill(0xFF);
        word[..Math.Min(2, buffer.Length)].CopyTo(buffer);
    }

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        Acknowledge();
        _pointer = buffer.IsEmpty ? _pointer : buffer[0];
        if (buffer.Length >= 3)
        {
            WriteRegister(_pointer, BinaryPrimitives.ReadUInt16BigEndian(buffer[1..]));
        }
    }

    public override void WriteRead(ReadOnlySpan<byte> writeBuffer, Span<byte> readBuffer)
    {
        Write(writeBuffer);
        Read(readBuffer);
    }

    /// <summary>In two's complement, clipped at full scale.</summary>
    protected static ushort Counts(double counts) => (ushort)(short)Math.Clamp(Math.Round(counts), short.MinValue, short.MaxValue);

    protected abstract ushort ReadRegister(byte register);

    protected abstract void WriteRegister(byte register, ushort value);

    private void Acknowledge()
    {
        if (!IsConnected)
        {
            throw new IOException($"Nothing acknowledges I2C address 0x{address:X2}.");
        }
    }
}

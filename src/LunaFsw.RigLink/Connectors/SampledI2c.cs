using System.Buffers.Binary;
using System.Device.I2c;

namespace LunaFsw.RigLink.Connectors;

/// <summary>Just enough of a chip with 16-bit registers for its driver. A setting stores what is written; a result holds.</summary>
internal sealed class SampledI2c(int address, byte configRegister) : I2cDevice
{
    /// <summary>The top bit of either chip's configuration starts something, and is no setting.</summary>
    private const int StartBit = 0x8000;

    private readonly ushort[] _registers = new ushort[256];
    private byte _pointer;

    public override I2cConnectionSettings ConnectionSettings { get; } = new(busId: 1, address);

    public static SampledI2c Ads1115() => new(0x48, configRegister: 1);

    public static SampledI2c Ina236()
    {
        var chip = new SampledI2c(0x40, configRegister: 0);
        (chip._registers[0x3E], chip._registers[0x3F]) = (0x5449, 0xA080);
        return chip;
    }

    /// <summary>NaN leaves the last result.</summary>
    public void Convert(byte register, double counts)
    {
        if (!double.IsNaN(counts))
        {
            _registers[register] = (ushort)(short)Math.Clamp(Math.Round(counts), short.MinValue, short.MaxValue);
        }
    }

    public override void Read(Span<byte> buffer) => BinaryPrimitives.WriteUInt16BigEndian(buffer, _registers[_pointer]);

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        _pointer = buffer[0];
        if (buffer.Length == 3)
        {
            var value = BinaryPrimitives.ReadUInt16BigEndian(buffer[1..]);
            _registers[_pointer] = _pointer == configRegister ? Settled(value) : value;
        }
    }

    public override void WriteRead(ReadOnlySpan<byte> writeBuffer, Span<byte> readBuffer)
    {
        Write(writeBuffer);
        Read(readBuffer);
    }

    /// <summary>An ADS1115 in single-shot mode shows that bit set once it is idle.</summary>
    private ushort Settled(ushort config) =>
        (ushort)(configRegister == 1 && (config & 0x0100) != 0 ? config | StartBit : config & ~StartBit);
}

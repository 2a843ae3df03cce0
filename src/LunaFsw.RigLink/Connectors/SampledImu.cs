using System.Buffers.Binary;
using System.Device.Spi;
using LunaFsw.Maths;

namespace LunaFsw.RigLink.Connectors;

/// <summary>Just enough of an ICM-42688-P for its driver, always at ±8 g and ±500 °/s. Other registers store what is written.</summary>
internal sealed class SampledImu : SpiDevice
{
    private const int RegisterCount = 0x80;
    private const int AccelData = 0x1F;
    private const int GyroData = 0x25;
    private const int IntStatus = 0x2D;
    private const int WhoAmI = 0x75;
    private const byte DataReady = 0x08;

    private readonly byte[] _registers = new byte[RegisterCount];

    public SampledImu() => _registers[WhoAmI] = 0x47;

    public override SpiConnectionSettings ConnectionSettings { get; } = new(busId: 0, chipSelectLine: 0);

    /// <summary>A NaN anywhere is no sample.</summary>
    public void Sample(Vec3 forceMps2, Vec3 rateRadps)
    {
        var isSample = !double.IsNaN(forceMps2.LengthSquared + rateRadps.LengthSquared);
        _registers[IntStatus] = isSample ? DataReady : default;
        if (isSample)
        {
            Store(AccelData, forceMps2 * (4096 / Units.StandardGravityMps2));
            Store(GyroData, rateRadps * (65.5 * Units.DegPerRad));
        }
    }

    public override void Read(Span<byte> buffer) => buffer.Clear();

    public override void Write(ReadOnlySpan<byte> buffer) => buffer[1..].CopyTo(_registers.AsSpan(buffer[0]));

    public override void TransferFullDuplex(ReadOnlySpan<byte> writeBuffer, Span<byte> readBuffer) =>
        _registers.AsSpan(writeBuffer[0] % RegisterCount, readBuffer.Length - 1).CopyTo(readBuffer[1..]);

    private void Store(int address, Vec3 counts)
    {
        foreach (var axis in (ReadOnlySpan<double>)[counts.X, counts.Y, counts.Z])
        {
            BinaryPrimitives.WriteInt16BigEndian(_registers.AsSpan(address), (short)Math.Clamp(Math.Round(axis), -32767, 32767));
            address += 2;
        }
    }
}

using LunaFsw.Maths;

namespace LunaFsw.RigLink.Connectors;

/// <summary>Just enough of an ICM-42688-P for its driver. Its registers store what is written.</summary>
internal sealed class SampledImu : LinkedImu
{
    private const int WhoAmI = 0x75;

    private readonly byte[] _registers = new byte[ReadFlag];

    public SampledImu() => _registers[WhoAmI] = 0x47;

    /// <summary>A NaN in the force or the rate is no sample.</summary>
    public void Sample(long timeUs, Vec3 forceMps2, Vec3 rateRadps, double temperatureC)
    {
        if (!double.IsNaN(forceMps2.LengthSquared + rateRadps.LengthSquared))
        {
            Append(timeUs, forceMps2, rateRadps, temperatureC);
        }
    }

    protected override void Transfer(ReadOnlySpan<byte> write, Span<byte> read)
    {
        if (read.IsEmpty)
        {
            write[1..].CopyTo(_registers.AsSpan(write[0]));
        }
        else
        {
            _registers.AsSpan(write[0] - ReadFlag, read.Length - 1).CopyTo(read[1..]);
        }
    }
}

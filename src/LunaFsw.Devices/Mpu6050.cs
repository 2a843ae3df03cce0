using System.Buffers.Binary;
using System.Device.I2c;
using LunaFsw.Maths;

namespace LunaFsw.Devices;

/// <summary>
/// The InvenSense MPU-6050 on I2C, at 1 kHz, ±8 g and ±500 °/s, or a later chip that is sold under its name.
/// Calls may block. The caller owns the bus.
/// Not on the dotnet/iot binding, which sleeps in its constructor, takes several transfers a sample, and cannot tell a new one.
/// </summary>
internal sealed class Mpu6050(I2cDevice i2c) : IImu
{
    private const byte Reset = 0x80;
    private const byte DataReady = 0x01;

    private const double Mps2PerCount = Units.StandardGravityMps2 / 4096;
    private const double RadpsPerCount = Units.RadPerDeg / 65.5;

    /// <summary>The status, the accelerometer, the temperature and the gyro.</summary>
    private const int SampleBytes = 15;

    /// <summary>About 200 Hz, to match the gyro's.</summary>
    private const byte AccelFilter = 0x01;

    private static readonly TimeSpan SettlingTime = TimeSpan.FromMilliseconds(100);

    private static readonly (Register Register, byte Value)[] Settings =
    [
        (Register.PwrMgmt1, 0x01), // Awake, on the gyro's clock.
        (Register.SampleRateDivider, 0),
        (Register.Config, 0x01), // The 184 Hz filter, which also sets the gyro to 1 kHz.
        (Register.GyroConfig, 0x08),
        (Register.AccelConfig, 0x10),
        (Register.IntEnable, DataReady),
    ];

    private Chip _chip = Chip.Mpu6050;

    /// <summary>By WHO_AM_I. All three have the same scales, and their samples in the same registers.</summary>
    private enum Chip : byte
    {
        Mpu6050 = 0x68,
        Mpu6500 = 0x70,

        /// <summary>Or a clone that answers as one.</summary>
        Icm20689 = 0x98,
    }

    private enum Register : byte
    {
        SampleRateDivider = 0x19,
        Config = 0x1A,
        GyroConfig = 0x1B,
        AccelConfig = 0x1C,
        AccelConfig2 = 0x1D,
        IntEnable = 0x38,
        IntStatus = 0x3A,
        PwrMgmt1 = 0x6B,
        WhoAmI = 0x75,
    }

    public bool MayBlock => true;

    public IEnumerable<TimeSpan> BringUpInSteps()
    {
        _chip = Identify();
        Transfer([(byte)Register.PwrMgmt1, Reset], reply: []);
        yield return SettlingTime;

        foreach (var (register, value) in Settings)
        {
            Transfer([(byte)register, value], reply: []);
        }

        // The later chips filter the accelerometer apart from the gyro. A clone may lack the register, so it is not read back.
        if (_chip != Chip.Mpu6050)
        {
            Transfer([(byte)Register.AccelConfig2, AccelFilter], reply: []);
        }

        yield return SettlingTime;
        if (!HasKeptItsSettings())
        {
            throw new DeviceException("MPU-6050: the chip does not keep its settings; check its supply and the I2C wiring.");
        }
    }

    public bool HasKeptItsSettings()
    {
        var hasKept = Identify() == _chip;
        foreach (var (register, value) in Settings)
        {
            hasKept = hasKept && ReadRegister(register) == value;
        }

        return hasKept;
    }

    public int Read(Span<ImuMeasurement> measurements)
    {
        // An MPU-6050 sleeps after a brown-out, but an MPU-6500 runs on at ±2 g and would read four times too much.
        // So a later chip's burst starts at a setting, which shows with each sample that there has been no reset.
        var first = _chip == Chip.Mpu6050 ? Register.IntStatus : Register.IntEnable;
        Span<byte> burst = stackalloc byte[Register.IntStatus - first + SampleBytes];
        i2c.WriteRead([(byte)first], burst);

        // A data line that floats high shows reserved bits too.
        var reply = burst[^SampleBytes..];
        if ((burst[0] & reply[0] & DataReady) == 0 || reply[0] == 0xFF)
        {
            return 0;
        }

        var (force, rate) = (Counts(reply[1..]), Counts(reply[9..]));
        measurements[0] = new(force * Mps2PerCount, rate * RadpsPerCount) { IsClipped = IsClipped(force) || IsClipped(rate) };
        return 1;
    }

    private static bool IsClipped(Vec3 counts) =>
        Math.Max(Math.Abs(counts.X), Math.Max(Math.Abs(counts.Y), Math.Abs(counts.Z))) >= short.MaxValue;

    private static Vec3 Counts(ReadOnlySpan<byte> data) => new(
        BinaryPrimitives.ReadInt16BigEndian(data),
        BinaryPrimitives.ReadInt16BigEndian(data[2..]),
        BinaryPrimitives.ReadInt16BigEndian(data[4..]));

    private Chip Identify() => (Chip)ReadRegister(Register.WhoAmI) switch
    {
        var chip and (Chip.Mpu6050 or Chip.Mpu6500 or Chip.Icm20689) => chip,
        var other => throw new DeviceException(
            $"MPU-6050: WHO_AM_I reads 0x{(byte)other:X2}, not 0x68, 0x70 (an MPU-6500) or 0x98 (a clone): this is another chip."),
    };

    private byte ReadRegister(Register register)
    {
        Span<byte> reply = stackalloc byte[1];
        Transfer([(byte)register], reply);
        return reply[0];
    }

    private void Transfer(ReadOnlySpan<byte> request, Span<byte> reply)
    {
        try
        {
            if (reply.IsEmpty)
            {
                i2c.Write(request);
            }
            else
            {
                i2c.WriteRead(request, reply);
            }
        }
        catch (IOException error)
        {
            throw new DeviceException($"MPU-6050: the I2C transfer failed: {error.Message}", error);
        }
    }
}

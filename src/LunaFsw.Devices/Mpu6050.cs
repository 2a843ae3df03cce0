using System.Buffers.Binary;
using System.Device.I2c;
using LunaFsw.Maths;
using LunaFsw.Signals;

namespace LunaFsw.Devices;

/// <summary>
/// The InvenSense MPU-6050 on I2C, at 1 kHz, ±8 g and ±500 °/s. Calls may block. The caller owns the bus.
/// Not on the dotnet/iot binding, which sleeps in its constructor, takes several transfers a sample, and cannot tell a new one.
/// </summary>
internal sealed class Mpu6050(I2cDevice i2c) : IImu
{
    public const int DefaultAddress = Iot.Device.Imu.Mpu6050.DefaultI2cAddress;

    private const byte Identity = 0x68;
    private const byte Reset = 0x80;
    private const byte DataReady = 0x01;

    private const double Mps2PerCount = Units.StandardGravityMps2 / 4096;
    private const double RadpsPerCount = Units.RadPerDeg / 65.5;

    /// <summary>The status, the accelerometer, the temperature and the gyro.</summary>
    private const int BurstBytes = 15;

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

    private enum Register : byte
    {
        SampleRateDivider = 0x19,
        Config = 0x1A,
        GyroConfig = 0x1B,
        AccelConfig = 0x1C,
        IntEnable = 0x38,
        IntStatus = 0x3A,
        PwrMgmt1 = 0x6B,
        WhoAmI = 0x75,
    }

    public bool MayBlock => true;

    public IEnumerable<TimeSpan> BringUpInSteps()
    {
        Identify();
        Transfer([(byte)Register.PwrMgmt1, Reset], reply: []);
        yield return SettlingTime;

        foreach (var (register, value) in Settings)
        {
            Transfer([(byte)register, value], reply: []);
        }

        yield return SettlingTime;
        if (!HasKeptItsSettings())
        {
            throw new DeviceException("MPU-6050: the chip does not keep its settings; check its supply and the I2C wiring.");
        }
    }

    public bool HasKeptItsSettings()
    {
        Identify();
        return Array.TrueForAll(Settings, setting => ReadRegister(setting.Register) == setting.Value);
    }

    public ImuSample Read()
    {
        Span<byte> reply = stackalloc byte[BurstBytes];
        try
        {
            i2c.WriteRead([(byte)Register.IntStatus], reply);
        }
        catch (IOException)
        {
            return default;
        }

        // A data line that floats high shows reserved bits too.
        if ((reply[0] & DataReady) == 0 || reply[0] == 0xFF)
        {
            return default;
        }

        var (force, rate) = (Counts(reply[1..]), Counts(reply[9..]));
        return new(IsClipped(force) || IsClipped(rate) ? ImuStatus.Saturated : ImuStatus.Valid, force * Mps2PerCount, rate * RadpsPerCount);
    }

    private static bool IsClipped(Vec3 counts) =>
        Math.Max(Math.Abs(counts.X), Math.Max(Math.Abs(counts.Y), Math.Abs(counts.Z))) >= short.MaxValue;

    private static Vec3 Counts(ReadOnlySpan<byte> data) => new(
        BinaryPrimitives.ReadInt16BigEndian(data),
        BinaryPrimitives.ReadInt16BigEndian(data[2..]),
        BinaryPrimitives.ReadInt16BigEndian(data[4..]));

    private void Identify()
    {
        if (ReadRegister(Register.WhoAmI) is var identity and not Identity)
        {
            throw new DeviceException($"MPU-6050: WHO_AM_I reads 0x{identity:X2}, not 0x{Identity:X2}: this is another chip.");
        }
    }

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

using System.Buffers.Binary;
using System.Device.I2c;
using System.Runtime.CompilerServices;
using LunaFsw.Maths;
using LunaFsw.Signals;

namespace LunaFsw.Devices;

/// <summary>
/// The InvenSense MPU-6050 on I2C, by its FIFO at 1 kHz, ±16 g and ±2000 °/s, or a later chip that is sold under its name.
/// Calls may block. The caller owns the bus.
/// Not on the dotnet/iot binding, which sleeps in its constructor, takes several transfers a sample, and cannot tell a new one.
/// </summary>
internal sealed class Mpu6050(I2cDevice i2c) : IImu
{
    private const byte Reset = 0x80;
    private const byte DataReady = 0x01;
    private const byte FifoOn = 0x40, FifoReset = 0x04;

    private const double Mps2PerCount = Units.StandardGravityMps2 / 2048;
    private const double RadpsPerCount = Units.RadPerDeg / 16.4;

    /// <summary>The accelerometer, the temperature and the gyro, in the FIFO as in the data registers.</summary>
    private const int SampleBytes = 14;
    private const int TemperatureAt = 6;

    /// <summary>The later chips have half of this.</summary>
    private const int FifoBytes = 1024;

    /// <summary>Some 3 °C. The FIFO has no headers, so only a jump in the temperature shows a read that has lost its place.</summary>
    private const int MostWarmingCounts = 1000;

    /// <summary>A backlog that grows at this many reads in a row, to twice as many samples, shows a bus too slow for 1 kHz.</summary>
    private const int MostGrowingReads = 6;

    /// <summary>About 200 Hz, to match the gyro's.</summary>
    private const byte AccelFilter = 0x01;

    private static readonly TimeSpan SettlingTime = TimeSpan.FromMilliseconds(100);

    private static readonly (Register Register, byte Value)[] Settings =
    [
        (Register.PwrMgmt1, 0x01), // Awake, on the gyro's clock.
        (Register.SampleRateDivider, 0),
        (Register.Config, 0x01), // The 184 Hz filter, which also sets the gyro to 1 kHz.
        (Register.GyroConfig, 0x18),
        (Register.AccelConfig, 0x18),
        (Register.FifoEnable, 0xF8), // Every sensor.
        (Register.IntEnable, DataReady),
    ];

    private readonly byte[] _fifo = new byte[FifoBytes];
    private Chip _chip = Chip.Mpu6050;
    private bool _knowsItsPlace;
    private short? _lastWarmth;
    private int _lastBacklog;
    private int _growingReads;
    private bool _isBusTooSlow;

    /// <summary>By WHO_AM_I. All three have their samples in the same registers, and differ only in the thermometer's scale.</summary>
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
        FifoEnable = 0x23,
        IntEnable = 0x38,
        IntStatus = 0x3A,
        UserControl = 0x6A,
        PwrMgmt1 = 0x6B,
        FifoCount = 0x72,
        FifoData = 0x74,
        WhoAmI = 0x75,
    }

    public bool MayBlock => true;

    public IEnumerable<TimeSpan> BringUpInSteps()
    {
        (_chip, _knowsItsPlace, _isBusTooSlow) = (Identify(), false, false);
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

    /// <param name="measurements">Takes the newest, if it has no room for all.</param>
    public int Read(Span<ImuMeasurement> measurements)
    {
        if (_isBusTooSlow)
        {
            return ReadDataRegisters(measurements, FifoOrder.Unknown);
        }

        if (_knowsItsPlace && TryReadFifo(measurements, out var count))
        {
            return count;
        }

        // The chip takes the reset only while its FIFO is off. Until that has filled again, the data registers have the newest sample.
        (_knowsItsPlace, _lastWarmth, _growingReads) = (false, null, 0);
        i2c.Write([(byte)Register.UserControl, 0]);
        i2c.Write([(byte)Register.UserControl, FifoReset]);
        i2c.Write([(byte)Register.UserControl, FifoOn]);
        _knowsItsPlace = true;
        return ReadDataRegisters(measurements, FifoOrder.AfterGap);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsClipped(Vec3 counts) =>
        Math.Abs(counts.X) >= short.MaxValue || Math.Abs(counts.Y) >= short.MaxValue || Math.Abs(counts.Z) >= short.MaxValue;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vec3 Counts(ReadOnlySpan<byte> data) => new(
        BinaryPrimitives.ReadInt16BigEndian(data),
        BinaryPrimitives.ReadInt16BigEndian(data[2..]),
        BinaryPrimitives.ReadInt16BigEndian(data[4..]));

    /// <summary>After a brown-out the FIFO is off, so no sample comes at the wrong range.</summary>
    /// <returns>False if the FIFO must be reset.</returns>
    private bool TryReadFifo(Span<ImuMeasurement> measurements, out int count)
    {
        count = 0;
        i2c.WriteRead([(byte)Register.FifoCount], _fifo.AsSpan(0, 2));
        var waiting = BinaryPrimitives.ReadUInt16BigEndian(_fifo);
        var backlog = waiting / SampleBytes;
        (_growingReads, _lastBacklog) = (backlog > _lastBacklog ? _growingReads + 1 : 0, backlog);
        _isBusTooSlow = _growingReads >= MostGrowingReads && backlog >= 2 * MostGrowingReads;

        // A full FIFO drops bytes, not samples. Two samples' room is left for those that come before the read begins.
        if (_isBusTooSlow || waiting > (_chip == Chip.Mpu6050 ? FifoBytes : FifoBytes / 2) - 2 * SampleBytes)
        {
            return false;
        }

        if (backlog > 0)
        {
            // It stays false if the transfer throws part way.
            _knowsItsPlace = false;
            i2c.WriteRead([(byte)Register.FifoData], _fifo.AsSpan(0, backlog * SampleBytes));
            _knowsItsPlace = true;
        }

        var passedOver = Math.Max(0, backlog - measurements.Length);
        for (var index = passedOver; index < backlog; index++)
        {
            var sample = _fifo.AsSpan(index * SampleBytes, SampleBytes);
            var warmth = BinaryPrimitives.ReadInt16BigEndian(sample[TemperatureAt..]);
            if (Math.Abs(warmth - (_lastWarmth ?? warmth)) > MostWarmingCounts)
            {
                return false;
            }

            var isNext = _lastWarmth is not null && (count > 0 || passedOver == 0);
            (measurements[count++], _lastWarmth) = (Decode(sample, isNext ? FifoOrder.Next : FifoOrder.AfterGap), warmth);
        }

        return true;
    }

    private int ReadDataRegisters(Span<ImuMeasurement> measurements, FifoOrder order)
    {
        // An MPU-6050 sleeps after a brown-out, but an MPU-6500 runs on at ±2 g and would read eight times too much.
        // So a later chip's burst starts at a setting, which shows with each sample that there has been no reset.
        var first = _chip == Chip.Mpu6050 ? Register.IntStatus : Register.IntEnable;
        Span<byte> burst = stackalloc byte[Register.IntStatus - first + 1 + SampleBytes];
        i2c.WriteRead([(byte)first], burst);

        // A data line that floats high shows reserved bits too.
        var status = burst[^(1 + SampleBytes)];
        if ((burst[0] & status & DataReady) == 0 || status == 0xFF)
        {
            return 0;
        }

        measurements[0] = Decode(burst[^SampleBytes..], order);
        return 1;
    }

    private ImuMeasurement Decode(ReadOnlySpan<byte> sample, FifoOrder order)
    {
        var (force, rate) = (Counts(sample), Counts(sample[(TemperatureAt + 2)..]));
        var clipping = (IsClipped(force) ? ImuClipping.Accel : 0) | (IsClipped(rate) ? ImuClipping.Gyro : 0);
        var (countsPerC, zeroC) = _chip switch { Chip.Mpu6050 => (340.0, 36.53), Chip.Mpu6500 => (333.87, 21.0), _ => (326.8, 25.0) };
        return new(force * Mps2PerCount, rate * RadpsPerCount)
        {
            IsClipped = clipping != ImuClipping.None,
            Clipping = clipping,
            TemperatureC = zeroC + BinaryPrimitives.ReadInt16BigEndian(sample[TemperatureAt..]) / countsPerC,
            Order = order,
        };
    }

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

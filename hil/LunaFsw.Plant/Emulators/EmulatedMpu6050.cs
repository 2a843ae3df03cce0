using System.Buffers.Binary;
using System.Device.I2c;
using LunaFsw.Maths;
using LunaFsw.Missions.Faults;

namespace LunaFsw.Plant.Emulators;

/// <summary>
/// An MPU-6050, or a chip sold as one, as its I2C pins show it. It shares no constant with the driver, so a slip in either shows.
/// The filter's registers only store what is written, and the gyro is taken to run at 1 kHz.
/// </summary>
internal sealed class EmulatedMpu6050 : I2cDevice, IFaultyImu
{
    private const int RegisterCount = 0x80;
    private const int SampleBytes = 14;

    private const int SampleRateDivider = 0x19;
    private const int GyroConfig = 0x1B;
    private const int AccelConfig = 0x1C;
    private const int AccelConfig2 = 0x1D;
    private const int FifoEnable = 0x23;
    private const int IntEnable = 0x38;
    private const int IntStatus = 0x3A;
    private const int AccelData = 0x3B;
    private const int Temperature = 0x41;
    private const int GyroData = 0x43;
    private const int UserControl = 0x6A;
    private const int PwrMgmt1 = 0x6B;
    private const int FifoCount = 0x72;
    private const int FifoData = 0x74;
    private const int WhoAmI = 0x75;

    private const byte Asleep = 0x40, Awake = 0x01;
    private const byte Original = 0x68, Mpu6500 = 0x70;
    private const byte FifoOn = 0x40, FifoReset = 0x04, FifoOverflow = 0x10;

    private readonly byte[] _registers = new byte[RegisterCount];
    private readonly byte _identity;
    private readonly ImuSampler _sampler = new();
    private readonly ChipFifo _fifo;
    private int _pointer;
    private bool _cutOff;

    /// <param name="identity">WHO_AM_I. Only an MPU-6500 is awake after a reset, and keeps the second filter's setting.</param>
    public EmulatedMpu6050(byte identity = Original)
    {
        (_identity, _fifo) = (identity, new(capacity: identity == Original ? 1024 : 512));
        BrownOut();
    }

    public override I2cConnectionSettings ConnectionSettings { get; } = new(busId: 1, deviceAddress: 0x68);

    // By the range's code.
    private static ReadOnlySpan<double> CountsPerDps => [131, 65.5, 32.8, 16.4];

    private static ReadOnlySpan<double> CountsPerG => [16384, 8192, 4096, 2048];

    /// <summary>The bit of FIFO_EN that lets each word of the data registers in.</summary>
    private static ReadOnlySpan<byte> FifoBits => [0x08, 0x08, 0x08, 0x80, 0x40, 0x20, 0x10];

    public void Build(ImuChipFlaws flaws) => _sampler.Build(flaws);

    /// <param name="cutOff">The chip runs on, but does not acknowledge its address.</param>
    /// <param name="fault">Stuck or saturated. The chip still flags each sample as new.</param>
    public void Suffer(bool cutOff, FaultKind? fault) => (_cutOff, _sampler.Fault) = (cutOff, fault);

    public void BrownOut()
    {
        Array.Clear(_registers);
        _fifo.Clear();
        _sampler.Restart(periodMs: 1);
        (_registers[PwrMgmt1], _registers[WhoAmI]) = (_identity == Mpu6500 ? Awake : Asleep, _identity);
    }

    /// <summary>Advances one millisecond, in which the sensing elements felt this.</summary>
    public void Advance(in SensedMotion sensed)
    {
        _sampler.Feel(ImuLanes.Of(sensed));
        while (_sampler.TryTake())
        {
            if ((_registers[PwrMgmt1] & Asleep) == 0)
            {
                StoreSample(_sampler.Sample.ToMotion());
                Enqueue();
            }
        }
    }

    /// <summary>The pointer counts up with each byte, but stays at the FIFO.</summary>
    public override void Read(Span<byte> buffer)
    {
        Acknowledge();
        BinaryPrimitives.WriteUInt16BigEndian(_registers.AsSpan(FifoCount), (ushort)_fifo.Count);
        for (var i = 0; i < buffer.Length; i++, _pointer = (_pointer + 1) % RegisterCount)
        {
            if (_pointer == FifoData)
            {
                _fifo.Take(buffer[i..]);
                return;
            }

            buffer[i] = _registers[_pointer];
            _registers[_pointer] = _pointer == IntStatus ? (byte)0 : buffer[i];
        }
    }

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        Acknowledge();
        _pointer = buffer.IsEmpty ? _pointer : buffer[0] % RegisterCount;
        for (var i = 1; i < buffer.Length; i++, _pointer = (_pointer + 1) % RegisterCount)
        {
            WriteRegister(buffer[i]);
        }
    }

    public override void WriteRead(ReadOnlySpan<byte> writeBuffer, Span<byte> readBuffer)
    {
        Write(writeBuffer);
        Read(readBuffer);
    }

    private void WriteRegister(byte value)
    {
        switch (_pointer)
        {
            case PwrMgmt1 when value >= 0x80:
                BrownOut();
                break;
            case UserControl when (value & FifoReset) != 0:
                // The datasheet promises the reset only while the FIFO is off.
                _fifo.Drop(((_registers[UserControl] | value) & FifoOn) == 0 ? _fifo.Count : 0);
                _registers[UserControl] = (byte)(value & ~FifoReset);
                break;
            case SampleRateDivider:
                _registers[_pointer] = value;
                _sampler.Restart(periodMs: 1 + value);
                break;
            case WhoAmI or (>= IntStatus and < GyroData + 6):
            case AccelConfig2 when _identity != Mpu6500:
                break;
            default:
                _registers[_pointer] = value;
                break;
        }
    }

    private void StoreSample(in SensedMotion sample)
    {
        // The worse case for a driver: an MPU-6500 is taken to flag its samples even with the interrupt off.
        _registers[IntStatus] |= (byte)(_identity == Mpu6500 ? 1 : _registers[IntEnable] & 1);
        var (countsPerC, zeroC) = _identity switch { Original => (340.0, 36.53), Mpu6500 => (333.87, 21.0), _ => (326.8, 25.0) };
        Store(AccelData, sample.SpecificForceMps2 * (CountsPerG[_registers[AccelConfig] >> 3 & 3] / Units.StandardGravityMps2));
        Store(Temperature, (sample.TemperatureC - zeroC) * countsPerC);
        Store(GyroData, sample.RateRadps * (CountsPerDps[_registers[GyroConfig] >> 3 & 3] * Units.DegPerRad));
    }

    /// <summary>A full FIFO loses its oldest bytes, and so its place in a sample.</summary>
    private void Enqueue()
    {
        int enabled = (_registers[UserControl] & FifoOn) != 0 ? _registers[FifoEnable] : 0;
        if (enabled == 0xF8 && _fifo.Room >= SampleBytes)
        {
            _registers.AsSpan(AccelData, SampleBytes).CopyTo(_fifo.Append(SampleBytes));
            return;
        }

        for (var word = 0; word < FifoBits.Length; word++)
        {
            if ((enabled & FifoBits[word]) == 0)
            {
                continue;
            }

            if (_fifo.Room < 2)
            {
                _fifo.Drop(2);
                _registers[IntStatus] |= (byte)(_registers[IntEnable] & FifoOverflow);
            }

            _registers.AsSpan(AccelData + 2 * word, 2).CopyTo(_fifo.Append(2));
        }
    }

    private void Store(int address, Vec3 counts)
    {
        Store(address, counts.X);
        Store(address + 2, counts.Y);
        Store(address + 4, counts.Z);
    }

    private void Store(int address, double counts)
    {
        var whole = Math.Round(counts);
        var clipped = whole > short.MaxValue ? short.MaxValue : whole < short.MinValue ? short.MinValue : whole;
        BinaryPrimitives.WriteInt16BigEndian(_registers.AsSpan(address), (short)double.ConvertToIntegerNative<int>(clipped));
    }

    private void Acknowledge()
    {
        if (_cutOff)
        {
            throw new IOException("Nothing acknowledges I2C address 0x68.");
        }
    }
}

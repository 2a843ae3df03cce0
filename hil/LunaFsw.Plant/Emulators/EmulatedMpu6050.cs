using System.Buffers.Binary;
using System.Device.I2c;
using LunaFsw.Maths;
using LunaFsw.Missions.Faults;

namespace LunaFsw.Plant.Emulators;

/// <summary>
/// An MPU-6050, or a chip sold as one, as its I2C pins show it. It shares no constant with the driver, so a slip in either shows.
/// The FIFO and the low-pass filter, with its 2 ms of delay, are not modelled.
/// </summary>
internal sealed class EmulatedMpu6050 : I2cDevice, IFaultyImu
{
    private const int SampleRateDivider = 0x19;
    private const int GyroConfig = 0x1B;
    private const int AccelConfig = 0x1C;
    private const int AccelConfig2 = 0x1D;
    private const int IntEnable = 0x38;
    private const int IntStatus = 0x3A;
    private const int AccelData = 0x3B;
    private const int GyroData = 0x43;
    private const int PwrMgmt1 = 0x6B;
    private const int WhoAmI = 0x75;

    private const byte Asleep = 0x40, Awake = 0x01;
    private const byte Original = 0x68, Mpu6500 = 0x70;

    private readonly byte[] _registers = new byte[0x80];
    private readonly byte _identity;
    private int _pointer;
    private int _sinceSampleMs;
    private bool _cutOff;
    private FaultKind? _fault;

    /// <param name="identity">WHO_AM_I. Only an MPU-6500 is awake after a reset, and keeps the second filter's setting.</param>
    public EmulatedMpu6050(byte identity = Original)
    {
        _identity = identity;
        BrownOut();
    }

    public override I2cConnectionSettings ConnectionSettings { get; } = new(busId: 1, deviceAddress: 0x68);

    // By the range's code.
    private static ReadOnlySpan<double> CountsPerDps => [131, 65.5, 32.8, 16.4];

    private static ReadOnlySpan<double> CountsPerG => [16384, 8192, 4096, 2048];

    /// <param name="cutOff">The chip runs on, but does not acknowledge its address.</param>
    /// <param name="fault">Stuck or saturated. The chip still flags each sample as new.</param>
    public void Suffer(bool cutOff, FaultKind? fault) => (_cutOff, _fault) = (cutOff, fault);

    public void BrownOut()
    {
        Array.Clear(_registers);
        (_registers[PwrMgmt1], _registers[WhoAmI]) = (_identity == Mpu6500 ? Awake : Asleep, _identity);
    }

    /// <summary>Advances one millisecond, in which the sensing elements felt this.</summary>
    public void Advance(in SensedMotion sensed)
    {
        if ((_registers[PwrMgmt1] & Asleep) != 0 || ++_sinceSampleMs <= _registers[SampleRateDivider])
        {
            return;
        }

        _sinceSampleMs = 0;

        // The worse case for a driver: an MPU-6500 is taken to flag its samples even with the interrupt off.
        _registers[IntStatus] |= (byte)(_identity == Mpu6500 ? 1 : _registers[IntEnable] & 1);
        if (_fault != FaultKind.ImuStuck)
        {
            var (force, rate) = _fault is null ? sensed : new(new(1e6, 1e6, 1e6), new(1e6, 1e6, 1e6));
            Store(AccelData, force * (CountsPerG[_registers[AccelConfig] >> 3 & 3] / Units.StandardGravityMps2));
            Store(GyroData, rate * (CountsPerDps[_registers[GyroConfig] >> 3 & 3] * Units.DegPerRad));
        }
    }

    public override void Read(Span<byte> buffer)
    {
        Acknowledge();
        foreach (ref var next in buffer)
        {
            next = _registers[_pointer];
            _registers[_pointer] = _pointer == IntStatus ? (byte)0 : next;
            _pointer = (_pointer + 1) % _registers.Length;
        }
    }

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        Acknowledge();
        _pointer = buffer.IsEmpty ? _pointer : buffer[0] % _registers.Length;
        for (var i = 1; i < buffer.Length; i++, _pointer = (_pointer + 1) % _registers.Length)
        {
            if (_pointer == PwrMgmt1 && buffer[i] >= 0x80)
            {
                BrownOut();
            }
            else if (_pointer is not (WhoAmI or (>= IntStatus and < GyroData + 6)) && (_pointer != AccelConfig2 || _identity == Mpu6500))
            {
                _registers[_pointer] = buffer[i];
            }
        }
    }

    public override void WriteRead(ReadOnlySpan<byte> writeBuffer, Span<byte> readBuffer)
    {
        Write(writeBuffer);
        Read(readBuffer);
    }

    private void Store(int address, Vec3 counts)
    {
        for (var axis = 0; axis < 3; axis++)
        {
            var clipped = (short)Math.Clamp(Math.Round(counts[axis]), short.MinValue, short.MaxValue);
            BinaryPrimitives.WriteInt16BigEndian(_registers.AsSpan(address + 2 * axis), clipped);
        }
    }

    private void Acknowledge()
    {
        if (_cutOff)
        {
            throw new IOException("Nothing acknowledges I2C address 0x68.");
        }
    }
}

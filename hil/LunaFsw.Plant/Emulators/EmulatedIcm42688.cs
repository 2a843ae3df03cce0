using System.Device.Spi;
using LunaFsw.Maths;
using LunaFsw.Missions.Faults;

namespace LunaFsw.Plant.Emulators;

/// <summary>
/// An ICM-42688-P as its SPI pins show it. It shares no constant with the driver, so a slip in either shows.
/// The FIFO, the filters and the interrupt pins are not modelled: their registers only store what is written.
/// </summary>
internal sealed class EmulatedIcm42688 : SpiDevice, IFaultyImu
{
    private const int BankSize = 0x80;
    private const int Banks = 8;

    private const int DeviceConfig = 0x11;
    private const int Temperature = 0x1D;
    private const int AccelData = 0x1F;
    private const int GyroData = 0x25;
    private const int IntStatus = 0x2D;
    private const int IntfConfig1 = 0x4D;
    private const int PwrMgmt0 = 0x4E;
    private const int GyroConfig0 = 0x4F;
    private const int AccelConfig0 = 0x50;
    private const int WhoAmI = 0x75;
    private const int BankSelect = 0x76;

    private const byte DataReady = 0x08;
    private const byte ResetDone = 0x10;

    private const int AccelStartUpMs = 10;
    private const int GyroStartUpMs = 30;

    private readonly byte[] _registers = new byte[Banks * BankSize];
    private readonly ImuChannel _accel;
    private readonly ImuChannel _gyro;
    private AutoRangeFreeze _freezeX, _freezeY, _freezeZ;
    private int _bank;
    private bool _cutOff;
    private FaultKind? _fault;

    /// <summary>For the millisecond after a reset, the chip hears nothing and answers with zeros.</summary>
    private bool _resetting;

    public EmulatedIcm42688()
    {
        _accel = new(new(_registers, AccelData, 6), AccelStartUpMs);
        _gyro = new(new(_registers, GyroData, 6), GyroStartUpMs);
        Reset();
    }

    public override SpiConnectionSettings ConnectionSettings { get; } = new(busId: 0, chipSelectLine: 0);

    // By the range's code.
    private static ReadOnlySpan<double> CountsPerDps => [16.4, 32.8, 65.5, 131, 262, 524.3, 1048.6, 2097.2];

    private static ReadOnlySpan<double> CountsPerG => [2048, 4096, 8192, 16384];

    /// <param name="cutOff">The bus is broken: the chip runs on, but hears nothing, and its data line reads low.</param>
    /// <param name="fault">Stuck or saturated. The chip still flags each sample as new.</param>
    public void Suffer(bool cutOff, FaultKind? fault) => (_cutOff, _fault) = (cutOff, fault);

    public void BrownOut()
    {
        _bank = 0;
        Reset();
    }

    /// <summary>Advances one millisecond, in which the sensing elements felt this.</summary>
    public void Advance(in SensedMotion sensed)
    {
        _resetting = false;
        var rate = sensed.RateRadps;
        if (_registers[IntfConfig1] >> 6 != 0b01)
        {
            rate = new(_freezeX.Pass(rate.X), _freezeY.Pass(rate.Y), _freezeZ.Pass(rate.Z));
        }

        if (_fault is null ? Sample(sensed.SpecificForceMps2, rate) : SampleWrongly())
        {
            _registers[IntStatus] |= DataReady;
        }
    }

    /// <summary>With no address sent, the chip has nothing to say.</summary>
    public override void Read(Span<byte> buffer) => buffer.Clear();

    public override void Write(ReadOnlySpan<byte> buffer) =>
        TransferFullDuplex(buffer, buffer.Length <= BankSize ? stackalloc byte[buffer.Length] : new byte[buffer.Length]);

    /// <summary>The first byte is the address, with bit 7 set for a read. It counts up with each byte that follows.</summary>
    public override void TransferFullDuplex(ReadOnlySpan<byte> writeBuffer, Span<byte> readBuffer)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(readBuffer.Length, writeBuffer.Length);
        if (writeBuffer.IsEmpty || _cutOff)
        {
            readBuffer.Clear();
            return;
        }

        var address = writeBuffer[0] % BankSize;
        if (writeBuffer[0] >= BankSize && !_resetting)
        {
            readBuffer[0] = 0;
            ReadRun(address, readBuffer[1..]);
            return;
        }

        for (var i = 1; i < writeBuffer.Length && !_resetting; i++)
        {
            WriteRegister((address + i - 1) % BankSize, writeBuffer[i]);
        }

        readBuffer.Clear();
    }

    private bool Sample(in Vec3 forceMps2, in Vec3 rateRadps) => _accel.Advance(forceMps2) | _gyro.Advance(rateRadps);

    private bool SampleWrongly()
    {
        var data = _registers.AsSpan(AccelData, 12);
        Span<byte> before = stackalloc byte[data.Length];
        data.CopyTo(before);
        var beyondRange = new Vec3(1e6, 1e6, 1e6);
        var sampled = Sample(beyondRange, beyondRange);
        if (_fault == FaultKind.ImuStuck)
        {
            before.CopyTo(data);
        }

        return sampled;
    }

    private void ReadRun(int address, Span<byte> reply)
    {
        for (; !reply.IsEmpty; address = 0)
        {
            var count = Math.Min(reply.Length, BankSize - address);
            _registers.AsSpan(_bank * BankSize + address, count).CopyTo(reply);
            if (_bank == 0 && address <= IntStatus && IntStatus < address + count)
            {
                _registers[IntStatus] = 0;
            }

            reply = reply[count..];
        }
    }

    private void WriteRegister(int address, byte value)
    {
        switch (_bank, address)
        {
            case (_, BankSelect):
                _bank = value % Banks;
                _registers[_bank * BankSize + BankSelect] = (byte)_bank;
                break;
            case (0, DeviceConfig) when (value & 1) != 0:
                Reset();
                _resetting = true;
                break;
            case (0, WhoAmI or (>= Temperature and <= IntStatus)):
                break;
            case (0, PwrMgmt0 or GyroConfig0 or AccelConfig0):
                _registers[address] = value;
                ApplySettings();
                break;
            default:
                _registers[_bank * BankSize + address] = value;
                break;
        }
    }

    private void Reset()
    {
        Array.Clear(_registers);
        _registers[IntStatus] = ResetDone;
        _registers[IntfConfig1] = 0x91;
        _registers[GyroConfig0] = _registers[AccelConfig0] = 0x06;
        _registers[WhoAmI] = 0x47;
        ApplySettings();
    }

    private void ApplySettings()
    {
        int power = _registers[PwrMgmt0], gyro = _registers[GyroConfig0], accel = _registers[AccelConfig0];
        bool gyroOn = (power & 0b1100) == 0b1100, accelOn = (power & 0b10) != 0;
        _gyro.Configure(gyroOn, gyro & 0xF, CountsPerDps[gyro >> 5] * Units.DegPerRad);
        _accel.Configure(accelOn, accel & 0xF, CountsPerG[accel >> 5 & 0b11] / Units.StandardGravityMps2);

        // Zero is 25 °C, where the chip stays.
        _registers[Temperature] = gyroOn || accelOn ? (byte)0 : (byte)0x80;
    }
}

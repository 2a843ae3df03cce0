using System.Buffers.Binary;
using System.Device.Spi;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using LunaFsw.Maths;
using LunaFsw.Missions.Faults;

namespace LunaFsw.Plant.Emulators;

/// <summary>
/// An ICM-42688-P as its SPI pins show it. It shares no constant with the driver, so a slip in either shows.
/// Both sensors run at the faster of their two rates, and the FIFO takes only packets that hold both. The registers of the filters,
/// the byte order and the interrupt pins only store what is written.
/// </summary>
internal sealed class EmulatedIcm42688 : SpiDevice, IFaultyImu
{
    private const int BankSize = 0x80;
    private const int Banks = 8;

    private const int DeviceConfig = 0x11;
    private const int FifoConfig = 0x16;
    private const int Temperature = 0x1D;
    private const int AccelData = 0x1F;
    private const int GyroData = 0x25;
    private const int IntStatus = 0x2D;
    private const int FifoCount = 0x2E;
    private const int FifoData = 0x30;
    private const int SignalPathReset = 0x4B;
    private const int IntfConfig0 = 0x4C;
    private const int IntfConfig1 = 0x4D;
    private const int PwrMgmt0 = 0x4E;
    private const int GyroConfig0 = 0x4F;
    private const int AccelConfig0 = 0x50;
    private const int TmstConfig = 0x54;
    private const int FifoConfig1 = 0x5F;
    private const int WhoAmI = 0x75;
    private const int BankSelect = 0x76;

    private const byte FifoFull = 0x02, DataReady = 0x08, ResetDone = 0x10;
    private const byte Flush = 0x02, CountsRecords = 0x40, Streams = 0x40, BothSensors = 0x03, HighResolution = 0x10;
    private const byte StampsOn = 0x01, StampsDeltas = 0x04, StampsCoarsely = 0x08;

    private const int ShortBytes = 16, LongBytes = 20;

    private const int AccelStartUpMs = 10;
    private const int GyroStartUpMs = 30;

    private const int Invalid = short.MinValue;
    private const double CountsPerC = 132.48;

    /// <summary>On its own oscillator, the chip's "microsecond" lasts 32/30 of one.</summary>
    private const double TicksPerMs = 1000.0 * 30 / 32;

    private readonly ImuSampler _sampler = new();
    private readonly ChipFifo _fifo = new(capacity: 2048);
    private Registers _registers;
    private AutoRangeFreeze _freezeX, _freezeY, _freezeZ;
    private int _bank;
    private int _periodMs;
    private long _clockMs;
    private bool _accelOn, _gyroOn;
    private int _accelStartingMs, _gyroStartingMs;
    private bool _cutOff;

    /// <summary>For the millisecond after a reset, the chip hears nothing and answers with zeros.</summary>
    private bool _resetting;

    public EmulatedIcm42688() => Reset();

    public override SpiConnectionSettings ConnectionSettings { get; } = new(busId: 0, chipSelectLine: 0);

    // By the range's code.
    private static ReadOnlySpan<double> CountsPerDps => [16.4, 32.8, 65.5, 131, 262, 524.3, 1048.6, 2097.2];

    private static ReadOnlySpan<double> CountsPerG => [2048, 4096, 8192, 16384];

    /// <summary>By the output data rate's code. Rates above 1 kHz give 1 kHz, since nothing here is faster.</summary>
    private static ReadOnlySpan<short> PeriodsMs => [1, 1, 1, 1, 1, 1, 1, 5, 10, 20, 40, 80, 160, 320, 640, 2];

    private bool AccelRuns => _accelStartingMs < 0;

    private bool GyroRuns => _gyroStartingMs < 0;

    private int PacketBytes
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => (_registers[FifoConfig1] & HighResolution) != 0 ? LongBytes : ShortBytes;
    }

    /// <summary>Than 25 °C, which the thermometer reads as zero.</summary>
    private double WarmerC => _sampler.Sample.ToMotion().TemperatureC - 25;

    public void Build(ImuChipFlaws flaws) => _sampler.Build(flaws);

    /// <param name="cutOff">The bus is broken: the chip runs on, but hears nothing, and its data line reads low.</param>
    /// <param name="fault">Stuck or saturated. The chip still flags each sample as new.</param>
    public void Suffer(bool cutOff, FaultKind? fault) => (_cutOff, _sampler.Fault) = (cutOff, fault);

    public void BrownOut()
    {
        _bank = 0;
        Reset();
    }

    /// <summary>Advances one millisecond, in which the sensing elements felt this.</summary>
    public void Advance(in SensedMotion sensed)
    {
        _resetting = false;
        if (!AccelRuns || !GyroRuns)
        {
            _accelStartingMs -= _accelOn && !AccelRuns ? 1 : 0;
            _gyroStartingMs -= _gyroOn && !GyroRuns ? 1 : 0;
        }

        _sampler.Feel(_registers[IntfConfig1] >> 6 == 0b01 ? ImuLanes.Of(sensed) : AutoRanged(sensed));
        while (_sampler.TryTake())
        {
            _clockMs += _periodMs;
            if (AccelRuns || GyroRuns)
            {
                _registers[IntStatus] |= DataReady;
                Enqueue();
            }
        }
    }

    /// <summary>With no address sent, the chip has nothing to say.</summary>
    public override void Read(Span<byte> buffer) => buffer.Clear();

    public override void Write(ReadOnlySpan<byte> buffer) =>
        TransferFullDuplex(buffer, buffer.Length <= BankSize ? stackalloc byte[buffer.Length] : new byte[buffer.Length]);

    /// <summary>The first byte is the address, with bit 7 set for a read. It counts up with each byte, but stays at the FIFO.</summary>
    public override void TransferFullDuplex(ReadOnlySpan<byte> writeBuffer, Span<byte> readBuffer)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(readBuffer.Length, writeBuffer.Length);

        // The first two are what a driver asks at every step.
        var isUsual = _bank == 0 && !_cutOff && !_resetting;
        if (isUsual && writeBuffer is [BankSize + FifoCount, _, _])
        {
            readBuffer[0] = 0;
            BinaryPrimitives.WriteUInt16BigEndian(readBuffer[1..], Waiting());
        }
        else if (isUsual && writeBuffer is [BankSize + FifoData, ..] && readBuffer.Length == 1 + LongBytes && _fifo.Count >= LongBytes)
        {
            readBuffer[0] = 0;
            TakeLongPacket(readBuffer[1..]);
        }
        else
        {
            Transfer(writeBuffer, readBuffer);
        }
    }

    private static int Round(double counts, int limit) => (int)Math.Round(Math.Clamp(counts, -limit, limit));

    /// <summary>Adding 1.5 × 2^52 leaves the nearest whole number in the low bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<int> Round(Vector256<double> counts, Vector256<double> limits)
    {
        var whole = (Vector256.MaxNative(Vector256.MinNative(counts, limits), -limits) + Vector256.Create(1.5 * (1L << 52))).AsInt32();
        return Vector256.Shuffle(whole, Vector256.Create(0, 2, 4, 6, 0, 0, 0, 0)).GetLower();
    }

    private static void Store(Span<byte> data, bool isValid, Vec3 counts)
    {
        for (var axis = 0; axis < 3; axis++)
        {
            BinaryPrimitives.WriteInt16BigEndian(data[(2 * axis)..], (short)(isValid ? Round(counts[axis], short.MaxValue) : Invalid));
        }
    }

    private void Transfer(ReadOnlySpan<byte> request, Span<byte> reply)
    {
        if (request.IsEmpty || _cutOff)
        {
            reply.Clear();
        }
        else if (request[0] < BankSize || _resetting)
        {
            WriteRun(request[0] % BankSize, request);
            reply.Clear();
        }
        else
        {
            var address = request[0] % BankSize;
            reply[0] = 0;
            ReadRun(address, reply[1..]);
        }
    }

    /// <summary>In the two parts that it was stored in. A load that spans two recent stores waits until both are in the cache.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void TakeLongPacket(Span<byte> reply)
    {
        var packet = _fifo.Peek(LongBytes);
        Vector128.Create(packet).CopyTo(reply);
        BinaryPrimitives.WriteInt32LittleEndian(reply[16..], BinaryPrimitives.ReadInt32LittleEndian(packet[16..]));
        _fifo.Drop(LongBytes);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Enqueue()
    {
        if (_registers[FifoConfig] < Streams || (_registers[FifoConfig1] & BothSensors) != BothSensors)
        {
            return;
        }

        var length = PacketBytes;
        if (_fifo.Room < length)
        {
            _registers[IntStatus] |= FifoFull;
            if (_registers[FifoConfig] >> 6 != Streams >> 6)
            {
                return;
            }

            _fifo.Drop(length);
        }

        if (length == ShortBytes)
        {
            StoreShortPacket(_fifo.Append(ShortBytes));
        }
        else
        {
            StoreLongPacket(_fifo.Append(LongBytes));
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void StoreShortPacket(Span<byte> packet)
    {
        (packet[0], packet[13]) = (0x68, (byte)Round(WarmerC * 2.07, sbyte.MaxValue));
        StoreSample(packet[1..]);
        BinaryPrimitives.WriteUInt16BigEndian(packet[14..], Stamp());
    }

    /// <summary>These are always at ±16 g in 18 bits and ±2000 °/s in 19, at the top of 20.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void StoreLongPacket(Span<byte> packet)
    {
        const double PerMps2 = 8192 / Units.StandardGravityMps2, PerRadps = 131 * Units.DegPerRad, MostForce = (1 << 17) - 1;
        const byte None = 0xFF;
        ref readonly var sample = ref _sampler.Sample;
        var felt = Round(
            sample.Force * Vector256.Create(PerMps2, PerMps2, PerMps2, CountsPerC),
            Vector256.Create(MostForce, MostForce, MostForce, short.MaxValue));
        var turned = Round(sample.Rate * PerRadps, Vector256.Create((1 << 18) - 1.0));

        // Each count at the top of 32 bits: its first two bytes go with its sensor, and the next four bits at the packet's end.
        var force = AccelRuns ? felt << 14 : Vector128.Create(int.MinValue);
        var rate = GyroRuns ? turned << 13 : Vector128.Create(int.MinValue);
        var ends = (force & Vector128.Create(0xF000) | (rate & Vector128.Create(0xF000)) >> 4).AsByte();
        var start = Vector128.Shuffle(
                force.AsByte(), Vector128.Create(None, 3, 2, 7, 6, 11, 10, None, None, None, None, None, None, None, None, None))
            | Vector128.Shuffle(
                rate.AsByte(), Vector128.Create(None, None, None, None, None, None, None, 3, 2, 7, 6, 11, 10, None, None, None))
            | Vector128.Shuffle(
                felt.AsByte(), Vector128.Create(None, None, None, None, None, None, None, None, None, None, None, None, None, 13, 12, None))
            | Vector128.CreateScalar((byte)0x78);
        var end = Vector128.Shuffle(
            ends, Vector128.Create(None, 1, 5, 9, None, None, None, None, None, None, None, None, None, None, None, None));

        // The time stamp lies across the packet's two parts.
        var stamp = Stamp();
        start.WithElement(15, (byte)(stamp >> 8)).CopyTo(packet);
        BinaryPrimitives.WriteInt32LittleEndian(packet[16..], end.AsInt32()[0] | (byte)stamp);
    }

    private ImuLanes AutoRanged(in SensedMotion sensed)
    {
        var rate = sensed.RateRadps;
        return ImuLanes.Of(sensed with { RateRadps = new(_freezeX.Pass(rate.X), _freezeY.Pass(rate.Y), _freezeZ.Pass(rate.Z)) });
    }

    /// <summary>Twelve bytes, at the ranges that are set.</summary>
    private void StoreSample(Span<byte> data)
    {
        var (force, rate) = _sampler.Sample.ToMotion();
        Store(data, AccelRuns, force * (CountsPerG[_registers[AccelConfig0] >> 5 & 0b11] / Units.StandardGravityMps2));
        Store(data[(GyroData - AccelData)..], GyroRuns, rate * (CountsPerDps[_registers[GyroConfig0] >> 5] * Units.DegPerRad));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ushort Stamp()
    {
        var config = _registers[TmstConfig];
        var ticks = double.ConvertToIntegerNative<long>(((config & StampsDeltas) != 0 ? _periodMs : _clockMs) * TicksPerMs);
        return (ushort)((config & StampsOn) == 0 ? 0 : (config & StampsCoarsely) != 0 ? ticks >> 4 : ticks);
    }

    /// <summary>The data registers and the count are worked out only when they are read.</summary>
    private void ReadRun(int address, Span<byte> reply)
    {
        if (_bank == 0 && address < IntStatus)
        {
            var warmth = _accelOn || _gyroOn ? Round(WarmerC * CountsPerC, short.MaxValue) : Invalid;
            BinaryPrimitives.WriteInt16BigEndian(_registers[Temperature..], (short)warmth);
            StoreSample(_registers[AccelData..]);
        }

        if (_bank == 0 && address < FifoData)
        {
            BinaryPrimitives.WriteUInt16BigEndian(_registers[FifoCount..], Waiting());
        }

        for (var i = 0; i < reply.Length; i++, address = (address + 1) % BankSize)
        {
            var register = _bank * BankSize + address;
            if (register == FifoData)
            {
                _fifo.Take(reply[i..]);
                return;
            }

            reply[i] = _registers[register];
            if (register == IntStatus)
            {
                _registers[IntStatus] = 0;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ushort Waiting() => (ushort)((_registers[IntfConfig0] & CountsRecords) != 0 ? _fifo.Count / PacketBytes : _fifo.Count);

    private void WriteRun(int address, ReadOnlySpan<byte> request)
    {
        for (var i = 1; i < request.Length && !_resetting; i++)
        {
            WriteRegister((address + i - 1) % BankSize, request[i]);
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
            case (0, SignalPathReset) when (value & Flush) != 0:
                _fifo.Clear();
                break;
            case (0, WhoAmI or (>= Temperature and <= FifoData)):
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
        _registers = default;
        _fifo.Clear();
        _registers[IntStatus] = ResetDone;
        (_registers[IntfConfig0], _registers[IntfConfig1], _registers[TmstConfig]) = (0x30, 0x91, 0x23);
        _registers[GyroConfig0] = _registers[AccelConfig0] = 0x06;
        _registers[WhoAmI] = 0x47;
        ApplySettings();
    }

    private void ApplySettings()
    {
        (_gyroOn, _accelOn) = ((_registers[PwrMgmt0] & 0b1100) == 0b1100, (_registers[PwrMgmt0] & 0b10) != 0);
        _gyroStartingMs = _gyroOn ? _gyroStartingMs : GyroStartUpMs;
        _accelStartingMs = _accelOn ? _accelStartingMs : AccelStartUpMs;
        _periodMs = Math.Min(PeriodsMs[_registers[GyroConfig0] & 0xF], PeriodsMs[_registers[AccelConfig0] & 0xF]);
        _sampler.Restart(_periodMs);
    }

    [InlineArray(Banks * BankSize)]
    private struct Registers
    {
        private byte _first;
    }
}

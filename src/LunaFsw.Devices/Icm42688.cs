using System.Buffers.Binary;
using System.Device.Spi;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using LunaFsw.Maths;
using LunaFsw.Signals;

namespace LunaFsw.Devices;

/// <summary>The TDK ICM-42688-P on SPI, by its FIFO's 20-bit packets: 1 kHz, ±16 g and ±2000 °/s. The caller owns the bus.</summary>
internal sealed class Icm42688(SpiDevice spi) : IImu
{
    private const byte ReadFlag = 0x80;
    private const byte Identity = 0x47;
    private const byte SoftReset = 0x01;
    private const byte FlushFifo = 0x02;
    private const byte WidestRangeAt1Khz = 0x06;
    private const byte StreamToFifo = 0x40;
    private const byte EverythingIn20Bits = 0x17;
    private const byte StampModeBits = 0x1F;
    private const byte FineAbsoluteStamps = 0x01;
    private const byte BothInLowNoiseMode = 0x0F;

    // Left on, the chip's automatic range switch freezes the gyro for a millisecond or two near 100 °/s.
    private const byte AutoRangeBits = 0xC0;
    private const byte AutoRangeOff = 0x40;

    // Of 20 bits, the accelerometer leaves the last two zero, and the gyro the last one.
    private const double Mps2PerCount = Units.StandardGravityMps2 / (8192 * 4);
    private const double RadpsPerCount = Units.RadPerDeg / (131 * 2);

    /// <summary>The most negative count marks an invalid sample, so the two ends of the range are not alike; this is within both.</summary>
    private const int FullScaleCounts = 32766 << 4;
    private const int InvalidCounts = 1 << 19;

    private const int PacketBytes = 20;

    /// <summary>The FIFO's 2048 bytes, and the cache in front of it.</summary>
    private const int MostBytes = 2080;

    /// <summary>Both sensors, 20 bits and a time stamp. The last two bits only note a change of rate.</summary>
    private const byte Header = 0x78, HeaderBits = 0xFC;

    /// <summary>Half a period either side of one, which is 937.5 ticks of 32/30 µs.</summary>
    private const int LeastPeriodTicks = 470, MostPeriodTicks = 1400;

    /// <summary>Twice the 1 ms that the chip asks for.</summary>
    private static readonly TimeSpan ResetTime = TimeSpan.FromMilliseconds(2);
    private static readonly TimeSpan StartUpTime = TimeSpan.FromMilliseconds(60);

    /// <summary>Power comes last: the chip takes no write just after its sensors are switched on.</summary>
    private static readonly (Register Register, byte Mask, byte Value)[] Settings =
    [
        (Register.IntfConfig1, AutoRangeBits, AutoRangeOff),
        (Register.GyroConfig0, 0xFF, WidestRangeAt1Khz),
        (Register.AccelConfig0, 0xFF, WidestRangeAt1Khz),
        (Register.TmstConfig, StampModeBits, FineAbsoluteStamps),
        (Register.FifoConfig1, 0xFF, EverythingIn20Bits),
        (Register.FifoConfig, 0xFF, StreamToFifo),
        (Register.PwrMgmt0, 0xFF, BothInLowNoiseMode),
    ];

    private readonly byte[] _request = [(byte)Register.FifoData | ReadFlag, .. new byte[MostBytes]];
    private readonly byte[] _reply = new byte[1 + MostBytes];
    private ushort? _lastStamp;

    private enum Register : byte
    {
        DeviceConfig = 0x11,
        FifoConfig = 0x16,
        AccelData = 0x1F,
        FifoCount = 0x2E,
        FifoData = 0x30,
        SignalPathReset = 0x4B,
        IntfConfig1 = 0x4D,
        PwrMgmt0 = 0x4E,
        GyroConfig0 = 0x4F,
        AccelConfig0 = 0x50,
        TmstConfig = 0x54,
        FifoConfig1 = 0x5F,
        WhoAmI = 0x75,
        BankSelect = 0x76,
    }

    public bool MayBlock => false;

    private static ReadOnlySpan<byte> CountRequest => [(byte)Register.FifoCount | ReadFlag, 0, 0];

    public IEnumerable<TimeSpan> BringUpInSteps()
    {
        Identify();
        _lastStamp = null;
        WriteRegister(Register.DeviceConfig, SoftReset);
        yield return ResetTime;

        foreach (var (register, mask, value) in Settings)
        {
            WriteRegister(register, (byte)(ReadRegister(register) & ~mask | value));
        }

        yield return StartUpTime;
        Verify();
    }

    public bool HasKeptItsSettings()
    {
        Identify();
        return Array.TrueForAll(Settings, setting => (ReadRegister(setting.Register) & setting.Mask) == setting.Value);
    }

    /// <summary>Asks for the count first: a read past the FIFO's end might spoil a packet that arrives meanwhile.</summary>
    /// <param name="measurements">Takes the newest, if it has no room for all.</param>
    public int Read(Span<ImuMeasurement> measurements)
    {
        spi.TransferFullDuplex(CountRequest, _reply.AsSpan(0, CountRequest.Length));

        // A data line stuck low reads an empty FIFO, and one stuck high an impossible one.
        var waiting = BinaryPrimitives.ReadUInt16BigEndian(_reply.AsSpan(1));
        if (waiting is < PacketBytes or > MostBytes)
        {
            return 0;
        }

        var (packets, count) = (waiting / PacketBytes, 0);
        spi.TransferFullDuplex(_request.AsSpan(0, 1 + packets * PacketBytes), _reply.AsSpan(0, 1 + packets * PacketBytes));
        for (var index = Math.Max(0, packets - measurements.Length); index < packets; index++)
        {
            var packet = _reply.AsSpan(1 + index * PacketBytes, PacketBytes);
            if ((packet[0] & HeaderBits) != Header)
            {
                // The read may have lost its place among the packets. What came before this one is not the newest, so it goes too.
                _lastStamp = null;
                spi.Write([(byte)Register.SignalPathReset, FlushFifo]);
                return 0;
            }

            count += TryDecode(packet, out measurements[count]) ? 1 : 0;
        }

        return count;
    }

    /// <summary>Twenty bits pass through a float exactly.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vec3 Scaled(Vector128<int> counts, double perCount) =>
        new(Vector256.WidenLower(Vector128.ConvertToSingle(counts).ToVector256Unsafe()) * perCount);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool Reaches(Vector128<int> counts, int size) =>
        Vector128.GreaterThanAny(Vector128.Abs(counts), Vector128.Create(size - 1));

    /// <summary>After the header: the top 16 bits of six axes, the temperature, the time stamp, and the axes' last 4 bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryDecode(ReadOnlySpan<byte> packet, out ImuMeasurement measurement)
    {
        // Each axis goes to a lane of 32 bits, low byte first. An index of X gives zero.
        const byte X = 0xFF;
        var start = Vector128.Create(packet);
        var end = Vector128.CreateScalar(BinaryPrimitives.ReadInt32LittleEndian(packet[16..])).AsByte();
        var force = Vector128.Shuffle(start, Vector128.Create(X, X, 2, 1, X, X, 4, 3, X, X, 6, 5, X, X, X, X)).AsInt32() >> 12;
        var rate = Vector128.Shuffle(start, Vector128.Create(X, X, 8, 7, X, X, 10, 9, X, X, 12, 11, X, X, X, X)).AsInt32() >> 12;
        var lastBits = Vector128.Shuffle(end, Vector128.Create(1, X, X, X, 2, X, X, X, 3, X, X, X, X, X, X, X)).AsInt32();
        (force, rate) = (force | lastBits >> 4, rate | lastBits & Vector128.Create(0xF));

        var (warmth, stamp) = (BinaryPrimitives.ReadInt16BigEndian(packet[13..]), (ushort)(packet[15] << 8 | packet[16]));
        var clipping = (Reaches(force, FullScaleCounts) ? ImuClipping.Accel : 0) | (Reaches(rate, FullScaleCounts) ? ImuClipping.Gyro : 0);
        var isNext = _lastStamp is { } last && (ushort)(stamp - last) is > LeastPeriodTicks and < MostPeriodTicks;
        measurement = new(Scaled(force, Mps2PerCount), Scaled(rate, RadpsPerCount))
        {
            IsClipped = clipping != ImuClipping.None,
            Clipping = clipping,
            TemperatureC = warmth == short.MinValue ? null : 25 + warmth * (1 / 132.48),
            Order = isNext ? FifoOrder.Next : FifoOrder.AfterGap,
        };
        var isValid = clipping == ImuClipping.None || !(Reaches(force, InvalidCounts) || Reaches(rate, InvalidCounts));
        _lastStamp = isValid ? stamp : null;
        return isValid;
    }

    private void Identify()
    {
        // An earlier program may have left another bank selected.
        WriteRegister(Register.BankSelect, 0);
        var identity = ReadRegister(Register.WhoAmI);
        if (identity != Identity)
        {
            var cause = identity is 0x00 or 0xFF
                ? "nothing answers; check power, wiring and chip select"
                : "this is another chip";
            throw new DeviceException($"ICM-42688-P: WHO_AM_I reads 0x{identity:X2}, not 0x{Identity:X2}: {cause}.");
        }
    }

    private void Verify()
    {
        foreach (var (register, mask, value) in Settings)
        {
            if (ReadRegister(register) is var found && (found & mask) != value)
            {
                throw new DeviceException(
                    $"ICM-42688-P: register 0x{(byte)register:X2} ({register}) reads 0x{found:X2} after 0x{found & ~mask | value:X2} " +
                    "was written; check the wiring and the SPI clock rate.");
            }
        }

        // The data registers, which leaves the FIFO for the first Read.
        Span<byte> request = stackalloc byte[13], reply = stackalloc byte[request.Length];
        request[0] = (byte)Register.AccelData | ReadFlag;
        Transfer(request, reply);
        for (var at = 1; at < reply.Length; at += 2)
        {
            if (BinaryPrimitives.ReadInt16BigEndian(reply[at..]) == short.MinValue)
            {
                throw new DeviceException("ICM-42688-P: the chip answers, but a sensor gives no valid sample after start-up.");
            }
        }
    }

    private byte ReadRegister(Register register)
    {
        Span<byte> reply = stackalloc byte[2];
        Transfer([(byte)((byte)register | ReadFlag), 0], reply);
        return reply[1];
    }

    private void WriteRegister(Register register, byte value) => Transfer([(byte)register, value], reply: []);

    private void Transfer(ReadOnlySpan<byte> request, Span<byte> reply)
    {
        try
        {
            if (reply.IsEmpty)
            {
                spi.Write(request);
            }
            else
            {
                spi.TransferFullDuplex(request, reply);
            }
        }
        catch (IOException error)
        {
            throw new DeviceException($"ICM-42688-P: the SPI transfer failed: {error.Message}", error);
        }
    }
}

using System.Buffers.Binary;
using System.Device.Spi;
using System.Runtime.CompilerServices;
using LunaFsw.Maths;

namespace LunaFsw.Devices;

/// <summary>The TDK ICM-42688-P on SPI, at 1 kHz, ±8 g and ±500 °/s. The caller owns the bus.</summary>
internal sealed class Icm42688(SpiDevice spi) : IImu
{
    private const byte ReadFlag = 0x80;
    private const byte Identity = 0x47;
    private const byte SoftReset = 0x01;
    private const byte DataReady = 0x08;
    private const byte Gyro500DpsAt1Khz = 0x46;
    private const byte Accel8GAt1Khz = 0x26;
    private const byte BothInLowNoiseMode = 0x0F;

    // Left on, the chip's automatic range switch freezes the gyro for a millisecond or two near 100 °/s.
    private const byte AutoRangeBits = 0xC0;
    private const byte AutoRangeOff = 0x40;

    private const double Mps2PerCount = Units.StandardGravityMps2 / 4096;
    private const double RadpsPerCount = Units.RadPerDeg / 65.5;

    /// <summary>−32768 marks an invalid sample, so the two ends of the range are not alike; this is within both.</summary>
    private const int FullScaleCounts = 32766;

    /// <summary>The address, then every register from the accelerometer's to the status.</summary>
    private const int BurstBytes = 2 + Register.IntStatus - Register.AccelData;

    /// <summary>Twice the 1 ms that the chip asks for.</summary>
    private static readonly TimeSpan ResetTime = TimeSpan.FromMilliseconds(2);
    private static readonly TimeSpan StartUpTime = TimeSpan.FromMilliseconds(60);

    /// <summary>Power comes last: the chip takes no write just after its sensors are switched on.</summary>
    private static readonly (Register Register, byte Mask, byte Value)[] Settings =
    [
        (Register.IntfConfig1, AutoRangeBits, AutoRangeOff),
        (Register.GyroConfig0, 0xFF, Gyro500DpsAt1Khz),
        (Register.AccelConfig0, 0xFF, Accel8GAt1Khz),
        (Register.PwrMgmt0, 0xFF, BothInLowNoiseMode),
    ];

    private readonly byte[] _request = [(byte)Register.AccelData | ReadFlag, .. new byte[BurstBytes - 1]];
    private readonly byte[] _reply = new byte[BurstBytes];

    private enum Register : byte
    {
        DeviceConfig = 0x11,
        AccelData = 0x1F,
        IntStatus = 0x2D,
        IntfConfig1 = 0x4D,
        PwrMgmt0 = 0x4E,
        GyroConfig0 = 0x4F,
        AccelConfig0 = 0x50,
        WhoAmI = 0x75,
        BankSelect = 0x76,
    }

    public bool MayBlock => false;

    public IEnumerable<TimeSpan> BringUpInSteps()
    {
        Identify();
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

    public int Read(Span<ImuMeasurement> measurements)
    {
        spi.TransferFullDuplex(_request, _reply);

        // A data line stuck low shows no ready bit. One stuck high shows a reserved bit too, which the chip never sets.
        var status = _reply[^1];
        return (status & DataReady) != 0 && status != 0xFF && TryDecode(_reply.AsSpan(1), out measurements[0]) ? 1 : 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TryDecode(ReadOnlySpan<byte> data, out ImuMeasurement measurement)
    {
        var peak = 0;
        var force = Counts(data, ref peak) * Mps2PerCount;
        var rate = Counts(data[6..], ref peak) * RadpsPerCount;
        measurement = new(force, rate) { IsClipped = peak >= FullScaleCounts };
        return peak <= short.MaxValue;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vec3 Counts(ReadOnlySpan<byte> data, ref int peak)
    {
        int x = BinaryPrimitives.ReadInt16BigEndian(data);
        int y = BinaryPrimitives.ReadInt16BigEndian(data[2..]);
        int z = BinaryPrimitives.ReadInt16BigEndian(data[4..]);

        // Noise makes the signs unpredictable, so the sizes are taken without a branch.
        peak = Math.Max(Math.Max(peak, Size(x)), Math.Max(Size(y), Size(z)));
        return new(x, y, z);

        static int Size(int count) => (count ^ count >> 31) - (count >> 31);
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

        // Stop short of the status register, which leaves this sample for the first Read.
        Transfer(_request.AsSpan(..^1), _reply.AsSpan(..^1));
        if (!TryDecode(_reply.AsSpan(1), out _))
        {
            throw new DeviceException("ICM-42688-P: the chip answers, but a sensor gives no valid sample after start-up.");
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

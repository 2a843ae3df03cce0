using System.Buffers.Binary;
using System.Device.Spi;
using System.Runtime.InteropServices;
using LunaFsw.Devices;
using LunaFsw.Plant;
using LunaFsw.Plant.Emulators;
using LunaFsw.Signals;

namespace LunaFsw.Tests.Devices;

/// <summary>Two made-up chips, written as a user would write them: against public types alone.</summary>
internal static class OwnChips
{
    public static SensorDrivers Drivers { get; } = SensorDrivers.BuiltIn
        .WithSpiImu("own-imu", 1_000_000, SpiMode.Mode3, spi => new Imu(spi))
        .WithSerialAltimeter("own-lidar", 57_600, port => new Lidar(port));

    public static SensorEmulators Emulators { get; } =
        SensorEmulators.BuiltIn.WithImu("own-imu", () => new EmulatedImu()).WithAltimeter("own-lidar", () => new EmulatedLidar());

    public static string FittedTo(string vehicleText) =>
        vehicleText.Replace("\"icm-42688-p\"", "\"Own-IMU\"").Replace("\"tf03\"", "\"own-lidar\"");

    /// <summary>A read gives the count of samples in a FIFO of two, and then the samples, as doubles.</summary>
    private sealed class Imu(SpiDevice spi) : IImu
    {
        public bool MayBlock => false;

        public IEnumerable<TimeSpan> BringUpInSteps() => [TimeSpan.FromMilliseconds(10)];

        public bool HasKeptItsSettings() => true;

        public int Read(Span<ImuMeasurement> measurements)
        {
            Span<double> fifo = stackalloc double[13];
            spi.Read(MemoryMarshal.AsBytes(fifo));
            for (var i = 0; i < fifo[0]; i++)
            {
                var axes = fifo[(1 + 6 * i)..];
                measurements[i] = new(new(axes[0], axes[1], axes[2]), new(axes[3], axes[4], axes[5])) { IsClipped = axes[0] > 100 };
            }

            return (int)fifo[0];
        }
    }

    /// <summary>It samples at 2 kHz. A vibration spoils each sample along z, and cancels in a pair.</summary>
    private sealed class EmulatedImu : SpiDevice, IImuEmulator
    {
        private SensedMotion? _sensed;

        public override SpiConnectionSettings ConnectionSettings { get; } = new(0);

        public void Advance(in SensedMotion sensed) => _sensed = sensed;

        public override void Read(Span<byte> buffer)
        {
            var (f, w) = _sensed ?? default;
            ReadOnlySpan<double> fifo = [_sensed is null ? 0 : 2, f.X, f.Y, f.Z + 3, w.X, w.Y, w.Z, f.X, f.Y, f.Z - 3, w.X, w.Y, w.Z];
            MemoryMarshal.AsBytes(fifo).CopyTo(buffer);
            _sensed = null;
        }

        public override void Write(ReadOnlySpan<byte> buffer) => throw new NotSupportedException();

        public override void TransferFullDuplex(ReadOnlySpan<byte> writeBuffer, Span<byte> readBuffer) => Read(readBuffer);
    }

    /// <summary>A message is 0xAA and a float in metres, which is negative for no echo.</summary>
    private sealed class Lidar(Stream port) : IAltimeter
    {
        private readonly byte[] _message = new byte[5];
        private int _held;

        public long Frames { get; private set; }

        public long BadFrames => 0;

        public RangeSample Read()
        {
            _held += port.Read(_message.AsSpan(_held));
            if (_held < _message.Length)
            {
                return default;
            }

            (_held, Frames) = (0, Frames + 1);
            var rangeM = BinaryPrimitives.ReadSingleLittleEndian(_message.AsSpan(1));
            return rangeM < 0 ? new(RangeStatus.NoReturn, 0) : new(RangeStatus.Valid, rangeM);
        }
    }

    private sealed class EmulatedLidar : IAltimeterEmulator
    {
        public int Baud => 57_600;

        public int PeriodMs => 20;

        public int Encode(double? rangeM, Span<byte> message)
        {
            message[0] = 0xAA;
            BinaryPrimitives.WriteSingleLittleEndian(message[1..], (float)(rangeM ?? -1));
            return 5;
        }
    }
}

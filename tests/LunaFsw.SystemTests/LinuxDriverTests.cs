using LunaFsw.Avionics.Slow;
using LunaFsw.Benchmarks.Streams;
using LunaFsw.Devices;
using LunaFsw.Devices.Linux;
using LunaFsw.Signals;
using LunaFsw.Tests.Cli;

namespace LunaFsw.SystemTests;

public sealed class LinuxDriverTests : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    private readonly PseudoTerminal _cable = new();
    private readonly SerialLine _line;

    public LinuxDriverTests() => _line = SerialLine.Open(_cable.Device, 115200);

    public void Dispose()
    {
        _line.Dispose();
        _cable.Dispose();
    }

    [Fact]
    public void Every_byte_passes_unchanged()
    {
        byte[] sent = [.. Enumerable.Range(0, 256).Select(value => (byte)value)];
        var (received, count) = (new byte[512], 0);
        _cable.Send(sent);
        SpinWait.SpinUntil(() => (count += _line.Read(received.AsSpan(count))) >= sent.Length, Patience);
        Assert.Equal(sent, received[..count]);
    }

    [Fact]
    public void The_altimeter_loses_only_the_frame_that_a_byte_is_dropped_from()
    {
        var altimeter = new Tf03(_line);
        for (var dropped = 0; dropped < 9; dropped++)
        {
            var broken = StreamingSensor.AltimeterFrame(7777);
            _cable.Send([.. broken[..dropped], .. broken[(dropped + 1)..], .. StreamingSensor.AltimeterFrame(1000 + dropped)]);
            RangeSample sample = default;
            SpinWait.SpinUntil(() => (sample = altimeter.Read()) != default, Patience);
            Assert.Equal(new(RangeStatus.Valid, (1000 + dropped) / 100.0), sample);
        }

        Assert.Equal(9, altimeter.BadFrames);
    }

    [Fact]
    public void A_silent_or_unplugged_port_neither_blocks_nor_allocates()
    {
        var buffer = new byte[16];
        var count = _line.Read(buffer);
        Assert.Equal(0, BytesAllocatedByReads());
        _cable.Dispose();
        Assert.Equal((0, 0), (BytesAllocatedByReads(), count));

        long BytesAllocatedByReads()
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            for (var i = 0; i < 100; i++)
            {
                count += _line.Read(buffer);
            }

            return GC.GetAllocatedBytesForCurrentThread() - before;
        }
    }

    [Fact]
    public void The_worker_reads_loses_and_reopens_a_port_without_allocating()
    {
        using var folder = new ScratchFolder();
        using var sensor = StreamingSensor.Altimeter(folder.PathOf("by-id"), 250);
        using var line = new MeteredLine(SerialLine.Open(sensor.Device, 115200));
        using var worker = new SerialWorker(line);
        var altimeter = new Tf03(worker);
        AwaitRange();
        var before = line.AllocatedBytes;

        for (var round = 1; round <= 2; round++)
        {
            var refusals = line.Refusals;
            sensor.Unplug();
            Assert.True(SpinWait.SpinUntil(() => line.Refusals > refusals + 2, Patience));
            Assert.Equal((true, round), (worker.TakeLoss(), worker.Losses));
            _ = altimeter.Read();
            sensor.Plug();
            AwaitRange();
            Assert.False(worker.TakeLoss());
        }

        Assert.Equal(before, line.AllocatedBytes);

        void AwaitRange() => Assert.True(SpinWait.SpinUntil(() => altimeter.Read().RangeM == 2.5, Patience));
    }

    [Fact]
    public void A_device_that_cannot_be_used_is_named_with_the_reason()
    {
        using var folder = new ScratchFolder();
        var file = folder.Write("gpiochip0", "");

        Assert.Contains("in use", Refusal(() => SerialLine.Open(_cable.Device, 115200)));
        Assert.Contains("not a serial port", Refusal(() => SerialLine.Open(file, 115200)));
        Assert.Contains("No such file", Refusal(() => SerialLine.Open(folder.PathOf("tty"), 115200)));
        Assert.Equal(
            $"There is no GPIO chip 'pinctrl-rp1'. {file} is not a GPIO chip.", Refusal(() => GpioChip.Open("pinctrl-rp1", folder.Root)));

        static string Refusal(Func<IDisposable> open) => Assert.Throws<DeviceException>(open).Message;
    }

    /// <summary>Notes what the thread that reads it has allocated.</summary>
    private sealed class MeteredLine(SerialLine line) : ISerialLine
    {
        public long AllocatedBytes { get; private set; }

        public int Refusals { get; private set; }

        public bool IsOpen => line.IsOpen;

        public void Wait(int timeoutMs) => line.Wait(timeoutMs);

        public int Read(Span<byte> buffer)
        {
            AllocatedBytes = GC.GetAllocatedBytesForCurrentThread();
            return line.Read(buffer);
        }

        public bool TryReopen()
        {
            Refusals += line.TryReopen() ? 0 : 1;
            return IsOpen;
        }

        public void Dispose() => line.Dispose();
    }
}

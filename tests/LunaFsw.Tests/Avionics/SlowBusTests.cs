using System.Device.Spi;
using LunaFsw.Avionics.Slow;
using LunaFsw.Devices;
using LunaFsw.Signals;

namespace LunaFsw.Tests.Avionics;

public sealed class SlowBusTests
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);

    [Fact]
    public void Retries_back_off_and_then_the_breaker_rests_the_device()
    {
        var clock = new SteppedClock();
        var device = new FailingDevice(clock, new DeviceException("gone"));
        var bus = new SlowBus(clock, device);
        while (clock.Ms < 3000)
        {
            clock.Ms += (long)bus.Serve().TotalMilliseconds;
        }

        Assert.Equal([0, 20, 60, 140, 150, 170, 210, 290, 2300, 2320, 2360, 2440], device.AttemptsMs);
        Assert.Equal(["gone"], bus.Problems);
    }

    [Fact]
    public void A_defect_in_recovery_is_not_swallowed()
    {
        var clock = new SteppedClock();
        var bus = new SlowBus(clock, new FailingDevice(clock, new InvalidCastException()));
        clock.Ms += (long)bus.Serve().TotalMilliseconds;

        Assert.Throws<InvalidCastException>(() => bus.Serve());
    }

    [Fact]
    public void While_the_worker_blocks_on_the_imus_bus_the_control_thread_neither_waits_nor_touches_it()
    {
        using var stop = new CancellationTokenSource();
        using var bench = new Plant.Bench();
        using var spi = new GatedSpi(bench.World.ImuBus);
        var imu = new SharedImu(new Icm42688(spi));
        var clock = new SteppedClock();
        var bus = new SlowBus(clock, imu);
        for (; clock.Ms < 100; clock.Ms++, bench.Run(1))
        {
            bus.Serve();
        }

        Assert.Equal(ImuStatus.Valid, ReadAt(100_000).Status);
        Assert.Equal(ImuStatus.Missing, ReadAt(400_000).Status);
        spi.Gate.Reset();
        var worker = new Thread(() => bus.Run(stop.Token));
        worker.Start();
        Assert.True(SpinWait.SpinUntil(() => spi.Waiting == 1, Patience));
        bench.Run(1);
        var whileBlocked = ReadAt(401_000);
        spi.Gate.Set();
        stop.Cancel();

        Assert.True(worker.Join(Patience));
        Assert.Equal((ImuStatus.Missing, 1), (whileBlocked.Status, spi.MostWaiting));
        Assert.Equal(ImuStatus.Valid, ReadAt(402_000).Status);

        ImuSample ReadAt(long timeUs)
        {
            imu.Read(timeUs, out var sample);
            return sample;
        }
    }

    private sealed class SteppedClock : TimeProvider
    {
        public long Ms { get; set; }

        public override long TimestampFrequency => 1000;

        public override long GetTimestamp() => Ms;
    }

    private sealed class FailingDevice(SteppedClock host, Exception error) : ISlowDevice
    {
        public List<long> AttemptsMs { get; } = [];

        public TimeSpan Backoff => TimeSpan.FromSeconds(2);

        public bool Poll() => false;

        public Task RecoverAsync(TimeProvider clock)
        {
            AttemptsMs.Add(host.Ms);
            return Task.FromException(error);
        }
    }

    private sealed class GatedSpi(SpiDevice chip) : SpiDevice
    {
        private int _waiting;

        public ManualResetEventSlim Gate { get; } = new(initialState: true);

        public int Waiting => Volatile.Read(ref _waiting);

        public int MostWaiting { get; private set; }

        public override SpiConnectionSettings ConnectionSettings => chip.ConnectionSettings;

        public override void Read(Span<byte> buffer) => chip.Read(buffer);

        public override void Write(ReadOnlySpan<byte> buffer) => TransferFullDuplex(buffer, new byte[buffer.Length]);

        public override void TransferFullDuplex(ReadOnlySpan<byte> writeBuffer, Span<byte> readBuffer)
        {
            MostWaiting = Math.Max(MostWaiting, Interlocked.Increment(ref _waiting));
            Gate.Wait(Patience);
            Interlocked.Decrement(ref _waiting);
            chip.TransferFullDuplex(writeBuffer, readBuffer);
        }
    }
}

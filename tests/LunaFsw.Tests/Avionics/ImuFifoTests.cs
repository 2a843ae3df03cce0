using System.Device.I2c;
using LunaFsw.Avionics;
using LunaFsw.Avionics.Slow;
using LunaFsw.Devices;
using LunaFsw.Maths;
using LunaFsw.Missions.Faults;
using LunaFsw.Plant.Emulators;
using LunaFsw.Signals;
using LunaFsw.Tests.Plant;

namespace LunaFsw.Tests.Avionics;

/// <summary>From an emulated chip's sensing elements to the frame. A rate that rises steadily shows each sample's age.</summary>
public sealed class ImuFifoTests
{
    private const double RampRadpsPerMs = 0.02;

    public static TheoryData<bool, double> Clocks => new()
    {
        { false, 0.01 }, { false, -0.01 }, { false, 0.0013 }, { false, -0.0027 }, { false, -0.03 }, { true, 0.01 }, { true, -0.007 },
    };

    [Theory]
    [MemberData(nameof(Clocks))]
    public void Whatever_the_chips_clock_every_frame_has_a_sample_and_they_sum_to_the_truth(bool isMpu, double clockError)
    {
        var board = new Board(isMpu, new(clockError, 0));
        board.Run(10_000, _ => 0);

        // A steady turn, bursts of ringing, and a sway at 10 Hz: the rate at which a clock 1 % off slips, and so the worst case.
        var (truth, sum, before) = (0.0, 0.0, GC.GetAllocatedBytesForCurrentThread());
        for (var ms = 0; ms < 3000; ms++)
        {
            var rateRadps = ms < 2900 ? 1 + Math.Sin(ms * 0.063) + 3 * Math.Sin(ms * 1.257) * (ms / 130 % 2) : 0;
            var sample = board.Step(rateRadps);
            (truth, sum) = (truth + rateRadps / 1000, sum + (sample.Status == ImuStatus.Valid ? sample.RateRadps.X / 1000 : double.NaN));
        }

        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        Assert.Equal(1, sum / truth, 1e-4);
    }

    [Theory]
    [MemberData(nameof(Clocks))]
    public void A_clock_that_is_off_costs_a_steady_millisecond(bool isMpu, double clockError)
    {
        var board = new Board(isMpu, new(clockError, 0));
        board.Run(10_000, _ => 0);

        Assert.All(board.AgesMs(1500), ageMs => Assert.InRange(ageMs, 0.85, 1.25));
    }

    /// <summary>On a real computer the chip is read some way into the frame, or by a worker, and now and then much later.</summary>
    [Theory]
    [InlineData(0.01, 0.1, 1.5)]
    [InlineData(-0.01, 0.1, 1.5)]
    [InlineData(-0.0002, 0.1, 1.5)]
    [InlineData(0.00005, 0.1, 1.5)]
    [InlineData(-0.004, 2.5, 5)]
    public void Reads_that_jitter_leave_no_frame_empty_and_the_clock_is_measured(double clockError, double jitterMs, double mostLateMs)
    {
        var (resampler, random, added) = (new ImuResampler(mostLateMs), new Random(1), 0L);
        for (var ms = 1; ms < 60_000; ms++)
        {
            var stallMs = ms % 7001 == 0 ? 20 : 0;
            for (; added + 1 <= (ms + stallMs - random.NextDouble() * jitterMs) * (1 + clockError); added++)
            {
                resampler.Add(new(default, Vec3.UnitX * added) { Order = added == 0 ? FifoOrder.AfterGap : FifoOrder.Next });
            }

            resampler.Take(ms * 1000L, out var sample);
            var ageMs = ms - (sample.SpanMs - 1) / 2.0 - (sample.RateRadps.X + 1) / (1 + clockError);
            Assert.True(ms < 10_000 || (sample.Status == ImuStatus.Valid && ageMs > 0 && ageMs < 2 + jitterMs), $"{ms}: {ageMs} ms old");
            ms += Math.Max(0, stallMs - 1);
        }

        Assert.Equal(clockError, resampler.ClockError, 2e-4);
    }

    [Theory]
    [InlineData(false, 0)]
    [InlineData(false, 0.4)]
    [InlineData(false, 3.5)]
    [InlineData(true, 0)]
    [InlineData(true, 7)]
    public void With_an_exact_clock_a_sample_is_as_old_as_the_chips_filter_makes_it(bool isMpu, double delayMs) =>
        Assert.All(new Board(isMpu, new(0, delayMs)).AgesMs(100), ageMs => Assert.Equal(delayMs, ageMs, 0.03));

    [Theory]
    [InlineData(80, 0.9, 1)]
    [InlineData(450, 0, 0.05)]
    public void The_filter_passes_the_low_modes_and_stops_what_would_alias(double hz, double least, double most)
    {
        var samples = new Board(false, new(0, 3.5)).Run(1100, ms => Math.Sin(2 * Math.PI * hz * ms / 1000));

        Assert.InRange(samples.Skip(100).Select(sample => sample.RateRadps.X).Rms() * Math.Sqrt(2), least, most);
    }

    [Theory]
    [InlineData(false, 0, 40, 40)]
    [InlineData(false, -0.01, 40, 40)]
    [InlineData(false, 0, 300, 102)]
    [InlineData(true, 0.01, 100, 100)]
    public void After_a_stall_the_sample_is_the_mean_of_what_the_FIFO_kept(bool isMpu, double clockError, int elapsedMs, int spanMs)
    {
        var board = new Board(isMpu, new(clockError, 0));
        board.Run(3000, _ => 0);
        board.Run(10, ms => (ms - 9) * RampRadpsPerMs);
        for (var ms = 1; ms < elapsedMs; ms++)
        {
            board.Step(ms * RampRadpsPerMs, runsFrame: false);
        }

        var (sample, next) = (board.Step(elapsedMs * RampRadpsPerMs), board.Step(0));

        Assert.Equal((ImuStatus.Valid, spanMs, ImuStatus.Valid, 1), (sample.Status, sample.SpanMs, next.Status, next.SpanMs));
        Assert.Equal(elapsedMs - (spanMs - 1) / 2.0 - (clockError == 0 ? 0 : 1), sample.RateRadps.X / RampRadpsPerMs, 0.2);
    }

    [Theory]
    [InlineData(false, 0, 30)]
    [InlineData(false, 0.01, 30)]
    [InlineData(false, -0.01, 150)]
    [InlineData(true, 0, 8)]
    [InlineData(true, 0.01, 150)]
    public void After_a_dropout_no_old_sample_is_given(bool isMpu, double clockError, int forMs)
    {
        var board = new Board(isMpu, new(clockError, 0));
        board.Run(3000, _ => 0);
        board.Chip.Suffer(cutOff: true, null);
        var during = board.Run(forMs, _ => 5);
        board.Chip.Suffer(cutOff: false, null);
        var after = board.Run(400, _ => 1);

        Assert.All(during[2..], sample => Assert.Equal(default, sample));
        Assert.All(after[2..].Where(sample => sample != default), sample => Assert.Equal(1, sample.RateRadps.X, 0.001));
        Assert.All(after[(isMpu ? 200 : 0)..], sample => Assert.Equal((ImuStatus.Valid, 1), (sample.Status, sample.SpanMs)));
    }

    [Fact]
    public void A_stall_longer_than_the_workers_ring_leaves_no_old_sample()
    {
        var board = new Board(isMpu: true, default);
        for (var ms = 0; ms < 1000; ms++)
        {
            board.Step(5, runsFrame: false);
        }

        Assert.Equal([0, 1, 1], board.Run(3, _ => 1).Select(sample => Math.Round(sample.RateRadps.X, 2)));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_stuck_chip_repeats_itself_to_the_bit_whatever_its_clock(bool isMpu)
    {
        var board = new Board(isMpu, new(-0.01, 3.5));
        board.Run(1000, ms => Math.Sin(ms));
        board.Chip.Suffer(cutOff: false, FaultKind.ImuStuck);

        Assert.Equal(ImuStatus.Valid, Assert.Single(board.Run(300, ms => Math.Sin(ms))[2..].Distinct()).Status);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_frame_has_the_chips_temperature(bool isMpu) =>
        Assert.Equal(41.3, new Board(isMpu, default) { TemperatureC = 41.3 }.Step(0).TemperatureC!.Value, 0.005);

    [Theory]
    [InlineData(400, true)]
    [InlineData(100, false)]
    public void An_MPU_is_read_by_its_FIFO_only_if_the_bus_can_keep_up(int kilohertz, bool usesFifo)
    {
        using var bus = new TimedBus(kilohertz);
        var (imu, room) = (new Mpu6050(bus), new ImuMeasurement[ImuResampler.Capacity]);
        imu.BringUp(pause => bus.Pass(pause.TotalMilliseconds));
        var reads = Enumerable.Range(0, 100).Select(_ =>
        {
            bus.Pass(1);
            return imu.Drain(room).ToArray();
        }).ToArray();

        Assert.All(reads[20..], read => Assert.InRange(read.Length, 1, 3));
        Assert.All(reads[20..].SelectMany(read => read), one => Assert.Equal(usesFifo ? FifoOrder.Next : FifoOrder.Unknown, one.Order));
    }

    [Fact]
    public void An_MPU_read_that_has_lost_its_place_gives_no_garbage()
    {
        var board = new Board(isMpu: true, default);
        board.Chip.Advance(new(Vec3.UnitZ * 9, Vec3.UnitX));
        ((I2cDevice)board.Chip).WriteRead([0x74], new byte[2]);

        Assert.All(board.Run(20, _ => 1), sample => Assert.Equal(1, sample.RateRadps.X, 0.001));
    }

    private sealed class Board
    {
        private readonly SteppedWorkers _workers = new();
        private readonly SensorSuite _suite;
        private long _timeUs;

        public Board(bool isMpu, ImuChipFlaws flaws)
        {
            Chip = isMpu ? new EmulatedMpu6050() : new EmulatedIcm42688();
            Chip.Build(flaws);
            _suite = new([isMpu ? new Mpu6050((EmulatedMpu6050)Chip) : new Icm42688((EmulatedIcm42688)Chip)], null, null, null, _workers);
            Run(300, _ => 0);
        }

        public IFaultyImu Chip { get; }

        public double TemperatureC { get; init; } = 25;

        public ImuSample Step(double rateRadps, bool runsFrame = true)
        {
            Chip.Advance(new(Vec3.UnitZ * 9, Vec3.UnitX * rateRadps) { TemperatureC = TemperatureC });
            _workers.Serve(_suite.Workers, _timeUs += 1000);
            return runsFrame ? _suite.Read(_timeUs, FlightCommand.None, HostTrouble.None).Imu : default;
        }

        public ImuSample[] Run(int ms, Func<int, double> rateRadps) => [.. Enumerable.Range(0, ms).Select(at => Step(rateRadps(at)))];

        public IEnumerable<double> AgesMs(int ms) =>
            Run(ms, at => at * RampRadpsPerMs).Select((sample, at) => at - sample.RateRadps.X / RampRadpsPerMs).Skip(30);
    }

    /// <summary>The chip runs on while each byte takes its nine clocks.</summary>
    private sealed class TimedBus(int kilohertz) : I2cDevice
    {
        private readonly EmulatedMpu6050 _chip = new();
        private double _owedMs;

        public override I2cConnectionSettings ConnectionSettings => _chip.ConnectionSettings;

        public void Pass(double ms)
        {
            for (_owedMs += ms; _owedMs >= 1; _owedMs--)
            {
                _chip.Advance(default);
            }
        }

        public override void Read(Span<byte> buffer) => WriteRead([], buffer);

        public override void Write(ReadOnlySpan<byte> buffer) => WriteRead(buffer, []);

        public override void WriteRead(ReadOnlySpan<byte> writeBuffer, Span<byte> readBuffer)
        {
            _chip.WriteRead(writeBuffer, readBuffer);
            Pass((2 + writeBuffer.Length + readBuffer.Length) * 9.0 / kilohertz);
        }

        protected override void Dispose(bool disposing)
        {
            _chip.Dispose();
            base.Dispose(disposing);
        }
    }
}

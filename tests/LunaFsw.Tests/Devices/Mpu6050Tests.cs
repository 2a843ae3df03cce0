using LunaFsw.Avionics.Slow;
using LunaFsw.Devices;
using LunaFsw.Maths;
using LunaFsw.Missions;
using LunaFsw.Missions.Faults;
using LunaFsw.Missions.Sites;
using LunaFsw.Missions.Vehicles;
using LunaFsw.Plant.Emulators;
using LunaFsw.Signals;
using LunaFsw.Simulation;
using LunaFsw.Tests.Simulation;

namespace LunaFsw.Tests.Devices;

public sealed class Mpu6050Tests : IDisposable
{
    private readonly EmulatedMpu6050 _chip = new();
    private readonly Mpu6050 _imu;

    public Mpu6050Tests() => Assert.Equal(2, (_imu = new(_chip)).BringUpInSteps().Count());

    public void Dispose() => _chip.Dispose();

    [Fact]
    public void Each_sample_is_read_once_in_SI_units_without_allocating()
    {
        var (force, rate) = (new Vec3(1, -20, 70), new Vec3(-0.1, 2, -8));
        _chip.Advance(new(force, rate));

        var before = GC.GetAllocatedBytesForCurrentThread();
        var (first, second) = (_imu.Read(), _imu.Read());
        Assert.Equal((before, ImuStatus.Valid, ImuStatus.Missing), (GC.GetAllocatedBytesForCurrentThread(), first.Status, second.Status));
        Assert.InRange((first.SpecificForceMps2 - force).Length, 0, 0.0042);
        Assert.InRange((first.RateRadps - rate).Length, 0, 0.00093);
    }

    [Theory]
    [InlineData(-160, 0, nameof(ImuClipping.Accel))]
    [InlineData(0, 35, nameof(ImuClipping.Gyro))]
    public void A_reading_past_the_range_is_marked(double forceMps2, double rateRadps, string clipping)
    {
        _chip.Advance(new(Vec3.UnitY * forceMps2, Vec3.UnitZ * rateRadps));
        var sample = _imu.Read();
        Assert.Equal((ImuStatus.Saturated, clipping), (sample.Status, sample.Clipping.ToString()));
    }

    [Fact]
    public void A_brown_out_and_a_cut_wire_are_told_apart()
    {
        _chip.BrownOut();
        _chip.Advance(default);
        Assert.Equal((ImuStatus.Missing, false), (_imu.Read().Status, _imu.HasKeptItsSettings()));

        _chip.Suffer(cutOff: true, null);
        Assert.Equal(ImuStatus.Missing, _imu.Read().Status);
        Assert.Contains("MPU-6050", Assert.Throws<DeviceException>(() => _imu.HasKeptItsSettings()).Message);
    }

    [Theory]
    [InlineData(0x70, 1)]
    [InlineData(0x98, 0)]
    public void A_chip_sold_under_its_name_reads_the_same_and_gives_nothing_after_a_brown_out(byte identity, byte accelFilter)
    {
        using var chip = new EmulatedMpu6050(identity);
        var (imu, force, filter) = (new Mpu6050(chip), new Vec3(1, -2, 9), new byte[1]);
        Assert.Equal(2, imu.BringUpInSteps().Count());
        chip.WriteRead([0x1D], filter);
        chip.Advance(new(force, Vec3.UnitX));

        var before = GC.GetAllocatedBytesForCurrentThread();
        var (sample, again, hasKept) = (imu.Read(), imu.Read(), imu.HasKeptItsSettings());
        Assert.Equal((before, ImuStatus.Missing, true), (GC.GetAllocatedBytesForCurrentThread(), again.Status, hasKept));
        Assert.InRange((sample.SpecificForceMps2 - force).Length + (sample.RateRadps - Vec3.UnitX).Length, 0, 0.0051);
        Assert.Equal(25, sample.TemperatureC!.Value, 0.01);
        Assert.Equal(accelFilter, filter[0]);

        chip.BrownOut();
        chip.Advance(new(force, Vec3.UnitX));
        Assert.Equal((ImuStatus.Missing, false), (imu.Read().Status, imu.HasKeptItsSettings()));
    }

    [Fact]
    public void Another_chip_is_refused_with_the_identities_that_would_do()
    {
        using var chip = new EmulatedMpu6050(0xEA);

        Assert.Matches("0xEA.*0x68.*0x70.*0x98", Assert.Throws<DeviceException>(() => new Mpu6050(chip).BringUpInSteps().Count()).Message);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(4)]
    public void A_slower_worker_fills_every_frame_and_a_hung_one_none(int periodMs)
    {
        var polled = new PolledImu(_imu);
        var clock = new SteppedClock();
        var bus = new SlowBus(clock, polled) { PollPeriod = TimeSpan.FromMilliseconds(periodMs) };
        var frames = Enumerable.Range(0, 600).Select(ms =>
        {
            clock.Ms = ms;
            _chip.Advance(new(Vec3.UnitZ, Vec3.UnitX * ms / 100));
            _ = ms < 500 ? bus.Serve() : default;
            polled.Read(ms * 1000, out var sample);
            return sample;
        }).ToArray();

        Assert.All(Enumerable.Range(300, 200), ms =>
        {
            Assert.InRange(ms - frames[ms].RateRadps.X * 100, -0.1, periodMs - 0.9);
            Assert.NotEqual(frames[ms - 1], frames[ms]);
        });
        Assert.All(frames[505..], frame => Assert.Equal(ImuStatus.Missing, frame.Status));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_vehicle_file_that_names_it_flies_a_hop(bool dropsOut)
    {
        var vehicle = VehicleReader.Parse("mpu.toml", VehicleReader.BuiltInText.Replace("\"icm-42688-p\"", "\"mpu-6050\""));
        vehicle = vehicle with { Imu = vehicle.Imu with { GyroNoiseDpsRtHz = 0.005, AccelNoiseUgRtHz = 400 } };
        var hop = new Mission("Hop", vehicle, new Site(1.62), new Limits(), [Flights.At(0, 0, 5, 1), Flights.LandAt(5, 0)]);
        Fault[] faults = dropsOut ? [new(FaultKind.ImuDropout, 3, 0.05)] : [];
        Assert.Equal("mpu-6050", vehicle.Imu.Model.Name);
        Simulator.Fly(hop, new(Disperse: true) { Faults = faults }).AssertFlownAsWritten();
    }

    private sealed class SteppedClock : TimeProvider
    {
        public long Ms { get; set; }

        public override long TimestampFrequency => 1000;

        public override long GetTimestamp() => Ms;
    }
}

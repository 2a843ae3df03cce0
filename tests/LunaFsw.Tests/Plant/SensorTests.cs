using LunaFsw.Maths;
using LunaFsw.Signals;
using static LunaFsw.Tests.Plant.Bench;

namespace LunaFsw.Tests.Plant;

/// <summary>The emulated chips, as the real drivers read them.</summary>
public sealed class SensorTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(25)]
    public void Imu_noise_is_white_with_the_files_density(int averagedMs)
    {
        using var bench = new Bench().StartImu();
        var samples = Enumerable.Range(0, 1500 * averagedMs).Select(_ => bench.NextImu()).ToArray();
        Assert.DoesNotContain(samples, sample => sample.Status != ImuStatus.Valid);
        for (var axis = 0; axis < 3; axis++)
        {
            Assert.Equal(1, Density(sample => sample.RateRadps[axis] * Units.DegPerRad) / 0.0028, 0.07);
            Assert.Equal(1, Density(sample => (sample.SpecificForceMps2 - Vec3.UnitZ * MoonMps2)[axis] / 9.81e-6) / 70, 0.07);
        }

        double Density(Func<ImuSample, double> error) =>
            samples.Chunk(averagedMs).Select(run => run.Average(error)).Rms() * Math.Sqrt(averagedMs / 1000.0);
    }

    [Fact]
    public void Bias_and_scale_show_on_every_axis()
    {
        var draw = Nominal with
        {
            GyroBiasRadps = new(0.01, -0.02, 0.03),
            GyroScaleError = new(0.03, 0.02, -0.01),
            AccelBiasMps2 = new(-0.1, 0.2, 0.3),
            AccelScaleError = new(0.1, -0.2, 0.3),
            PadSlopeRad = new(0.2, -0.3, 0),
        };
        using var bench = new Bench(Noiseless with { InertiaKgm2 = new(0.1, 0.1, 0.1) }, draw: draw).StartImu();
        var weight = bench.State.BodyToSite.RotateBack(Vec3.UnitZ * MoonMps2);
        AssertNear(weight.Times(new(1.1, 0.8, 1.3)) + draw.AccelBiasMps2, bench.NextImu().SpecificForceMps2, 0.003);
        AssertNear(new(1.04, -2.06, 3), bench.ReleaseHigh(new(1, -2, 3)).NextImu().RateRadps, 0.0003);
    }

    [Fact]
    public void Gyro_drift_has_the_files_sigma_and_time()
    {
        using var bench = new Bench(Noiseless with { Imu = Noiseless.Imu with { GyroDriftDph = 3600, GyroDriftTimeS = 0.1 } }).StartImu();
        var rates = Enumerable.Range(0, 1000).Select(_ => bench.Run(99).NextImu().RateRadps * Units.DegPerRad).ToArray();

        Assert.Equal(1, rates.Select(rate => rate.Length).Rms() / Math.Sqrt(3), 0.06);
        Assert.Equal(1 / Math.E, rates.Zip(rates.Skip(1), (a, b) => a.Dot(b) / 3).Average(), 0.07);
    }

    [Fact]
    public void Gyro_drift_is_there_from_power_on()
    {
        var ratesDps = Enumerable.Range(1, 150).Select(seed =>
        {
            using var bench = new Bench(Noiseless with { Imu = Noiseless.Imu with { GyroDriftDph = 3600 } }, seed: (ulong)seed).StartImu();
            return bench.NextImu().RateRadps.Length * Units.DegPerRad;
        });
        Assert.Equal(1, ratesDps.Rms() / Math.Sqrt(3), 0.12);
    }

    [Fact]
    public void The_accelerometer_adds_up_to_the_change_of_speed_through_a_hop_and_its_landing()
    {
        using var bench = new Bench(Noiseless).StartImu();
        var upMps = 0.0;
        for (var ms = 0; ms < 2000; ms++)
        {
            var sample = (ms < 300 ? bench.Open("isolation", "main") : bench.CloseAll()).NextImu();
            upMps += (sample.SpecificForceMps2.Z - MoonMps2) / 1000;
            Assert.Equal(bench.State.VelocityMps.Z, upMps, 0.002);
        }

        Assert.Equal(1, bench.World.TouchdownCount);
    }

    [Fact]
    public void With_automatic_ranging_left_on_the_gyro_freezes_near_100_dps()
    {
        using var bench = new Bench(Noiseless).StartImu();
        Assert.Equal([90, 110, 110, 110], StepUp());
        bench.World.ImuBus.Write([0x4D, 0x91]);
        Assert.Equal([90, 90, 90, 110], StepUp());

        double[] StepUp() => [Read(90), Read(110), Read(110), Read(110)];

        double Read(double dps) =>
            Math.Round(bench.ReleaseHigh(Vec3.UnitX * dps * Units.RadPerDeg).NextImu().RateRadps.X * Units.DegPerRad);
    }

    [Theory]
    [InlineData(0, 0, 0, 0.2)]
    [InlineData(20, 29.8, 0, 30)]
    [InlineData(20, 29.8, 60, 60)]
    [InlineData(20, 69.7, 0, 69.9)]
    [InlineData(149.99, 29.8, 0, 30)]
    [InlineData(200, -100, 0, 7.2)]
    [InlineData(160, -20, 30, 20)]
    [InlineData(170, 9.8, 45, 28.28)]
    public void The_altimeter_gives_the_slant_range_to_what_lies_along_minus_z(
        double eastM, double upM, double pitchDeg, double rangeM)
    {
        using var bench = new Bench(Noiseless, Weightless).Release(new(eastM, 0, upM), attitude: Pitched(pitchDeg));
        Assert.Equal(new(RangeStatus.Valid, rangeM), bench.NextRange());
    }

    [Theory]
    [InlineData(150.01, 29.8, 0)]
    [InlineData(20, 69.9, 0)]
    [InlineData(20, 29.8, 70)]
    [InlineData(20, 1, 120)]
    public void Past_the_rim_out_of_range_or_skywards_there_is_no_return(double eastM, double upM, double pitchDeg)
    {
        using var bench = new Bench(Noiseless, Weightless).Release(new(eastM, 0, upM), attitude: Pitched(pitchDeg));
        Assert.Equal(RangeStatus.NoReturn, bench.NextRange().Status);
    }

    [Theory]
    [InlineData(5, 0.03)]
    [InlineData(50, 0.15)]
    public void The_altimeter_sends_100_frames_a_second_with_noise_that_grows_past_10_m(double rangeM, double sigmaM)
    {
        using var bench = new Bench(site: Weightless).Release(new(20, 0, rangeM - 0.2)).Run(1);
        double[] errorsM = [.. Enumerable.Range(0, 15_000).Select(_ => bench.Run(1).Altimeter.Read())
            .Where(sample => sample.Status == RangeStatus.Valid).Select(sample => sample.RangeM - rangeM)];

        Assert.Equal((1500, 0), (errorsM.Length, bench.Altimeter.BadFrames));
        Assert.Equal(0, errorsM.Average() / sigmaM, 0.1);
        Assert.Equal(1, errorsM.Rms() / sigmaM, 0.07);
    }

    [Fact]
    public void An_altimeter_left_unread_until_its_buffer_overflows_gives_no_stale_range()
    {
        using var bench = new Bench(Noiseless, Weightless).Release(new(20, 0, 4.8)).Run(6000).Release(new(20, 0, 9.8)).Run(15);
        var ranges = Enumerable.Range(0, 40).Select(_ => bench.Run(1).Altimeter.Read()).Where(sample => sample != default);
        Assert.Equal([new(RangeStatus.Valid, 10)], ranges.Distinct().ToArray());
    }
}

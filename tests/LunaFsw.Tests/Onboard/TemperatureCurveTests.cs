using System.Device.Gpio;
using System.Device.Spi;
using System.Globalization;
using System.Text.RegularExpressions;
using LunaFsw.Avionics;
using LunaFsw.Devices;
using LunaFsw.Maths;
using LunaFsw.Missions;
using LunaFsw.Missions.Benches;
using LunaFsw.Missions.Calibration;
using LunaFsw.Onboard;
using LunaFsw.Onboard.Calibrating;
using LunaFsw.Onboard.Linux;
using LunaFsw.Onboard.Wiring;
using LunaFsw.Plant.Chance;
using LunaFsw.Plant.Emulators;
using LunaFsw.Tests.Cli;
using LunaFsw.Tests.Devices;
using static LunaFsw.Tests.Plant.Bench;

namespace LunaFsw.Tests.Onboard;

/// <summary><c>calibrate --temperature</c> on a second IMU whose biases follow its temperature, from command line to samples.</summary>
public sealed class TemperatureCurveTests : IDisposable
{
    /// <summary>As the first release wrote it.</summary>
    private const string SixFaces = """
        version = 1
        imu = "icm-42688-p"
        gravity_mps2 = 9.8
        accel_bias_mps2 = [0.300000, 0.200000, -0.500000]
        accel_gain = [1.000000, 1.000000, 1.000000]

        """;

    private readonly ScratchFolder _folder = new();
    private readonly Oven _oven = new();
    private readonly string _bench;

    public TemperatureCurveTests() => _bench = _folder.Write("bench.toml", """
        mission = "none.toml"
        imu.source = "absent"
        imu2 = { source = "spi", calibration = "imu.toml" }
        altimeter.source = "absent"
        tank_gauge.source = "absent"
        power_monitor.source = "absent"
        valves.main.line = 12
        """);

    public void Dispose()
    {
        _folder.Dispose();
        _oven.Dispose();
    }

    [Fact]
    public void The_curve_and_the_six_faces_keep_each_other_and_together_take_the_biases_out()
    {
        _folder.Write("imu.toml", SixFaces);
        _oven.TemperatureC = timeS => 45 - 25 * Math.Exp(-timeS / 80);
        var (exitCode, words) = Calibrate("--temperature", "--span", "18");

        Assert.True(exitCode == 0, words);
        Assert.StartsWith(SixFaces, _folder.Read("imu.toml").Split('\n', 2)[1]);
        Assert.InRange(Advised("gyro_warming_dps_per_c"), 0.0005, 0.002);
        Assert.InRange(Advised("accel_warming_mg_per_c"), 0.015, 0.05);

        (_oven.TemperatureC, _oven.Up) = (_ => 24, timeS => Vec3.Axis((int)(timeS / 4) % 3) * (timeS % 24 < 12 ? 1 : -1));
        Assert.Equal(0, Calibrate("--gravity", "9.8").ExitCode);

        _oven.Up = _ => Vec3.UnitY;
        Assert.All([22, 30, 38], temperatureC =>
        {
            var (forceMps2, rateDps) = Corrected(temperatureC);
            AssertNear(Vec3.UnitY * 9.8, forceMps2, 0.003);
            AssertNear(Vec3.Zero, rateDps, 0.01);
        });

        // Outside the range, the correction stays as at its end.
        AssertNear(Oven.GyroBiasDps(60) - Oven.GyroBiasDps(38.8), Corrected(60).RateDps, 0.015);

        double Advised(string key) => double.Parse(Regex.Match(words, $@"{key} = (.*)").Groups[1].Value, CultureInfo.InvariantCulture);
    }

    [Theory]
    [InlineData(3, 0, "a curve needs 5 degrees")]
    [InlineData(25, 0.02, "the IMU moved at")]
    public void Too_little_warming_or_a_nudge_is_refused_and_stores_nothing(double riseC, double nudgeRad, string said)
    {
        _oven.TemperatureC = timeS => 20 + riseC * Math.Min(1, timeS / 20);
        _oven.Up = timeS => new(timeS < 10 ? 0 : nudgeRad, 0, 1);

        var (exitCode, words) = Calibrate("--temperature");

        Assert.Equal((1, false), (exitCode, File.Exists(_folder.PathOf("imu.toml"))));
        Assert.Contains(said, words);
    }

    [Fact]
    public void A_mount_that_creeps_as_it_warms_is_refused()
    {
        WarmPoint[] points = [.. Enumerable.Range(0, 100).Select(at => new WarmPoint(20 + at / 10.0, new(at * 0.005, 0, 9.8), default))];

        Assert.Contains("tipped", Assert.Throws<DeviceException>(() => TemperatureFit.Of(points)).Message);
    }

    [Theory]
    [InlineData("from_c = 30\nto_c = 30", "expected more than from_c")]
    [InlineData("from_c = 20\nto_c = 40\ngyro_dps_per_c3 = [0.1, 0, 0]", "no working IMU")]
    [InlineData("from_c = 20", "to_c")]
    public void A_curve_that_cannot_be_right_is_refused(string lines, string said)
    {
        var path = _folder.Write("imu.toml", $"{SixFaces}[warming]\n{lines}\n");

        Assert.Contains(said, Assert.Throws<InputException>(() => CalibrationFile.Load(path, "icm-42688-p")).Message);
    }

    [Fact]
    public void A_stuck_sensor_still_repeats_itself_while_its_thermometer_moves()
    {
        var path = _folder.Write("imu.toml", $"{SixFaces}[warming]\nfrom_c = 20\nto_c = 40\ngyro_dps_per_c = [0.1, 0, 0]\n");
        using var chip = new EmulatedMpu6050();
        var imu = new CalibratedImu(new Mpu6050(chip), CalibrationFile.Load(path, "icm-42688-p"));
        imu.BringUp(_ => { });
        imu.Read();

        Assert.Single(Enumerable.Range(20, 10).Select(temperatureC =>
        {
            chip.Advance(new(Vec3.UnitZ, Vec3.UnitX) { TemperatureC = temperatureC });
            return imu.Read().RateRadps;
        }).Distinct());
    }

    private (int ExitCode, string Words) Calibrate(params string[] options)
    {
        using var words = new StringWriter();
        return (OnboardProgram.Run(["calibrate", "--imu2", .. options, "--bench", _bench], words, words, _oven), words.ToString());
    }

    private (Vec3 ForceMps2, Vec3 RateDps) Corrected(double temperatureC)
    {
        _oven.TemperatureC = _ => temperatureC;
        using var open = new OpenBench(BenchReader.Load(_bench), _oven);
        var imu = new RestingImu(open.OpenCalibratedImu(open.Bench.Imu2!)!, _oven.Pass);
        imu.BringUp();
        var (forceMps2, rateDps) = (default(Scatter), default(Scatter));
        foreach (var sample in imu.Samples().Take(3000))
        {
            forceMps2.Add(sample.SpecificForceMps2);
            rateDps.Add(sample.RateRadps * Units.DegPerRad);
        }

        return (forceMps2.Mean, rateDps.Mean);
    }

    private sealed class Oven : Board, IDisposable
    {
        private readonly RandomStream _noise = new(1, "oven");
        private long _ms;

        public Oven()
        {
            Clock = new OvenClock(this);
            Chip.Build(new(ClockError: -0.008, FilterDelayMs: 3.5));
        }

        public EmulatedIcm42688 Chip { get; } = new();

        public Func<double, double> TemperatureC { get; set; } = _ => 25;

        public Func<double, Vec3> Up { get; set; } = _ => new(0.1, -0.2, 0.97);

        public override MonotonicClock Clock { get; }

        public static Vec3 GyroBiasDps(double c) => new(0.4 + 0.005 * c, -0.3 - 0.0002 * c * c, 0.06 * Math.Sin(c / 10));

        public void Pass(TimeSpan time)
        {
            for (var endMs = _ms + (long)time.TotalMilliseconds; _ms < endMs; _ms++)
            {
                var c = TemperatureC(_ms / 1000.0);
                var biasMps2 = new Vec3(0.3 + 0.0015 * c, 0.2 - 0.00003 * c * c, -0.5 + 0.002 * c);
                Chip.Advance(new(
                    Up(_ms / 1000.0).Normalized() * 9.8 + biasMps2 + _noise.NormalVector() * 0.022,
                    (GyroBiasDps(c) + _noise.NormalVector() * 0.089) * Units.RadPerDeg)
                {
                    TemperatureC = c,
                });
            }
        }

        public override GpioDriver OpenChip(string? label) => new RecordingGpio();

        public override SpiDevice OpenSpi(SpiConnectionSettings settings) => Chip;

        public override IDisposable OnSignal(Action<string> stop) => Stream.Null;

        public void Dispose() => Chip.Dispose();

        private sealed class OvenClock(Oven oven) : MonotonicClock
        {
            public override long GetTimestamp() => oven._ms * 1_000_000;

            public override void SleepUntil(long timestampNs) => oven.Pass(TimeSpan.FromMilliseconds(timestampNs / 1_000_000 - oven._ms));
        }
    }
}

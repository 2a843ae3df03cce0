using System.Text.Json.Nodes;
using LunaFsw.Signals;
using LunaFsw.Telemetry.Dictionary;
using LunaFsw.Telemetry.Log;
using LunaFsw.Telemetry.Replays;
using LunaFsw.Tests.Missions;
using LunaFsw.Tests.Telemetry.Recording;

namespace LunaFsw.Tests.Onboard;

/// <summary>A second ICM-42688-P, upside down, on the bench.</summary>
public sealed class SecondImuTests : IDisposable
{
    private const string Wired = "imu2.source = \"spi\"\nimu2.chip_select = 1\n";

    private const string Declared = """

        [imu2]
        model = "icm-42688-p"
        axes = ["+x", "-y", "-z"]
        gyro_noise_dps_rthz = 0.0028
        accel_noise_ug_rthz = 70
        gyro_drift_dph = 3
        gyro_drift_time_s = 300

        """;

    private readonly SimulatedBoard _board = new(Declared);

    public void Dispose() => _board.Dispose();

    [Fact]
    public void A_run_logs_both_in_body_axes_each_with_its_own_calibration_and_replays_exactly()
    {
        _board.Folder.Write("second.toml", """
            version = 1
            imu = "icm-42688-p"
            gravity_mps2 = 9.8
            accel_bias_mps2 = [0, 0, 0.002]
            accel_gain = [1, 1, 1]
            warming = { from_c = 30, to_c = 50, gyro_dps_per_c = [0, 0.01, 0] }
            """);
        _board.BenchText += Wired + "imu2.calibration = \"second.toml\"\n";

        // Within the recorder's ring, which this board's time would outrun.
        _board.At(5_000_000, _board.Signal);
        var words = _board.Fly().Words;

        Assert.True(_board.ValveEdges.Any(), words);
        var path = Directory.GetFiles(_board.Folder.Root, "flight.mcap", SearchOption.AllDirectories).Single();
        var pad = LoggedFlight.Read(File.ReadAllBytes(path), Channels.Inputs).Skip(500).Take(2000).ToList();
        Assert.All(pad, frame => Assert.Equal((2, ImuStatus.Valid, 25f), (frame.ImuCount, frame.Imu2.Status, frame.Imu2.TemperatureC)));
        Assert.Equal(1.622, pad.Average(frame => frame.Imu2.SpecificForceMps2.Z), 0.0015);
        Assert.Equal(-0.1, pad.Average(frame => double.RadiansToDegrees(frame.Imu2.RateRadps.Y - frame.Imu.RateRadps.Y)), 0.01);
        using var log = LogReader.Open(path);
        Assert.True(Replay.Run(log).IsExact);
    }

    [Fact]
    public void A_bench_that_declares_it_absent_flies_on_one()
    {
        _board.BenchText += "imu2.source = \"absent\"\n";

        var (exitCode, words) = _board.Fly();

        Assert.True(exitCode == 0, words);
        Assert.Contains("The bench has no second IMU", words);
    }

    [Theory]
    [InlineData("", "imu2: missing; the vehicle has a second IMU")]
    [InlineData("imu2.source = \"spi\"", "0 on SPI bus 0 is already taken by [imu]")]
    [InlineData("imu2 = { source = \"i2c\", address = 0x48 }", "0x48 on I2C bus 1 is already taken by [imu2]")]
    [InlineData("imu2 = { source = \"i2c\", model = \"icm42688\" }", "does not go with source")]
    [InlineData("calibration = \"a\"\nimu2 = { source = \"i2c\", calibration = \"./a\" }", "is the first IMU's")]
    public void A_bench_that_forgets_it_or_clashes_is_refused(string lines, string said)
    {
        _board.BenchText += lines;

        var (exitCode, words) = _board.Run("check");

        Assert.Equal(2, exitCode);
        Assert.Contains(said, words);
    }

    [Fact]
    public void Check_reads_it_and_fails_if_its_axes_contradict_the_firsts()
    {
        _board.BenchText += Wired;
        Assert.Matches(@"second IMU.*feels 1\.62 m/s\^2", _board.Run("check").Words);

        _board.Folder.Write("vehicle.toml", _board.Folder.Read("vehicle.toml").With("\"-y\", \"-z\"", "\"+y\", \"+z\""));
        var (exitCode, words) = _board.Run("check");

        Assert.Equal(1, exitCode);
        Assert.Contains("180 deg from where the first IMU does", words);
    }

    [Fact]
    public void The_monitor_shows_both_with_temperature_clipping_and_vibration()
    {
        _board.BenchText += Wired;

        var last = JsonNode.Parse(_board.Run("monitor", "--json", "--seconds", "2", "--rate", "1").Words.TrimEnd().Split('\n')[^1])!;

        Assert.All([last["imu"]!, last["imu2"]!], imu =>
        {
            Assert.Equal(("ok", 25, 0), ((string?)imu["state"], (double)imu["temperature_c"]!, (double)imu["clipped"]!));
            Assert.Equal(1.62, (double)imu["specific_force_mps2"]![2]!, 0.01);
            Assert.Equal(70 * 9.81e-6 * Math.Sqrt(3 * 1000), (double)imu["vibration_mps2"]!, 0.003);
            Assert.Equal(0.0028 * Math.Sqrt(3 * 1000), (double)imu["vibration_dps"]!, 0.01);
        });
    }
}

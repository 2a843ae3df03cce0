using System.Device.Gpio;
using System.Device.I2c;
using System.Text.Json.Nodes;
using LunaFsw.Devices;
using LunaFsw.Maths;
using LunaFsw.Missions.Benches;
using LunaFsw.Missions.Vehicles;
using LunaFsw.Onboard;
using LunaFsw.Onboard.Linux;
using LunaFsw.Onboard.Wiring;
using LunaFsw.Plant.Emulators;
using LunaFsw.Tests.Cli;
using LunaFsw.Tests.Devices;

namespace LunaFsw.Tests.Onboard;

/// <summary>valve-test and calibrate, from the command line to the pins.</summary>
public sealed class BenchToolTests : IDisposable
{
    private readonly ScratchFolder _folder = new();
    private readonly RecordingGpio _port = new();
    private readonly EmulatedMpu6050 _chip = new();
    private readonly TurningBoard _board;
    private readonly string _bench;

    public BenchToolTests()
    {
        _board = new(_port, _chip);
        Array.ForEach(["reference-sortie.toml", "lunadrone.toml"], name => File.Copy(Examples.PathOf(name), _folder.PathOf(name)));
        _bench = _folder.Write("bench.toml", $"""
            mission = "reference-sortie.toml"
            calibration = "imu.toml"
            realtime.priority = 0
            imu.source = "i2c"
            altimeter.source = "absent"
            tank_gauge.source = "absent"
            power_monitor.source = "absent"
            {string.Join('\n', VehicleReader.BuiltIn.ValveNames.Select((name, i) => $"valves.{name}.line = {16 + i}"))}
            """);
    }

    public void Dispose()
    {
        _folder.Dispose();
        _port.Dispose();
        _chip.Dispose();
    }

    [Theory]
    [InlineData("valve-test", "add --arm")]
    [InlineData("valve-test --arm --valve nozzle", "No valve 'nozzle'")]
    [InlineData("valve-test --arm --on-ms 1", "under the minimum")]
    [InlineData("calibrate --gravity NaN", "--gravity")]
    [InlineData("calibrate --temperature --span 2", "--span 2 is not within 5 to 125")]
    [InlineData("calibrate --span 10", "only with --temperature")]
    [InlineData("calibrate --axes --temperature", "one after the other")]
    [InlineData("calibrate --imu2", "add [imu2]")]
    public void A_refused_command_raises_no_line(string line, string said)
    {
        var (exit, _, error) = Run(line);
        Assert.Contains(said, error);
        Assert.Equal((2, 10, false), (exit, _port.Driven.DistinctBy(level => level.Pin).Count(), _port.Driven.Any(level => level.High)));
    }

    [Fact]
    public void An_armed_test_pulses_every_valve_and_reports_each_edge()
    {
        var (exit, output, error) = Run("valve-test --arm --pulses 1 --json");
        var report = JsonNode.Parse(output)!;

        Assert.Equal((0, "", true), (exit, error, (bool)report["completed"]!));
        Assert.Equal(Enumerable.Range(16, 10), _port.Driven.Where(level => level.High).Select(level => level.Pin));
        Assert.Equal(600, (double)report["trains"]![0]!["edges"]![1]!["measured_ms"]!);
        Assert.Empty(_port.HighPins);
        Assert.Contains("6 of 6 edges made", Run("valve-test --arm --valve main").Output);
    }

    [Fact]
    public void What_calibrate_stores_corrects_the_benchs_IMU()
    {
        var (exit, output, error) = Run("calibrate --gravity 9.8");
        Assert.Equal((0, ""), (exit, error));
        Assert.Contains("Stored in", output);

        using var open = new OpenBench(BenchReader.Load(_bench), _board);
        _board.Clock.SleepUntil(0);
        Assert.InRange((open.OpenCalibratedImu(open.Bench.Imu)!.Read().SpecificForceMps2 - Vec3.UnitX * 9.8).Length, 0, 0.005);
    }

    private (int Exit, string Output, string Error) Run(string line)
    {
        using StringWriter output = new(), error = new();
        var exit = OnboardProgram.Run([.. line.Split(' '), "--bench", _bench], output, error, _board);
        return (exit, output.ToString(), error.ToString());
    }

    private sealed class TurningBoard(GpioDriver port, EmulatedMpu6050 chip) : Board
    {
        public override MonotonicClock Clock { get; } = new TurningClock(chip);

        public override GpioDriver OpenChip(string? label) => port;

        public override I2cDevice OpenI2c(int bus, int address) => chip;

        public override IDisposable OnSignal(Action<string> stop) => Stream.Null;
    }

    /// <summary>Turns a biased chip to another face every four seconds.</summary>
    private sealed class TurningClock(EmulatedMpu6050 chip) : MonotonicClock
    {
        private long _nowNs;

        public override long GetTimestamp() => _nowNs;

        public override void SleepUntil(long timestampNs)
        {
            var face = (int)((_nowNs = timestampNs) / 4_000_000_000 % 6);
            chip.Advance(new(Vec3.Axis(face % 3) * (face < 3 ? 9.9 : -9.9) + new Vec3(0.3, 0.2, -0.5), Vec3.Zero));
        }
    }
}

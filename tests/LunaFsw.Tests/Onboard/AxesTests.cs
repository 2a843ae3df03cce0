using System.Device.I2c;
using LunaFsw.Maths;
using LunaFsw.Missions.Vehicles;
using LunaFsw.Onboard;
using LunaFsw.Onboard.Linux;
using LunaFsw.Onboard.Wiring;
using LunaFsw.Plant.Chance;
using LunaFsw.Plant.Emulators;
using LunaFsw.Tests.Cli;
using LunaFsw.Tests.Missions;

namespace LunaFsw.Tests.Onboard;

/// <summary><c>lunafsw calibrate --axes</c>, with an uncalibrated MPU-6500 whose gyro has 20 °/s of bias on each axis.</summary>
public sealed class AxesTests
{
    private static readonly Quat Upright = Turn(Vec3.UnitX, 1.5), FrontUp = Turn(Vec3.UnitY, -20), LeftUp = Turn(Vec3.UnitX, 20);

    [Fact]
    public void Each_of_the_24_mountings_is_found_and_held_against_the_vehicle_file() => Assert.All(ImuAxes.All, mounting =>
    {
        var (exitCode, words) = Calibrate(mounting, [Upright, FrontUp, Upright, LeftUp]);

        var agrees = mounting.ToString() == """["+y", "-x", "+z"]""";
        Assert.Contains($"\naxes = {mounting}\n", words, StringComparison.Ordinal);
        Assert.Contains(agrees ? "vehicle.toml, agrees" : """disagrees: it has ["+y", "-x", "+z"]""", words, StringComparison.Ordinal);
        Assert.Equal(agrees ? 0 : 1, exitCode);
    });

    [Fact]
    public void A_tip_that_is_too_small_is_told_and_can_be_made_larger() => Assert.Matches(
        """(?s)tipped by \d°; make that 10° to 45°.*axes = \["\+x", "\+y", "\+z"\]""",
        Calibrate(ImuAxes.Aligned, [Upright, Turn(Vec3.UnitY, -7), FrontUp, Upright, LeftUp]).Words);

    [Theory]
    [InlineData(1, 0, -20, "left-handed")]
    [InlineData(0, 1, 20, "ambiguous: both tips were along the chip's x")]
    [InlineData(1, 1, 20, "ambiguous: the left side (body +y) is 4")]
    [InlineData(1, 0, 2, "did not come to rest like that")]
    public void A_second_tip_that_fits_no_mounting_is_refused(double aboutX, double aboutY, double angleDeg, string said) =>
        AssertRefused(said, ImuAxes.Aligned, [Upright, FrontUp, Upright, Turn(new(aboutX, aboutY, 0), angleDeg)]);

    [Theory]
    [InlineData(0, "ambiguous: with the vehicle upright, up is")]
    [InlineData(2, "ambiguous: the front (body +x) is 4")]
    public void A_board_at_45_degrees_is_refused(int axis, string said)
    {
        var skew = Turn(Vec3.Axis(axis), 45);

        AssertRefused(said, new(skew.Rotate(Vec3.UnitX), skew.Rotate(Vec3.UnitY), skew.Rotate(Vec3.UnitZ)), [Upright, FrontUp]);
    }

    private static Quat Turn(Vec3 axis, double angleDeg) => Quat.FromRotationVector(axis.Normalized() * (angleDeg * Units.RadPerDeg));

    private static void AssertRefused(string said, ImuAxes mounting, Quat[] poses)
    {
        var (exitCode, words) = Calibrate(mounting, poses);

        Assert.True(exitCode == 1 && words.Contains(said, StringComparison.Ordinal), words);
        Assert.DoesNotContain("axes = ", words, StringComparison.Ordinal);
    }

    private static (int ExitCode, string Words) Calibrate(ImuAxes mounting, Quat[] poses)
    {
        using var folder = new ScratchFolder();
        using var words = new StringWriter();
        using var chip = new EmulatedMpu6050(identity: 0x70);
        folder.Write("vehicle.toml", VehicleReader.BuiltInText.With("[imu]\n", "[imu]\naxes = ['+y', '-x', '+z']\n"));
        folder.Write("hop.toml", Samples.Hop.With("lunadrone", "vehicle.toml"));
        var bench = folder.Write("bench.toml", $"""
            mission = "hop.toml"
            imu.source = "i2c"
            altimeter.source = "absent"
            tank_gauge.source = "absent"
            power_monitor.source = "absent"
            {string.Join('\n', VehicleReader.BuiltIn.ValveNames.Select(name => $"valves.{name}.rig = true"))}
            """);
        var board = new HandledBoard(chip, new Hands(chip, mounting, poses));
        return (OnboardProgram.Run(["calibrate", "--axes", "--bench", bench], words, words, board), words.ToString());
    }

    private sealed class HandledBoard(EmulatedMpu6050 chip, MonotonicClock hands) : Board
    {
        public override MonotonicClock Clock => hands;

        public override I2cDevice OpenI2c(int bus, int address) => chip;
    }

    /// <summary>Each wait is a millisecond, and each pose is held for three seconds, the last for good.</summary>
    private sealed class Hands(EmulatedMpu6050 chip, ImuAxes mounting, Quat[] poses) : MonotonicClock
    {
        private readonly RandomStream _noise = new(1, "table");
        private int _ms;

        public override void SleepUntil(long timestampNs)
        {
            var body = poses[Math.Min(_ms++ / 3000, poses.Length - 1)].RotateBack(Vec3.UnitZ * 9.81);
            var felt = new Vec3(body.Dot(mounting.X), body.Dot(mounting.Y), body.Dot(mounting.Z));
            chip.Advance(new(felt + new Vec3(0.5, -0.5, 0.8) + _noise.NormalVector() * 0.06, new Vec3(20, -20, 20) * Units.RadPerDeg));
        }
    }
}

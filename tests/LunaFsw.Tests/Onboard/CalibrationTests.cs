using LunaFsw.Avionics;
using LunaFsw.Devices;
using LunaFsw.Maths;
using LunaFsw.Missions;
using LunaFsw.Missions.Calibration;
using LunaFsw.Onboard.Calibrating;
using LunaFsw.Plant.Chance;
using LunaFsw.Plant.Emulators;
using LunaFsw.Tests.Cli;

namespace LunaFsw.Tests.Onboard;

public sealed class CalibrationTests : IDisposable
{
    private const double GravityMps2 = 9.79;

    private static readonly ImuCalibration Errors = new("mpu-6050", GravityMps2, new(0.4, -0.25, 0.75), new(1.02, 0.975, 1.01));

    /// <summary>Out of order, some degrees off level, with one face repeated and one first held too far over.</summary>
    private static readonly Vec3[] Poses =
    [
        new(0.1, 0, 1), new(0, 0.05, 1), new(1, 0.7, 0), new(1, 0.1, -0.1),
        new(0.05, -1, 0), new(0, 0.1, -1), new(-1, 0, 0), new(0.1, 1, 0),
    ];

    private readonly EmulatedMpu6050 _chip = new();
    private readonly ScratchFolder _folder = new();
    private readonly StringWriter _prompts = new();

    public void Dispose()
    {
        _chip.Dispose();
        _folder.Dispose();
        _prompts.Dispose();
    }

    [Fact]
    public void Known_errors_are_found_stored_and_taken_out()
    {
        var path = _folder.PathOf("calibration.toml");
        CalibrationFile.Save(path, SixPositionFit.Solve("mpu-6050", Survey(), GravityMps2));
        var found = CalibrationFile.Load(path, "mpu-6050");

        Assert.InRange((found.BiasMps2 - Errors.BiasMps2).Length, 0, 0.005);
        Assert.InRange((found.Gain - Errors.Gain).Length, 0, 0.0005);
        Assert.Contains("° from upright", _prompts.ToString());

        var truth = new Vec3(3, -5, 7);
        _chip.Advance(new(truth.Times(Errors.Gain) + Errors.BiasMps2, Vec3.Zero));
        Assert.InRange((new CalibratedImu(new Mpu6050(_chip), found).Read().SpecificForceMps2 - truth).Length, 0, 0.01);
    }

    [Theory]
    [InlineData(1.62)]
    [InlineData(9)]
    public void The_wrong_gravity_is_refused(double gravityMps2) => Assert.Contains(
        "refused", Assert.Throws<DeviceException>(() => SixPositionFit.Solve("mpu-6050", Survey(), gravityMps2)).Message);

    [Fact]
    public void A_shaking_table_gives_no_face() =>
        Assert.Contains("never came to rest on +x -x +y -y +z -z", Assert.Throws<DeviceException>(() => Survey(noiseMps2: 0.5)).Message);

    [Fact]
    public void Every_earlier_file_is_kept()
    {
        var path = _folder.Write("imu.toml", "first");
        CalibrationFile.CheckWritable(path);
        Assert.Equal([$"{path}.1", $"{path}.2"], [CalibrationFile.Save(path, Errors), CalibrationFile.Save(path, Errors)]);
        Assert.Equal(("first", 3), (_folder.Read("imu.toml.1"), Directory.GetFiles(_folder.Root).Length));
        Assert.Throws<InputException>(() => CalibrationFile.CheckWritable(_folder.PathOf("absent/imu.toml")));
    }

    [Theory]
    [InlineData("version = 1", "version = 2", "newer lunafsw")]
    [InlineData("mpu-6050", "icm-42688-p", "the bench has the mpu-6050")]
    [InlineData("1.020000", "0", "accel_gain")]
    public void A_file_that_does_not_fit_is_refused(string right, string wrong, string said)
    {
        var path = _folder.Write("imu.toml", CalibrationFile.ToText(Errors).Replace(right, wrong));
        Assert.Contains(said, Assert.Throws<InputException>(() => CalibrationFile.Load(path, "mpu-6050")).Message);
    }

    /// <summary>Each pose lasts 6 s, of which the first two are spent turning to it.</summary>
    private IReadOnlyList<Vec3> Survey(double noiseMps2 = 0.06)
    {
        var (noise, ms) = (new RandomStream(1, "table"), 0);
        return new SixPositionSurvey(new(new Mpu6050(_chip), _ =>
        {
            var (pose, turned) = (++ms / 6000, Math.Min(1, ms % 6000 / 2000.0));
            var up = (Poses[pose % Poses.Length] * (1 - turned) + Poses[(pose + 1) % Poses.Length] * turned).Normalized();
            _chip.Advance(new((up * GravityMps2).Times(Errors.Gain) + Errors.BiasMps2 + noise.NormalVector() * noiseMps2, Vec3.Zero));
        }), _prompts).Run();
    }
}

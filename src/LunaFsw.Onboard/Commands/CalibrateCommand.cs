using System.CommandLine;
using LunaFsw.Missions;
using LunaFsw.Missions.Benches;
using LunaFsw.Missions.Calibration;
using LunaFsw.Missions.Text;
using LunaFsw.Onboard.Calibrating;
using LunaFsw.Onboard.Wiring;

namespace LunaFsw.Onboard.Commands;

internal static class CalibrateCommand
{
    private const double UsualGravityMps2 = 9.80665;

    public static Command Create(Board board, TextWriter output)
    {
        var benchFile = BenchOption.Create();
        var gravity = new Option<double>("--gravity")
        {
            Description = "Gravity where you are, in m/s^2: 9.780 at the equator, 9.832 at a pole.",
            HelpName = "MPS2",
            DefaultValueFactory = _ => UsualGravityMps2,
        };
        var outFile = new Option<string>("--out") { Description = "Store it here, not where the bench file says.", HelpName = "FILE" };
        var command = new Command("calibrate", "Measure the accelerometer's bias and gain on six faces.") { benchFile, gravity, outFile };
        command.SetAction(given =>
        {
            var bench = SafeCommand.LoadOrClose(given.GetRequiredValue(benchFile), board);
            Calibrate(bench, board, given.GetValue(gravity), given.GetValue(outFile) ?? bench.CalibrationPath, output);
            return OnboardProgram.Success;
        });
        return command;
    }

    private static void Calibrate(Bench bench, Board board, double gravityMps2, string? path, TextWriter output)
    {
        // Somebody is about to handle the vehicle, so its lines are held closed throughout.
        using var open = new OpenBench(bench, board);
        if (gravityMps2 is not (>= AccelCalibration.MinGravityMps2 and <= AccelCalibration.MaxGravityMps2))
        {
            throw new InputException(
                $"--gravity {gravityMps2} is not within {AccelCalibration.MinGravityMps2} to {AccelCalibration.MaxGravityMps2} m/s^2.");
        }

        if (bench.Imu.Source is not (SensorSource.Spi or SensorSource.I2c))
        {
            throw new InputException(new(bench.FileName, 0, "imu.source"), "calibrate needs a real IMU; expected \"spi\" or \"i2c\"");
        }

        if (path is null)
        {
            throw new InputException(new(bench.FileName, 0, "calibration"), "missing; add calibration = \"FILE\", or give --out");
        }

        CalibrationFile.CheckWritable(path);
        var clock = board.Clock;
        var survey = new SixPositionSurvey(
            open.OpenImu()!, pause => clock.SleepUntil(clock.GetTimestamp() + (long)pause.TotalNanoseconds), output);
        var calibration = SixPositionFit.Solve(bench.Imu.Model, survey.Run(), gravityMps2);

        // Printed first, so that a full disk loses nothing.
        output.WriteLine($"\n{CalibrationFile.ToText(calibration)}");
        var kept = CalibrationFile.Save(path, calibration);
        output.WriteLine(Printable.Escape($"Stored in {path}." + (kept is null ? "" : $" The earlier file is now {kept}.")));
    }
}

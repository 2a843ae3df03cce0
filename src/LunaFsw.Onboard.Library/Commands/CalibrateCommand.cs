using System.CommandLine;
using LunaFsw.Missions;
using LunaFsw.Missions.Benches;
using LunaFsw.Missions.Calibration;
using LunaFsw.Missions.Text;
using LunaFsw.Missions.Vehicles;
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
        var axes = new Option<bool>("--axes")
        {
            Description = "Find imu.axes instead, by tipping the vehicle a little. Nothing is stored.",
            Arity = ArgumentArity.Zero,
        };
        var command = new Command("calibrate", "Measure the accelerometer's bias and gain on six faces, or find the IMU's axes.")
        {
            benchFile, gravity, outFile, axes,
        };
        command.SetAction(given =>
        {
            var bench = SafeCommand.LoadOrClose(given.GetRequiredValue(benchFile), board);

            // Somebody is about to handle the vehicle, so its lines are held closed throughout.
            using var open = new OpenBench(bench, board);
            if (given.GetValue(axes))
            {
                return given.GetValue(outFile) is null
                    ? FindAxes(open, board, output)
                    : throw new InputException("--out does not go with --axes, which prints a line for the vehicle file and stores none");
            }

            Calibrate(open, board, given.GetValue(gravity), given.GetValue(outFile) ?? bench.CalibrationPath, output);
            return OnboardProgram.Success;
        });
        return command;
    }

    private static int FindAxes(OpenBench open, Board board, TextWriter output)
    {
        RequireRealImu(open.Bench);
        var sources = MissionReader.LoadSources(open.Bench.MissionPath);
        var declared = MissionReader.Parse(sources).Vehicle.Imu.Axes;
        var found = new AxesSurvey(OpenImu(open, board), output).Run();
        output.WriteLine($"\n[imu]\naxes = {found}\n");
        output.WriteLine(Printable.Escape(
            found == declared ? $"The vehicle file, {sources.VehicleFileName}, agrees."
            : sources.VehicleFileName == VehicleReader.BuiltInName
                ? $"The built-in vehicle has {declared}. Do not fly until the mission names a vehicle file with the line above."
                : $"The vehicle file, {sources.VehicleFileName}, disagrees: it has {declared}. Do not fly until it has the line above."));
        return found == declared ? OnboardProgram.Success : OnboardProgram.BadResult;
    }

    private static void Calibrate(OpenBench open, Board board, double gravityMps2, string? path, TextWriter output)
    {
        var bench = open.Bench;
        if (gravityMps2 is not (>= AccelCalibration.MinGravityMps2 and <= AccelCalibration.MaxGravityMps2))
        {
            throw new InputException(
                $"--gravity {gravityMps2} is not within {AccelCalibration.MinGravityMps2} to {AccelCalibration.MaxGravityMps2} m/s^2.");
        }

        RequireRealImu(bench);
        if (path is null)
        {
            throw new InputException(new(bench.FileName, 0, "calibration"), "missing; add calibration = \"FILE\", or give --out");
        }

        CalibrationFile.CheckWritable(path);
        var survey = new SixPositionSurvey(OpenImu(open, board), output);
        var calibration = SixPositionFit.Solve(board.Drivers.ImuOf(bench).Model, survey.Run(), gravityMps2);

        // Printed first, so that a full disk loses nothing.
        output.WriteLine($"\n{CalibrationFile.ToText(calibration)}");
        var kept = CalibrationFile.Save(path, calibration);
        output.WriteLine(Printable.Escape($"Stored in {path}." + (kept is null ? "" : $" The earlier file is now {kept}.")));
    }

    private static void RequireRealImu(Bench bench)
    {
        if (bench.Imu.Source is not (SensorSource.Spi or SensorSource.I2c))
        {
            throw new InputException(new(bench.FileName, 0, "imu.source"), "calibrate needs a real IMU; expected \"spi\" or \"i2c\"");
        }
    }

    private static RestingImu OpenImu(OpenBench open, Board board) =>
        new(open.OpenImu()!, pause => board.Clock.SleepUntil(board.Clock.GetTimestamp() + (long)pause.TotalNanoseconds));
}

using System.CommandLine;
using LunaFsw.Missions;
using LunaFsw.Missions.Benches;
using LunaFsw.Missions.Calibration;
using LunaFsw.Onboard.Calibrating;
using LunaFsw.Onboard.Wiring;

namespace LunaFsw.Onboard.Commands;

internal static class CalibrateCommand
{
    private const double UsualGravityMps2 = 9.80665;

    /// <summary>Twice the most that a flight warms an IMU, and the whole of the chips' rated range.</summary>
    private const double UsualSpanC = 20, MostSpanC = 125;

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
        var temperature = new Option<bool>("--temperature")
        {
            Description = "Fit both sensors' biases against temperature instead, while the IMU warms at rest.",
            Arity = ArgumentArity.Zero,
        };
        var span = new Option<double?>("--span")
        {
            Description = $"With --temperature: stop once it has warmed by this many degrees. Default: {UsualSpanC}.",
            HelpName = "C",
        };
        var second = new Option<bool>("--imu2") { Description = "Do it for the second IMU.", Arity = ArgumentArity.Zero };
        var command = new Command("calibrate", "Measure an IMU's bias and gain on six faces, its temperature curve, or its axes.")
        {
            benchFile, gravity, outFile, axes, temperature, span, second,
        };
        command.SetAction(given =>
        {
            var bench = SafeCommand.LoadOrClose(given.GetRequiredValue(benchFile), board);

            // Somebody is about to handle the vehicle, so its lines are held closed throughout.
            using var open = new OpenBench(bench, board);
            var (findsAxes, warms, outPath) = (given.GetValue(axes), given.GetValue(temperature), given.GetValue(outFile));
            Refuse(
                findsAxes && outPath is not null,
                "--out does not go with --axes, which prints a line for the vehicle file and stores none");
            Refuse(findsAxes && warms, "--axes does not go with --temperature; run one after the other");
            Refuse(given.GetValue(span) is not null && !warms, "--span goes only with --temperature");
            var (gravityMps2, spanC) = (given.GetValue(gravity), given.GetValue(span) ?? UsualSpanC);
            Refuse(
                gravityMps2 is not (>= ImuCalibration.MinGravityMps2 and <= ImuCalibration.MaxGravityMps2),
                $"--gravity {gravityMps2} is not within {ImuCalibration.MinGravityMps2} to {ImuCalibration.MaxGravityMps2} m/s^2.");
            Refuse(
                spanC is not (>= TemperatureFit.LeastSpanC and <= MostSpanC),
                $"--span {spanC} is not within {TemperatureFit.LeastSpanC} to {MostSpanC} degrees.");

            var calibrator = new Calibrator(open, RealImu(bench, given.GetValue(second)), board, output);
            if (findsAxes)
            {
                return calibrator.FindAxes() ? OnboardProgram.Success : OnboardProgram.BadResult;
            }

            if (warms)
            {
                calibrator.FitTemperatureCurve(spanC, gravityMps2, outPath);
            }
            else
            {
                calibrator.FitSixPositions(gravityMps2, outPath);
            }

            return OnboardProgram.Success;
        });
        return command;
    }

    private static void Refuse(bool isWrong, string problem)
    {
        if (isWrong)
        {
            throw new InputException(problem);
        }
    }

    private static BenchImu RealImu(Bench bench, bool isSecond) => (isSecond ? bench.Imu2 : bench.Imu) switch
    {
        null => throw new InputException(new(bench.FileName, 0, "imu2"), "missing; add [imu2] with its source, or leave out --imu2"),
        { IsReal: true } imu => imu,
        var imu => throw new InputException(
            new(bench.FileName, 0, $"{imu.Key}.source"), "calibrate needs a real IMU; expected \"spi\" or \"i2c\""),
    };
}

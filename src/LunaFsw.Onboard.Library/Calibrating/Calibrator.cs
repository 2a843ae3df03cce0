using LunaFsw.Maths;
using LunaFsw.Missions;
using LunaFsw.Missions.Benches;
using LunaFsw.Missions.Calibration;
using LunaFsw.Missions.Text;
using LunaFsw.Missions.Vehicles;
using LunaFsw.Onboard.Wiring;

namespace LunaFsw.Onboard.Calibrating;

/// <summary>The three jobs of <c>calibrate</c>, on one real IMU. Each of the two fits keeps what the other has stored.</summary>
internal sealed class Calibrator(OpenBench open, BenchImu at, Board board, TextWriter output)
{
    private string Model => board.Drivers.ImuOf(at).Model;

    /// <returns>Whether the vehicle file agrees.</returns>
    public bool FindAxes()
    {
        var sources = MissionReader.LoadSources(open.Bench.MissionPath);
        var declared = MissionReader.Parse(sources).Vehicle.Imus.ElementAtOrDefault(at.Index)?.Axes;
        var found = new AxesSurvey(OpenImu(), output).Run();
        var has = declared?.ToString() ?? $"no [{at.Key}]";
        output.WriteLine($"\n[{at.Key}]\naxes = {found}\n");
        output.WriteLine(Printable.Escape(
            found == declared ? $"The vehicle file, {sources.VehicleFileName}, agrees."
            : sources.VehicleFileName == VehicleReader.BuiltInName
                ? $"The built-in vehicle has {has}. Do not fly until the mission names a vehicle file with the line above."
                : $"The vehicle file, {sources.VehicleFileName}, disagrees: it has {has}. Do not fly until it has the line above."));
        return found == declared;
    }

    public void FitSixPositions(double gravityMps2, string? outPath)
    {
        var path = WritablePath(outPath);
        TemperatureCurve? curve = null;
        try
        {
            curve = Earlier(path)?.Curve;
        }
        catch (InputException unfit)
        {
            // Calibrating anew is the cure for a damaged file, or for one of another chip.
            output.WriteLine(Printable.Escape($"Nothing is taken over from the earlier file. {unfit.Message}"));
        }

        var survey = new SixPositionSurvey(OpenImu(), output);
        Store(path, SixPositionFit.Solve(Model, survey.Run(), gravityMps2) with { TemperatureC = survey.TemperatureC, Curve = curve });
    }

    public void FitTemperatureCurve(double spanC, double gravityMps2, string? outPath)
    {
        var path = WritablePath(outPath);
        var earlier = Earlier(path) ?? new(Model, gravityMps2, Vec3.Zero, new(1, 1, 1));
        var fit = TemperatureFit.Of(new TemperatureSurvey(OpenImu(), board.Clock, output).Run(spanC));
        Store(path, earlier with { Curve = fit.Curve });
        output.WriteLine($"""

            For each degree the biases moved by {Words(fit.Uncorrected)}. The curve leaves {Words(fit.Left)} of that in this run.
            The next warming will differ, so allow for no less than a tenth. For the vehicle file:

            [{at.Key}]
            gyro_warming_dps_per_c = {fit.ToAllowFor.GyroDpsPerC:F6}
            accel_warming_mg_per_c = {fit.ToAllowFor.AccelMgPerC:F4}
            """);
        if (earlier.TemperatureC is not { } facesC || facesC < fit.Curve.FromC || facesC > fit.Curve.ToC)
        {
            output.WriteLine("\nNo six faces are known to have been measured within this range of temperature. Calibrate on them next.");
        }

        static string Words(Warming warming) => $"{warming.GyroDpsPerC:F5} deg/s and {warming.AccelMgPerC:F3} mg";
    }

    private string WritablePath(string? outPath)
    {
        var path = outPath ?? at.CalibrationPath ?? throw new InputException(
            new(open.Bench.FileName, 0, at.Index == 0 ? "calibration" : $"{at.Key}.calibration"),
            "missing; add calibration = \"FILE\", or give --out");
        CalibrationFile.CheckWritable(path);
        return path;
    }

    /// <summary>What is at that path, or else in the file that the bench names.</summary>
    private ImuCalibration? Earlier(string path) =>
        Array.Find([path, at.CalibrationPath], File.Exists) is { } found ? CalibrationFile.Load(found, Model) : null;

    private void Store(string path, ImuCalibration calibration)
    {
        // Printed first, so that a full disk loses nothing.
        output.WriteLine($"\n{CalibrationFile.ToText(calibration)}");
        var kept = CalibrationFile.Save(path, calibration);
        output.WriteLine(Printable.Escape($"Stored in {path}." + (kept is null ? "" : $" The earlier file is now {kept}.")));
    }

    private RestingImu OpenImu() =>
        new(open.OpenImu(at)!, pause => board.Clock.SleepUntil(board.Clock.GetTimestamp() + (long)pause.TotalNanoseconds));
}

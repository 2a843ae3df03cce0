using System.Text;
using LunaFsw.Maths;
using LunaFsw.Missions.Text;
using LunaFsw.Missions.Toml;

namespace LunaFsw.Missions.Calibration;

internal static class CalibrationFile
{
    private const int Version = 1;

    /// <summary>An MPU-6050 may read 20 °/s at rest, and somewhat more when warm.</summary>
    private const double MostTerm = 40;

    /// <summary>Past both chips' ratings.</summary>
    private static readonly Bounds TemperatureC = new(-100, 200);

    /// <summary>The end of a term's key, by the power of the temperature.</summary>
    private static readonly string[] PerC = ["", "_per_c", "_per_c2", "_per_c3"];

    /// <exception cref="InputException">The file is unreadable or malformed, or is of another version or another kind of IMU.</exception>
    public static ImuCalibration Load(string path, string imu) => TomlFile.Read(path, TextFile.Read(path), root =>
    {
        if (root.WholeNumber("version", Version, int.MaxValue) is var version and not Version)
        {
            throw new InputException(root.PlaceOf("version"), $"{version} is from a newer lunafsw; this one reads version {Version}");
        }

        var named = new ModelName(root.Text("imu", ModelName.MaxLength));
        root.Require(named.Is(imu), "imu", $"this is for the {named}, but the bench has the {imu}; run 'lunafsw calibrate'");
        return new ImuCalibration(
            imu,
            root.Number("gravity_mps2", new(ImuCalibration.MinGravityMps2, ImuCalibration.MaxGravityMps2)),
            root.Vector("accel_bias_mps2", Bounds.PlusOrMinus(ImuCalibration.MaxBiasMps2)),
            root.Vector("accel_gain", new(ImuCalibration.MinGain, ImuCalibration.MaxGain)))
        {
            TemperatureC = root.OptionalNumber("temperature_c", TemperatureC),
            Curve = ReadCurve(root),
        };
    });

    public static string ToText(ImuCalibration calibration) => $"""
        # From lunafsw calibrate. Each axis reads gain * truth + bias.
        version = {Version}
        imu = "{calibration.Imu}"
        gravity_mps2 = {Bounds.Format(calibration.GravityMps2)}
        accel_bias_mps2 = {ToText(calibration.BiasMps2)}
        accel_gain = {ToText(calibration.Gain)}

        """
        + (calibration.TemperatureC is { } measuredC ? FormattableString.Invariant($"temperature_c = {measuredC:F2}\n") : "")
        + (calibration.Curve is { } curve ? ToText(curve) : "");

    /// <summary>So that nobody turns the vehicle six times for nothing.</summary>
    /// <exception cref="InputException">No file can be made there.</exception>
    public static void CheckWritable(string path) => WithDraft(path, "", _ => null);

    /// <summary>At every moment the path holds a whole file, the old or the new.</summary>
    /// <returns>Where the earlier file is kept, if there was one.</returns>
    /// <exception cref="InputException">The file cannot be written.</exception>
    public static string? Save(string path, ImuCalibration calibration) => WithDraft(path, ToText(calibration), draft =>
    {
        string? kept = null;
        if (File.Exists(path))
        {
            kept = Enumerable.Range(1, int.MaxValue).Select(number => $"{path}.{number}").First(name => !Path.Exists(name));
            WriteNew(kept, File.ReadAllBytes(path));
        }

        File.Move(draft, path, overwrite: true);
        return kept;
    });

    private static TemperatureCurve? ReadCurve(TomlTable root)
    {
        var table = root.OptionalTable("warming");
        if (!root.Has("warming"))
        {
            return null;
        }

        var curve = new TemperatureCurve(
            table.Number("from_c", TemperatureC),
            table.Number("to_c", TemperatureC),
            [.. PerC.Select(unit => Term($"gyro_dps{unit}"))],
            [Vec3.Zero, .. PerC.Skip(1).Select(unit => Term($"accel_mps2{unit}"))]);
        table.Require(curve.ToC > curve.FromC, "to_c", $"expected more than from_c, which is {Bounds.Format(curve.FromC)}");
        root.Require(
            curve.ToC <= curve.FromC || !curve.IsTooSteep, "warming",
            "no working IMU changes so fast with temperature; run 'lunafsw calibrate --temperature'");
        return curve;

        Vec3 Term(string key) => table.OptionalVector(key, Bounds.PlusOrMinus(MostTerm)) ?? Vec3.Zero;
    }

    private static string ToText(TemperatureCurve curve)
    {
        return "\n# Each bias is a polynomial in the temperature less the middle of this range. Outside the range it stays as at the end.\n"
            + $"[warming]\nfrom_c = {Bounds.Format(curve.FromC)}\nto_c = {Bounds.Format(curve.ToC)}\n"
            + string.Concat(Lines("gyro_dps", curve.GyroTerms).Concat(Lines("accel_mps2", curve.AccelTerms).Skip(1)));

        static IEnumerable<string> Lines(string key, Vec3[] terms) =>
            terms.Zip(PerC, (term, unit) => FormattableString.Invariant($"{key}{unit} = [{term.X:g6}, {term.Y:g6}, {term.Z:g6}]\n"));
    }

    private static string? WithDraft(string path, string text, Func<string, string?> use)
    {
        if (Path.GetFileName(path).Length == 0 || Directory.Exists(path))
        {
            throw new InputException($"'{path}' is not a file's name; expected one such as calibration.toml.");
        }

        var draft = $"{path}.{Path.GetRandomFileName()}";
        try
        {
            WriteNew(draft, Encoding.UTF8.GetBytes(text));
            return use(draft);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new InputException(new(path), $"cannot be written: {failure.Message.Replace(draft, path, StringComparison.Ordinal)}");
        }
        finally
        {
            if (File.Exists(draft))
            {
                File.Delete(draft);
            }
        }
    }

    private static void WriteNew(string path, byte[] bytes)
    {
        using var file = new FileStream(path, FileMode.CreateNew, FileAccess.Write);
        file.Write(bytes);
        file.Flush(flushToDisk: true);
    }

    private static string ToText(Vec3 vector) => FormattableString.Invariant($"[{vector.X:F6}, {vector.Y:F6}, {vector.Z:F6}]");
}

using System.Text;
using LunaFsw.Maths;
using LunaFsw.Missions.Text;
using LunaFsw.Missions.Toml;

namespace LunaFsw.Missions.Calibration;

internal static class CalibrationFile
{
    private const int Version = 1;

    /// <exception cref="InputException">The file is unreadable or malformed, or is of another version or another kind of IMU.</exception>
    public static AccelCalibration Load(string path, string imu) => TomlFile.Read(path, TextFile.Read(path), root =>
    {
        if (root.WholeNumber("version", Version, int.MaxValue) is var version and not Version)
        {
            throw new InputException(root.PlaceOf("version"), $"{version} is from a newer lunafsw; this one reads version {Version}");
        }

        var named = new ModelName(root.Text("imu", ModelName.MaxLength));
        root.Require(named.Is(imu), "imu", $"this is for the {named}, but the bench has the {imu}; run 'lunafsw calibrate'");
        return new AccelCalibration(
            imu,
            root.Number("gravity_mps2", new(AccelCalibration.MinGravityMps2, AccelCalibration.MaxGravityMps2)),
            root.Vector("accel_bias_mps2", Bounds.PlusOrMinus(AccelCalibration.MaxBiasMps2)),
            root.Vector("accel_gain", new(AccelCalibration.MinGain, AccelCalibration.MaxGain)));
    });

    public static string ToText(AccelCalibration calibration) => $"""
        # From lunafsw calibrate. Each axis reads gain * truth + bias.
        version = {Version}
        imu = "{calibration.Imu}"
        gravity_mps2 = {Bounds.Format(calibration.GravityMps2)}
        accel_bias_mps2 = {ToText(calibration.BiasMps2)}
        accel_gain = {ToText(calibration.Gain)}

        """;

    /// <summary>So that nobody turns the vehicle six times for nothing.</summary>
    /// <exception cref="InputException">No file can be made there.</exception>
    public static void CheckWritable(string path) => WithDraft(path, "", _ => null);

    /// <summary>At every moment the path holds a whole file, the old or the new.</summary>
    /// <returns>Where the earlier file is kept, if there was one.</returns>
    /// <exception cref="InputException">The file cannot be written.</exception>
    public static string? Save(string path, AccelCalibration calibration) => WithDraft(path, ToText(calibration), draft =>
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

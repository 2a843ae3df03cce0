using LunaFsw.Missions.Text;

namespace LunaFsw.Plant.Ground.Maps;

/// <summary>The command that mends a height map.</summary>
/// <param name="Words">The program and its options, as a shell takes them.</param>
/// <param name="Then">What else must change in the mission, if anything.</param>
internal sealed record GdalCommand(string Words, string Then = "", bool IsInPlace = false)
{
    private const string Resampling = "-r bilinear -ot Float32 -dstnodata nan";

    public static GdalCommand Translate(string options = "", string then = "") => new($"gdal_translate {options}".TrimEnd(), then);

    /// <param name="padPixel">Where the pad will be, if that is known.</param>
    public static GdalCommand Warp(string options = "", string? padPixel = null) => new(
        $"gdalwarp {options} ".Replace("  ", " ", StringComparison.Ordinal) + Resampling,
        padPixel is null ? "find pad_pixel on it" : $"set pad_pixel = {padPixel}");

    public string For(string path)
    {
        // GDAL would take a leading dash for an option, and a word before a colon for a driver's name.
        path = path.StartsWith('-') || (path.Contains(':') && !Path.IsPathRooted(path)) ? $"./{path}" : path;
        var mended = Path.ChangeExtension(path, null) + "-mended.tif";
        return IsInPlace
            ? $"run: {Words} {Shell.Quote(path)}"
            : $"use the copy that this makes{(Then == "" ? "" : $", and {Then}")}: {Words} {Shell.Quote(path)} {Shell.Quote(mended)}";
    }
}

using BitMiracle.LibTiff.Classic;
using LunaFsw.Missions;
using LunaFsw.Missions.Sites;
using static LunaFsw.Plant.Ground.Maps.UnusableMapException;

namespace LunaFsw.Plant.Ground.Maps;

/// <summary>Reads one band of the first image of a GeoTIFF as a height map.</summary>
internal static class GeoTiff
{
    /// <summary>8192 by 8192, which is 256 MiB of heights.</summary>
    public const int MaxPixels = 1 << 26;

    private static readonly string[] WorldFileEndings = ["tfw", "TFW", "tifw", "wld"];

    // The library has one handler for the process, and its own writes to the terminal.
    static GeoTiff() => Tiff.SetErrorHandler(new Silence());

    /// <exception cref="InputException">The file cannot be used.</exception>
    public static HeightMap Read(TerrainFile file)
    {
        try
        {
            using var stream = File.OpenRead(file.Path);
            using var auxXml = new FileInfo(file.Path + ".aux.xml") is { Exists: true, Length: > 0 } aux ? aux.OpenRead() : null;
            var hasWorldFile = WorldFileEndings.Any(ending => File.Exists(Path.ChangeExtension(file.Path, ending)));
            return Read(stream, file.PadColumn, file.PadRow, file.Band, auxXml, hasWorldFile);
        }
        catch (Exception cause) when (cause is UnusableMapException or IOException or UnauthorizedAccessException)
        {
            var why = cause switch
            {
                UnusableMapException { Remedy: { } remedy } =>
                    $"{cause.Message}{(cause.Message.Contains("; if ", StringComparison.Ordinal) ? "," : ";")} {remedy.For(file.Path)}",
                UnusableMapException => cause.Message,
                FileNotFoundException or DirectoryNotFoundException => "no such file; expected a path from the mission's folder",
                _ when Directory.Exists(file.Path) => "this is a folder; expected a GeoTIFF",
                _ => $"the file cannot be read ({cause.Message})",
            };
            throw new InputException(file.NamedAt, $"{file.Path}: {why}");
        }
    }

    /// <param name="band">Its name or number; null to go by the names.</param>
    /// <exception cref="UnusableMapException">The file cannot be used.</exception>
    public static HeightMap Read(
        Stream stream, int padColumn, int padRow, string? band = null, Stream? auxXml = null, bool hasWorldFile = false)
    {
        try
        {
            var header = ReadHeader(stream);
            var window = new MapWindow((long)header.Columns, (long)header.Rows, padColumn, padRow);
            var pad = $"pad_pixel [{padColumn}, {padRow}]";
            Require(
                padColumn < window.Columns && padRow < window.Rows,
                $"{pad} is outside the map, which ends at [{window.Columns - 1}, {window.Rows - 1}]");
            Require(
                (double)window.Columns * window.Rows <= MaxPixels,
                $"it has {window.Columns} by {window.Rows} pixels, over the limit of {MaxPixels}",
                window.Crop());
            Require(header.LongestList <= (ulong)stream.Length);

            stream.Position = 0;
            using var tiff = Tiff.ClientOpen("terrain", "r", stream, new TiffStream()) ?? throw new UnusableMapException(Damaged);
            Require((tiff.Field(TiffTag.IMAGEWIDTH), tiff.Field(TiffTag.IMAGELENGTH)) == (window.Columns, window.Rows));
            var (geo, notes) = (new GeoTags(tiff), new GdalNotes(tiff, tiff.Field(TiffTag.SAMPLESPERPIXEL), auxXml));
            Require(!notes.HasGridBeside, "its pixel size is in the .aux.xml beside it", GdalCommand.Translate());
            var (pixel, chosen) = (geo.PixelSize(window, hasWorldFile), notes.Choose(band));
            var stepM = (notes.ScaleOf(chosen) ?? geo.HeightScale) * (notes.UnitM(chosen) ?? geo.HeightUnitM());

            using var samples = new TiffBand(tiff, stream, header, chosen, notes.NoDataOf(chosen));
            var datum = samples.At(padColumn, padRow);
            Require(!double.IsNaN(datum), $"{pad} is a no-data pixel; choose one that has a height");
            var heightsM = samples.HeightsM(datum, stepM);
            Require(heightsM[padRow * window.Columns + padColumn] == 0);
            return new(heightsM, (int)window.Columns, pixel, padColumn, padRow, NoData.Fill(heightsM, (int)window.Columns));
        }
        catch (Exception cause) when (cause is not UnusableMapException)
        {
            // The libraries meet a damaged file with whichever exception they happen to run into.
            throw new UnusableMapException(Damaged);
        }
    }

    public static int Field(this Tiff tiff, TiffTag tag) => tiff.GetFieldDefaulted(tag)[0].ToInt();

    private static TiffHeader ReadHeader(Stream stream)
    {
        Span<byte> magic = stackalloc byte[4];
        Require(stream.CanSeek, "it is a pipe; expected a file");
        stream.ReadAtLeast(magic, magic.Length, throwOnEndOfStream: false);
        Require(
            magic is [0x49, 0x49, 42 or 43, 0] or [0x4D, 0x4D, 0, 42 or 43],
            "it is not a TIFF; if it is a height map of another kind",
            GdalCommand.Translate());
        var header = TiffHeader.Read(stream, magic[0] == 'M', isBigTiff: magic.Contains((byte)43));
        Require(header is { Columns: > 0 and <= uint.MaxValue, Rows: > 0 and <= uint.MaxValue });
        return header;
    }

    private sealed class Silence : TiffErrorHandler
    {
        public override void ErrorHandler(Tiff tif, string method, string format, params object[] args)
        {
        }

        public override void WarningHandler(Tiff tif, string method, string format, params object[] args)
        {
        }
    }
}

using System.Text.RegularExpressions;
using LunaFsw.Missions;
using LunaFsw.Plant.Ground.Maps;
using LunaFsw.SystemTests.Support;
using LunaFsw.Tests.Cli;

namespace LunaFsw.SystemTests;

/// <summary>Height maps that GDAL writes are read as it means them, and each command that a refusal advises mends its file.</summary>
public sealed partial class GdalTests : IDisposable
{
    private const int Columns = 41, Rows = 37, PadColumn = 12, PadRow = 20;

    /// <summary>A name that a shell would split, expand and run, and that GDAL would take for an option.</summary>
    private const string Awkward = "-it's $(a) \"map\"; é.tif";

    private const string Tiles = "-co TILED=YES -co BLOCKXSIZE=16 -co BLOCKYSIZE=16", Big = "-co ENDIANNESS=BIG";
    private const string Zstd = "-co COMPRESS=ZSTD", Sums = "-co PREDICTOR=2", Planes = "-co PREDICTOR=3";
    private const string SecondOfThree = "-b 1 -b 1 -b 1 -scale_1 0 100 5 9 -scale_2 0 100 0 100 -scale_3 0 100 100 0";

    private readonly ScratchFolder scratch = new();

    public GdalTests() => scratch.Write(
        "source.asc",
        $"ncols {Columns}\nnrows {Rows}\nxllcorner 0\nyllcorner 0\ncellsize 2\n" + string.Join('\n', Enumerable.Range(0, Rows)
            .Select(row => string.Join(' ', Enumerable.Range(0, Columns).Select(column => Source(column, row))))));

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData($"-ot Byte -co COMPRESS=LZW {Sums}")]
    [InlineData("-ot Byte -co NBITS=7")]
    [InlineData($"-ot UInt16 -co NBITS=12 {Tiles} {Zstd} {Big}")]
    [InlineData("-ot UInt32 -co NBITS=24")]
    [InlineData($"-ot UInt32 -co NBITS=24 {Big} {Zstd}")]
    [InlineData($"-ot UInt16 -scale 0 100 0 64000 -a_scale 0.0015625 {Zstd} {Sums} {Big}")]
    [InlineData($"-ot Int16 -scale 0 100 -100 100 -a_scale 0.5 -a_offset 1737400 -co COMPRESS=DEFLATE {Sums} {Big} {Tiles}")]
    [InlineData("-ot Int16 -scale 0 100 100 -100 -a_scale -0.5 -co PROFILE=GeoTIFF")]
    [InlineData("-ot Int16 -scale 0 100 -100 100 -a_scale 0.5 -a_srs EPSG:32611+5703")]
    [InlineData($"-ot Int32 -scale 0 100 -50000 50000 -a_scale 0.001 {Zstd} {Sums} -co BLOCKYSIZE=5")]
    [InlineData("-ot UInt32 -scale 0 100 0 4e9 -a_scale 2.5e-8 -co COMPRESS=PACKBITS")]
    [InlineData($"-ot Int64 -scale 0 100 -5e11 5e11 -a_scale 1e-10 -co COMPRESS=LZW {Sums} {Big}")]
    [InlineData($"-ot UInt64 {Zstd} -co BIGTIFF=YES")]
    [InlineData($"-ot Float32 -co NBITS=16 {Zstd} {Planes}")]
    [InlineData($"-ot Float32 {Zstd} {Planes} {Tiles}")]
    [InlineData($"-ot Float32 -co COMPRESS=LZW {Planes}")]
    [InlineData($"-ot Float64 -co COMPRESS=DEFLATE {Sums}")]
    [InlineData($"-ot Float64 {Zstd} {Big}")]
    [InlineData("-of COG -ot Float32 -co COMPRESS=ZSTD -co PREDICTOR=YES")]
    [InlineData($"{SecondOfThree} -ot Byte", "2")]
    [InlineData($"{SecondOfThree} -ot UInt16 -co NBITS=11", "2")]
    [InlineData($"{SecondOfThree} -ot Int16 {Zstd} {Sums} {Tiles}", "2")]
    [InlineData($"{SecondOfThree} -ot Float32 -co COMPRESS=DEFLATE {Planes}", "2")]
    [InlineData($"{SecondOfThree} -ot Float32 -co INTERLEAVE=BAND {Zstd} {Planes} -co BLOCKYSIZE=8", "2")]
    [InlineData($"{SecondOfThree} -ot Int32 -co INTERLEAVE=BAND -co COMPRESS=LZW {Sums} {Tiles} {Big}", "2")]
    [InlineData($"{SecondOfThree} -ot Int32 -co INTERLEAVE=BAND", "2")]
    public async Task Every_packing_gives_the_same_heights(string options, string? band = null)
    {
        await Sh($"gdal_translate {options} source.asc map.tif");

        AssertHeights(Read("map.tif", band: band), unitM: 1);
    }

    [Theory]
    [InlineData("gdal_edit.py -units km map.tif", 1000, 2)]
    [InlineData("gdal_edit.py -ro -units Feet -scale 2 -offset 5 map.tif", 0.6096, 2)]
    [InlineData("gdal_edit.py -a_srs EPSG:2222 map.tif", 1, 0.6096)]
    public async Task Units_are_turned_into_metres(string edit, double unitM, double pixelM)
    {
        await Sh($"gdal_translate -ot Int16 source.asc map.tif && {edit}");

        Assert.Equal(pixelM, Read("map.tif").Pixel.EastM, 1e-9);
        AssertHeights(Read("map.tif"), unitM);
    }

    [Theory]
    [InlineData("")]
    [InlineData("-co PROFILE=GeoTIFF")]
    public async Task No_data_is_matched_before_the_scale(string options)
    {
        await Sh($"gdal_translate -ot Int16 -a_scale 0.5 -a_nodata {Source(3, 4)} {options} source.asc map.tif");

        Assert.Contains("no-data", Assert.Throws<InputException>(() => Read("map.tif", 3, 4)).Message);
    }

    [Theory]
    [InlineData("gdal_translate -co COMPRESS=LZMA source.asc map.tif", "LZMA")]
    [InlineData("gdal_translate -ot Int16 -scale 0 100 0 200 -a_scale 0.5 -co COMPRESS=LERC source.asc map.tif", "LERC")]
    [InlineData("gdal_translate -ot CFloat32 source.asc map.tif", "complex")]
    [InlineData("cp source.asc map.tif", "not a TIFF")]
    [InlineData("gdal_translate -a_scale 0 source.asc map.tif", "its scale")]
    [InlineData("gdal_translate source.asc map.tif && gdal_edit.py -units DN map.tif", "\"DN\"")]
    [InlineData("gdal_translate -co PROFILE=BASELINE source.asc map.tif", ".aux.xml")]
    [InlineData("gdal_translate -co PROFILE=BASELINE -co TFW=YES source.asc map.tif && rm -f map.tif.aux.xml", "world file")]
    [InlineData("gdal_translate -co PROFILE=BASELINE source.asc map.tif && rm map.tif.aux.xml", "no pixel size")]
    [InlineData("gdal_translate -a_srs EPSG:2230+6360 source.asc map.tif", "in feet", 1200.0 / 3937)]
    public async Task The_advised_command_keeps_every_height(string making, string why, double unitM = 1) =>
        AssertHeights(await Mended(making, why), unitM);

    /// <summary>The ground rises 1 m in every column of the source, whose width and bearing the making sets.</summary>
    [Theory]
    [InlineData("-a_ullr 0 0 82 74", "mirrored", 0.5, 0)]
    [InlineData("-a_ullr 0 0.185 0.205 0", "from 0.01", 200, 0)]
    [InlineData("-unsetgt -gcp 0 0 0 74 -gcp 41 0 82 74 -gcp 0 37 0 0", "control points", 0.5, 0)]
    [InlineData("-a_ulurll 0 0 0 82 74 0", "rotated", 0, 0.5)]
    [InlineData("-a_srs IAU_2015:30100 -a_ullr 30 60.00205 30.0041 59.99835", "in degrees", 0.6596, 0)]
    [InlineData("-a_srs EPSG:4326 -a_ullr 30 0.002 30.0041 -0.0017", "in degrees", 0.08983, 0)]
    public async Task The_advised_command_keeps_the_slope(string options, string why, double eastward, double northward)
    {
        scratch.Write("ramp.asc", $"ncols {Columns}\nnrows {Rows}\nxllcorner 0\nyllcorner 0\ncellsize 2\n"
            + string.Join('\n', Enumerable.Repeat(string.Join(' ', Enumerable.Range(0, Columns).Select(column => 2 * column)), Rows)));

        var map = await Mended($"gdal_translate -ot Int16 -a_scale 0.5 ramp.asc map.tif && gdal_edit.py {options} map.tif", why, (9, 9));

        map.HeightM(new(0.001, 0.001, 0), out var gradient);
        Assert.Equal(0, double.Hypot(gradient.X - eastward, gradient.Y - northward), 0.02 * (eastward + northward));
    }

    [Theory]
    [InlineData("-outsize 90000 80000", "over the limit", null)]
    [InlineData("-outsize 2100 2100 -ot Float64 -bands 32 -co BLOCKXSIZE=64 -co BLOCKYSIZE=64", "1 GiB", "2")]
    public async Task A_huge_map_is_cut_down(string options, string why, string? band)
    {
        var making = $"gdal_create {options} -a_ullr 0 9000 9000 0 -co TILED=YES -co SPARSE_OK=YES map.tif";

        Assert.InRange((await Mended(making, why, band: band)).Columns, 2000, 4001);
    }

    private static int Source(int column, int row) => (7 * column + row * row) % 101;

    private static void AssertHeights(HeightMap map, double unitM) => Assert.All(Enumerable.Range(0, Columns * Rows), pixel =>
    {
        var (row, column) = Math.DivRem(pixel, Columns);
        var heightM = map.HeightM(new((column - PadColumn) * map.Pixel.EastM, (PadRow - row) * map.Pixel.SouthM, 0), out _);
        Assert.Equal(Source(column, row) - Source(PadColumn, PadRow), heightM / unitM, 1e-4);
    });

    [GeneratedRegex(@"(?:pad_pixel = \[(?<column>\d+), (?<row>\d+)\])?: (?<command>gdal.*)$")]
    private static partial Regex Advice();

    private HeightMap Read(string name, int column = PadColumn, int row = PadRow, string? band = null) =>
        GeoTiff.Read(new(scratch.PathOf(name), column, row, new("mission.toml"), band));

    private async Task<HeightMap> Mended(string making, string why, (int Column, int Row)? pad = null, string? band = null)
    {
        await Sh(making);
        foreach (var path in Directory.GetFiles(scratch.Root, "map.*"))
        {
            File.Move(path, scratch.PathOf(Awkward[..^4] + Path.GetFileName(path)[3..]));
        }

        var message = Assert.Throws<InputException>(() => Read(Awkward, band: band)).Message;
        Assert.Contains(why, message);
        var advice = Advice().Match(message).Groups;
        await Sh(advice["command"].Value);
        var (column, row) = advice["row"].Success
            ? (int.Parse(advice["column"].Value, null), int.Parse(advice["row"].Value, null))
            : pad ?? (PadColumn, PadRow);
        return Read(message.Contains("the copy", StringComparison.Ordinal) ? Awkward[..^4] + "-mended.tif" : Awkward, column, row);
    }

    private async Task Sh(string command) => (await (new Tool("sh", "-c") { WorkingFolder = scratch.Root }).Run(command)).Expect();
}

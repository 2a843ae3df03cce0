using System.Text;
using LunaFsw.Plant.Ground.Maps;
using LunaFsw.Tests.Cases;

namespace LunaFsw.Tests.Plant.Maps;

public sealed class GeoTiffTests
{
    private static readonly TiffFile Sample = new(21, 19, (column, row) => -3000 + column * 0.25 + row * row * 0.125);

    private static readonly TiffFile[] Packings =
    [
        .. from bits in (int[])[32, 64]
           from compression in (int[])[TiffFile.Plain, TiffFile.Lzw, TiffFile.Deflate]
           from tiled in (bool[])[false, true]
           from big in (bool[])[false, true]
           from predicted in (bool[])[false, true]
           where !predicted || compression != TiffFile.Plain
           select Sample with { Bits = bits, Compression = compression, IsTiled = tiled, IsBigEndian = big, IsPredicted = predicted },
    ];

    [Fact]
    public void Every_packing_gives_the_heights_over_the_pad_with_north_up() => Assert.All(Packings, file =>
    {
        var map = Read(file);
        Assert.All(Enumerable.Range(0, 21 * 19).Select(pixel => (Column: pixel % 21, Row: pixel / 21)), at => Assert.Equal(
            Sample.HeightM(at.Column, at.Row) - Sample.HeightM(3, 4), map.HeightM(new(2 * (at.Column - 3), 2 * (4 - at.Row), 0), out _)));
    });

    [Fact]
    public void A_matrix_gives_the_pixel_size() => Assert.Equal((3, 5), Read(WithMatrix(3, 0, -5)).Pixel);

    [Theory]
    [InlineData(32, -9999.9, "-9999.9\0")]
    [InlineData(64, 0, "0\0")]
    [InlineData(32, double.NaN, "nan\0")]
    [InlineData(32, -3.4028226550889045e38, "")]
    public void No_data_takes_the_nearest_height_and_cannot_hold_the_pad(int bits, double value, string tag)
    {
        var file = With(42113, tag.ToCharArray()) with { Bits = bits, HeightM = (x, _) => x is > 5 and < 12 ? value : 9 + x };
        var map = Read(file);

        Assert.Equal((2, 9), (map.HeightM(new(10, 0, 0), out _), map.HeightM(new(12, 0, 0), out _)));
        AssertRefused("no-data", file.ToBytes(), padColumn: 7);
    }

    [Theory]
    [InlineData("scale", "0.5", null, 0.5)]
    [InlineData("scale", " -2,5E-1 ", null, -0.25)]
    [InlineData("offset", "1737400", null, 1)]
    [InlineData("unittype", "Kilometers", null, 1000)]
    [InlineData("unittype", "US survey foot", null, 1200.0 / 3937)]
    [InlineData("scale", "0.5", "<Scale>3</Scale><UnitType>cm</UnitType>", 0.03)]
    [InlineData("scale", "0.5", "<Metadata><MDI key='STATISTICS_MEAN'>4</MDI></Metadata>", 0.5)]
    public void Scale_and_unit_come_from_the_file_or_from_beside_it(string role, string text, string? beside, double stepM)
    {
        var aux = $"\uFEFF<PAMDataset>\r\n<PAMRasterBand band='1'>{beside}</PAMRasterBand></PAMDataset>";
        using var auxXml = beside is null ? null : new MemoryStream(Encoding.UTF8.GetBytes(aux));

        var map = GeoTiff.Read(new MemoryStream(WithNote(role, text).ToBytes()), 3, 4, auxXml: auxXml);

        Assert.Equal(1, map.HeightM(new(8, 0, 0), out _) / stepM, 1e-6);
    }

    [Theory]
    [InlineData("a b's.img", "'a b'\\''s.img' 'a b'\\''s-mended.tif'")]
    [InlineData("-o.tif", "./-o.tif ./-o-mended.tif")]
    [InlineData("HDF5:x", "'./HDF5:x' './HDF5:x-mended.tif'")]
    public void The_advised_command_quotes_the_name(string path, string words) =>
        Assert.EndsWith($": gdal_translate {words}", GdalCommand.Translate().For(path), StringComparison.Ordinal);

    [Fact]
    public void A_file_that_cannot_be_used_says_why()
    {
        AssertRefused("not a TIFF", []);
        AssertRefused("complex numbers", With(339, TiffFile.Short(6)).ToBytes());
        AssertRefused("3 bands; set site.terrain_band", With(277, TiffFile.Short(3)).ToBytes());
        AssertRefused("LZMA", With(259, TiffFile.Short(34925)).ToBytes());
        AssertRefused("may hold a scale", With(42112, "<GDALMetadata><Item\0".ToCharArray()).ToBytes());
        AssertRefused("\"deg\", not m", WithNote("unittype", "deg").ToBytes());
        AssertRefused("its scale is \"inf\"", WithNote("scale", "inf").ToBytes());
        AssertRefused("rotated", WithMatrix(2, 0.1, -2).ToBytes());
        AssertRefused("mirrored", WithMatrix(2, 0, 2).ToBytes());
        AssertRefused("in degrees", With(34735, (ushort[])[1, 1, 0, 1, 1024, 0, 1, 2]).ToBytes());
        AssertRefused("code 9005", With(34735, (ushort[])[1, 1, 0, 1, 3076, 0, 1, 9005]).ToBytes());
        AssertRefused("no pixel size", With(33550, Array.Empty<double>()).ToBytes());
        AssertRefused("outside the map, which ends at [20, 18]", Sample.ToBytes(), padColumn: 21);
        AssertRefused("over the limit of 67108864", With(256, (int[])[4_000_000]).ToBytes());
        AssertRefused("damaged", With(257, (int[])[700]).ToBytes());
        Assert.All(Packings, file => AssertRefused("cut short", file.ToBytes()[..^9]));
    }

    [Fact]
    public void A_damaged_file_is_read_or_refused()
    {
        var random = new Random(8);
        var refusals = 0;
        var published = Directory.GetFiles(new Case("height-map-formats").PathOf(""), "*.tif").Order().Select(File.ReadAllBytes);
        foreach (var whole in Packings.Select(file => file.ToBytes()).Concat(published))
        {
            for (var round = 0; round < 25; round++)
            {
                byte[] bytes = [.. whole];
                bytes[random.Next(round % 4 == 0 ? bytes.Length : 280)] = (byte)random.Next(256);
                try
                {
                    Assert.True(double.IsFinite(GeoTiff.Read(new MemoryStream(bytes), 3, 4).HeightM(new(9, -9, 0), out _)));
                }
                catch (UnusableMapException)
                {
                    refusals++;
                }
            }
        }

        Assert.InRange(refusals, 100, 900);
    }

    private static TiffFile With(int tag, Array value) => Sample with { Tags = new() { [tag] = value } };

    private static TiffFile WithNote(string role, string text) =>
        With(42112, $"<GDALMetadata><Item name='X' sample='0' role='{role}'>{text}</Item></GDALMetadata>\0".ToCharArray());

    private static TiffFile WithMatrix(double east, double turn, double north) => Sample with
    {
        Tags = new() { [33550] = Array.Empty<double>(), [34264] = new[] { east, turn, 0, 7, turn, north, 0, 8, 0, 0, 0, 0, 0, 0, 0, 1 } },
    };

    private static HeightMap Read(TiffFile file) => GeoTiff.Read(new MemoryStream(file.ToBytes()), 3, 4);

    private static void AssertRefused(string why, byte[] file, int padColumn = 3) =>
        Assert.Contains(why, Assert.Throws<UnusableMapException>(() => GeoTiff.Read(new MemoryStream(file), padColumn, 4)).Message);
}

using LunaFsw.Plant.Ground.Maps;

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

    [Fact]
    public void A_file_that_cannot_be_used_says_why()
    {
        AssertRefused("not a TIFF", []);
        AssertRefused("16-bit integers", (Sample with
        {
            Tags = new() { [339] = TiffFile.Short(2), [258] = TiffFile.Short(16) },
        }).ToBytes());
        AssertRefused("3 bands", With(277, TiffFile.Short(3)).ToBytes());
        AssertRefused("rotated", WithMatrix(2, 0.1, -2).ToBytes());
        AssertRefused("mirrored", WithMatrix(2, 0, 2).ToBytes());
        AssertRefused("in degrees", With(34735, (ushort[])[1, 1, 0, 1, 1024, 0, 1, 2]).ToBytes());
        AssertRefused("code 9002", With(34735, (ushort[])[1, 1, 0, 1, 3076, 0, 1, 9002]).ToBytes());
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
        foreach (var whole in Packings.Select(file => file.ToBytes()))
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

    private static TiffFile WithMatrix(double east, double turn, double north) => Sample with
    {
        Tags = new() { [33550] = Array.Empty<double>(), [34264] = new[] { east, turn, 0, 7, turn, north, 0, 8, 0, 0, 0, 0, 0, 0, 0, 1 } },
    };

    private static HeightMap Read(TiffFile file) => GeoTiff.Read(new MemoryStream(file.ToBytes()), 3, 4);

    private static void AssertRefused(string why, byte[] file, int padColumn = 3) =>
        Assert.Contains(why, Assert.Throws<UnusableMapException>(() => GeoTiff.Read(new MemoryStream(file), padColumn, 4)).Message);
}

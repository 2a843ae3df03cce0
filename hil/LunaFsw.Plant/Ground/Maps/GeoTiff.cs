using BitMiracle.LibTiff.Classic;
using LunaFsw.Missions;
using LunaFsw.Missions.Sites;

namespace LunaFsw.Plant.Ground.Maps;

/// <summary>Reads the first image of a GeoTIFF as a height map.</summary>
internal static class GeoTiff
{
    /// <summary>8192 by 8192, which is 256 MiB of heights.</summary>
    public const int MaxPixels = 1 << 26;

    /// <summary>Past any height, and short of ISIS's special pixels, which are the lowest few floats.</summary>
    private const double NoHeightM = 1e30;

    private const string Damaged = "it is cut short or damaged; copy it again";

    // The library has one handler for the process, and its own writes to the terminal.
    static GeoTiff() => Tiff.SetErrorHandler(new Silence());

    /// <exception cref="InputException">The file cannot be used.</exception>
    public static HeightMap Read(TerrainFile file)
    {
        try
        {
            using var stream = File.OpenRead(file.Path);
            return Read(stream, file.PadColumn, file.PadRow);
        }
        catch (Exception cause) when (cause is UnusableMapException or IOException or UnauthorizedAccessException)
        {
            var why = cause switch
            {
                UnusableMapException => cause.Message,
                FileNotFoundException or DirectoryNotFoundException => "no such file; expected a path from the mission's folder",
                _ when Directory.Exists(file.Path) => "this is a folder; expected a GeoTIFF",
                _ => $"the file cannot be read ({cause.Message})",
            };
            throw new InputException(file.NamedAt, $"{file.Path}: {why}");
        }
    }

    /// <exception cref="UnusableMapException">The file cannot be used.</exception>
    public static HeightMap Read(Stream stream, int padColumn, int padRow)
    {
        Span<byte> magic = stackalloc byte[4];
        Require(stream.CanSeek, "it is a pipe; expected a file");
        stream.ReadAtLeast(magic, magic.Length, throwOnEndOfStream: false);
        Require(magic is [0x49, 0x49, 42 or 43, 0] or [0x4D, 0x4D, 0, 42 or 43], "it is not a TIFF; convert it with gdal_translate");

        var (heightsM, columns, pixel) = Decode(stream, magic, padColumn, padRow);
        NoData.Fill(heightsM, columns);
        return new(heightsM, columns, pixel, padColumn, padRow);
    }

    private static (float[] HeightsM, int Columns, (double, double) Pixel) Decode(
        Stream stream, ReadOnlySpan<byte> magic, int padColumn, int padRow)
    {
        try
        {
            var (length, header) = (stream.Length, TiffHeader.Read(stream, magic[0] == 'M', isBigTiff: magic.Contains((byte)43)));
            Require(
                (double)header.Columns * header.Rows <= MaxPixels,
                $"it has {header.Columns} by {header.Rows} pixels, over the limit of {MaxPixels}; crop it with gdal_translate -srcwin");
            Require(header.Columns * header.Rows > 0 && header.LongestList <= (ulong)length, Damaged);
            stream.Position = 0;
            using var tiff = Tiff.ClientOpen("terrain", "r", stream, new TiffStream()) ?? throw new UnusableMapException(Damaged);
            long columns = (uint)Field(tiff, TiffTag.IMAGEWIDTH), rows = (uint)Field(tiff, TiffTag.IMAGELENGTH);
            Require(((ulong)columns, (ulong)rows) == (header.Columns, header.Rows), Damaged);
            RequireFloats(tiff);
            var pixel = GeoTags.PixelSize(tiff);
            var pad = $"pad_pixel [{padColumn}, {padRow}]";
            Require(padColumn < columns && padRow < rows, $"{pad} is outside the map, which ends at [{columns - 1}, {rows - 1}]");

            var blocks = new Blocks(tiff, (int)columns, (int)rows, length, (int)header.Blocks);
            var padM = blocks.HeightM(padColumn, padRow);
            Require(!double.IsNaN(padM), $"{pad} is a no-data pixel; choose one that has a height");
            return (blocks.ReadAll(padM), (int)columns, pixel);
        }
        catch (Exception cause) when (cause is not UnusableMapException)
        {
            // The library meets a damaged file with whichever exception it happens to run into.
            throw new UnusableMapException(Damaged);
        }
    }

    private static void RequireFloats(Tiff tiff)
    {
        var (bands, bits) = (Field(tiff, TiffTag.SAMPLESPERPIXEL), Field(tiff, TiffTag.BITSPERSAMPLE));
        var (format, compression) = ((SampleFormat)Field(tiff, TiffTag.SAMPLEFORMAT), (Compression)Field(tiff, TiffTag.COMPRESSION));
        var kind = format is SampleFormat.INT or SampleFormat.UINT ? "integers" : "values";
        Require(bands == 1, $"it has {bands} bands; expected one, of heights");
        Require(format == SampleFormat.IEEEFP && bits is 32 or 64, $"it holds {bits}-bit {kind}; expected float32 or float64");
        Require(
            compression is Compression.NONE or Compression.LZW or Compression.DEFLATE or Compression.ADOBE_DEFLATE or Compression.PACKBITS,
            $"its compression is {compression}; expected none, LZW, Deflate or PackBits");
        Require(
            bits == 32 || compression == Compression.NONE || tiff.GetField(TiffTag.PREDICTOR)?[0].ToInt() != (int)Predictor.HORIZONTAL,
            "it holds float64 with predictor 2; save it with predictor 1 or 3");
    }

    private static int Field(Tiff tiff, TiffTag tag) => tiff.GetFieldDefaulted(tag)[0].ToInt();

    private static void Require(bool holds, string why)
    {
        if (!holds)
        {
            throw new UnusableMapException(why);
        }
    }

    /// <summary>The strips or tiles, one decoded at a time.</summary>
    private sealed class Blocks
    {
        private readonly Tiff _tiff;
        private readonly int _columns, _rows, _width, _height, _sampleBytes;
        private readonly long[] _sizes;
        private readonly double _noData;
        private readonly byte[] _block;
        private bool _isEmpty;

        public Blocks(Tiff tiff, int columns, int rows, long fileBytes, int listed)
        {
            (_tiff, _columns, _rows, _sampleBytes) = (tiff, columns, rows, Field(tiff, TiffTag.BITSPERSAMPLE) / 8);
            (_width, _height) = tiff.IsTiled()
                ? (Field(tiff, TiffTag.TILEWIDTH), Field(tiff, TiffTag.TILELENGTH))
                : (columns, (int)Math.Min((uint)Field(tiff, TiffTag.ROWSPERSTRIP), rows));
            Require(_width > 0 && _height > 0 && (long)_width * _height <= MaxPixels, Damaged);
            _sizes = tiff.GetField(TiffTag.STRIPBYTECOUNTS)[0].TolongArray();

            // The library pads a list that is too short with zeros, which would pass for blocks left out on purpose.
            Require(_sizes.Skip(listed).All(size => size > 0), Damaged);
            var starts = tiff.GetField(TiffTag.STRIPOFFSETS)[0].TolongArray();
            Require(starts.Zip(_sizes).All(block => block is ( >= 0, >= 0) && block.Second <= fileBytes - block.First), Damaged);
            _noData = _sampleBytes == sizeof(float) ? (float)GeoTags.NoDataValue(tiff) : GeoTags.NoDataValue(tiff);
            _block = new byte[_width * _height * _sampleBytes];
        }

        public double HeightM(int column, int row)
        {
            Load(column, row);
            return Sample(column % _width, row % _height);
        }

        /// <summary>The datum is taken off in double precision, so that floats keep the relief's fine detail.</summary>
        public float[] ReadAll(double datumM)
        {
            var heightsM = new float[_columns * _rows];
            for (var top = 0; top < _rows; top += _height)
            {
                for (var left = 0; left < _columns; left += _width)
                {
                    Load(left, top);
                    for (var y = 0; y < Math.Min(_height, _rows - top); y++)
                    {
                        for (var x = 0; x < Math.Min(_width, _columns - left); x++)
                        {
                            heightsM[(top + y) * _columns + left + x] = (float)(Sample(x, y) - datumM);
                        }
                    }
                }
            }

            return heightsM;
        }

        private void Load(int column, int row)
        {
            var index = row / _height * ((_columns - 1) / _width + 1) + column / _width;
            var bytes = _tiff.IsTiled() ? _block.Length : Math.Min(_height, _rows - row / _height * _height) * _width * _sampleBytes;

            // GDAL may leave out a block that holds no data.
            _isEmpty = _sizes[index] == 0;
            var read = _isEmpty ? bytes
                : _tiff.IsTiled() ? _tiff.ReadEncodedTile(index, _block, 0, bytes)
                : _tiff.ReadEncodedStrip(index, _block, 0, bytes);
            Require(read == bytes, Damaged);
        }

        private double Sample(int x, int y)
        {
            var at = (y * _width + x) * _sampleBytes;
            var value = _sampleBytes == sizeof(float) ? BitConverter.ToSingle(_block, at) : BitConverter.ToDouble(_block, at);
            return !_isEmpty && value != _noData && Math.Abs(value) < NoHeightM ? value : double.NaN;
        }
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

using BitMiracle.LibTiff.Classic;
using static LunaFsw.Plant.Ground.Maps.UnusableMapException;

namespace LunaFsw.Plant.Ground.Maps;

/// <summary>The samples of one band, from strips or tiles that are decoded one at a time.</summary>
internal sealed class TiffBand : IDisposable
{
    private const Compression Zstd = (Compression)50000;

    /// <summary>Twice the largest map in float64. A small file that claims more would take minutes to unpack.</summary>
    private const double MostUnpackedBytes = 1 << 30;

    /// <summary>Past any height, and short of ISIS's special pixels, which are the lowest few floats.</summary>
    private const double NoHeight = 1e30;

    private readonly Tiff _tiff;
    private readonly Stream _file;
    private readonly SampleType _type;
    private readonly Predictor _predictor;
    private readonly int _columns, _rows, _width, _height, _rowBytes, _stride, _firstSample, _firstBlock;
    private readonly long[] _starts, _sizes;
    private readonly double? _noData;
    private readonly byte[] _block, _scratch;
    private readonly ZstdSharp.Decompressor? _zstd;
    private int _loaded = -1;

    /// <param name="band">From 0.</param>
    public TiffBand(Tiff tiff, Stream file, TiffHeader header, int band, double? noData)
    {
        (_tiff, _file, _columns, _rows) = (tiff, file, (int)header.Columns, (int)header.Rows);
        _type = SampleType.Of((SampleFormat)tiff.Field(TiffTag.SAMPLEFORMAT), tiff.Field(TiffTag.BITSPERSAMPLE));
        _predictor = TakeOverPredictor(header);
        (_width, _height) = tiff.IsTiled()
            ? (tiff.Field(TiffTag.TILEWIDTH), tiff.Field(TiffTag.TILELENGTH))
            : (_columns, (int)Math.Min((uint)tiff.Field(TiffTag.ROWSPERSTRIP), _rows));
        Require(_width > 0 && _height > 0 && (long)_width * _height <= GeoTiff.MaxPixels);
        var blocks = ((_columns - 1) / _width + 1) * ((_rows - 1) / _height + 1);
        (_stride, _firstSample, _firstBlock) = tiff.Field(TiffTag.PLANARCONFIG) == (int)PlanarConfig.SEPARATE
            ? (1, 0, checked(band * blocks))
            : (tiff.Field(TiffTag.SAMPLESPERPIXEL), band, 0);
        var rowBytes = ((long)_width * _stride * _type.Bits + 7) / 8;
        Require(
            (double)rowBytes * _height * blocks <= MostUnpackedBytes,
            "its bands together unpack to over 1 GiB",
            GdalCommand.Translate($"-b {band + 1} -co COMPRESS=DEFLATE", "leave terrain_band out"));
        (_starts, _sizes) = (tiff.GetField(TiffTag.STRIPOFFSETS)[0].TolongArray(), tiff.GetField(TiffTag.STRIPBYTECOUNTS)[0].TolongArray());

        // The library pads a list that is too short with zeros, which would pass for blocks left out on purpose.
        var fileBytes = file.Length;
        Require(_sizes.Skip((int)header.Blocks).All(size => size > 0));
        Require(_starts.Zip(_sizes).All(block => block is ( >= 0, >= 0) && block.Second <= fileBytes - block.First));
        (_rowBytes, _noData) = ((int)rowBytes, noData is { } value ? _type.Stored(value) : null);
        (_block, _scratch) = (new byte[_rowBytes * _height], new byte[_predictor == Predictor.FLOATINGPOINT ? _rowBytes : 0]);
        _zstd = tiff.Field(TiffTag.COMPRESSION) == (int)Zstd ? new() : null;
    }

    public void Dispose() => _zstd?.Dispose();

    /// <returns>As it is stored; NaN for no data.</returns>
    public double At(int column, int row)
    {
        Load(column, row);
        return Sample(column % _width, row % _height);
    }

    /// <summary>The datum is taken off in double precision, so that floats keep the relief's fine detail.</summary>
    public float[] HeightsM(double datum, double stepM)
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
                        var heightM = (Sample(x, y) - datum) * stepM;
                        heightsM[(top + y) * _columns + left + x] = Math.Abs(heightM) < 2 * NoHeight ? (float)heightM : float.NaN;
                    }
                }
            }
        }

        return heightsM;
    }

    /// <summary>Refuses a packing that cannot be read, and leaves the library only the decompression.</summary>
    private Predictor TakeOverPredictor(TiffHeader header)
    {
        var compression = (Compression)_tiff.Field(TiffTag.COMPRESSION);
        var repack = GdalCommand.Translate("-co COMPRESS=DEFLATE");
        Require(
            _tiff.GetField(TiffTag.PHOTOMETRIC)?[0].ToInt() != (int)Photometric.YCBCR, "it is stored as a colour picture", repack);
        if (compression is Compression.NONE or Compression.PACKBITS)
        {
            return Predictor.NONE;
        }

        var name = (int)compression switch { 34887 => "LERC", 34925 => "LZMA", 50001 => "WEBP", 50002 or 52546 => "JXL", _ => null };
        Require(
            compression is Compression.LZW or Compression.DEFLATE or Compression.ADOBE_DEFLATE or Zstd,
            $"its compression is {name ?? $"{compression}"}, not none, LZW, Deflate, PackBits or zstd",
            repack);
        Require(header.Predictor <= 1 || (header.Predictor <= 3 && _type.IsWholeWord), $"its predictor is {header.Predictor}", repack);
        Require(compression == Zstd || _tiff.SetField(TiffTag.PREDICTOR, Predictor.NONE));
        return (Predictor)header.Predictor;
    }

    private void Load(int column, int row)
    {
        var index = _firstBlock + row / _height * ((_columns - 1) / _width + 1) + column / _width;
        var block = _block.AsSpan(0, _rowBytes * (_tiff.IsTiled() ? _height : Math.Min(_height, _rows - row / _height * _height)));
        if (index == _loaded || _sizes[_loaded = index] == 0)
        {
            return;
        }

        Require(Unpack(index, block.Length) >= block.Length);

        // The library has put words in this machine's order, and zstd has not. Predictor 3 wants the bytes as they were.
        var wordBytes = _type.Bits / 8;
        var mustSwap = _tiff.IsByteSwapped() && _type.Bits is 16 or 24 or 32 or 64
            && _zstd is null == (_predictor == Predictor.FLOATINGPOINT);
        for (var at = 0; mustSwap && at < block.Length; at += wordBytes)
        {
            block.Slice(at, wordBytes).Reverse();
        }

        for (var at = 0; at < block.Length; at += _rowBytes)
        {
            if (_predictor == Predictor.HORIZONTAL)
            {
                TiffPredictors.SumWords(block.Slice(at, _rowBytes), wordBytes, _stride);
            }
            else if (_predictor == Predictor.FLOATINGPOINT)
            {
                TiffPredictors.SumPlanes(block.Slice(at, _rowBytes), wordBytes, _stride, _scratch);
            }
        }
    }

    private int Unpack(int index, int bytes)
    {
        // No packing doubles a block. Blocks that all claim the whole of a large file would take long to read.
        Require(_sizes[index] <= 2L * _block.Length + ushort.MaxValue);
        if (_zstd is null)
        {
            return _tiff.IsTiled() ? _tiff.ReadEncodedTile(index, _block, 0, bytes) : _tiff.ReadEncodedStrip(index, _block, 0, bytes);
        }

        var packed = new byte[_sizes[index]];
        _file.Position = _starts[index];
        _file.ReadExactly(packed);
        return _zstd.Unwrap(packed, _block.AsSpan());
    }

    private double Sample(int x, int y)
    {
        // GDAL may leave out a block that holds only the no-data value or, if there is none, only zeros.
        var value = _sizes[_loaded] == 0 ? _noData ?? 0 : _type.At(_block.AsSpan(y * _rowBytes, _rowBytes), x * _stride + _firstSample);
        return value != _noData && Math.Abs(value) < NoHeight ? value : double.NaN;
    }
}

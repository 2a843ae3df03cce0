using System.IO.Compression;
using System.Text;

namespace LunaFsw.Tests.Plant.Maps;

/// <summary>Writes a GeoTIFF byte by byte, so that the reader's library is not checked against itself.</summary>
internal sealed record TiffFile(int Columns, int Rows, Func<int, int, double> HeightM)
{
    public const int Plain = 1, Lzw = 5, Deflate = 8;

    private const int TileSide = 16, StripRows = 7;

    public int Bits { get; init; } = 32;

    public int Compression { get; init; } = Plain;

    public bool IsTiled { get; init; }

    public bool IsBigEndian { get; init; }

    public bool IsPredicted { get; init; }

    /// <summary>Added to the usual tags, or in their place. An empty array leaves the tag out.</summary>
    public Dictionary<int, Array> Tags { get; init; } = [];

    public byte[] ToBytes()
    {
        var (width, height) = IsTiled ? (TileSide, TileSide) : (Columns, StripRows);
        List<byte> data = [];
        List<int> starts = [], sizes = [];
        for (var top = 0; top < Rows; top += height)
        {
            for (var left = 0; left < Columns; left += width)
            {
                var rows = Enumerable.Range(top, IsTiled ? height : Math.Min(height, Rows - top));
                var block = Pack([.. rows.SelectMany(row => Row(left, width, row))]);
                starts.Add(data.Count);
                sizes.Add(block.Length);
                data.AddRange(block);
            }
        }

        byte[] Header(int dataAt) => Directory([.. starts.Select(start => start + dataAt)], [.. sizes]);
        return [.. Header(Header(0).Length), .. data];
    }

    private byte[] Directory(int[] starts, int[] sizes)
    {
        SortedDictionary<int, Array> tags = new()
        {
            [256] = new[] { Columns },
            [257] = new[] { Rows },
            [258] = Short(Bits),
            [259] = Short(Compression),
            [262] = Short(1),
            [277] = Short(1),
            [317] = IsPredicted ? Short(3) : [],
            [339] = Short(3),
            [IsTiled ? 324 : 273] = starts,
            [IsTiled ? 325 : 279] = sizes,
            [278] = IsTiled ? [] : Short(StripRows),
            [322] = IsTiled ? Short(TileSide) : [],
            [323] = IsTiled ? Short(TileSide) : [],
            [33550] = (double[])[2, 2, 0],
            [34735] = (ushort[])[1, 1, 0, 2, 1024, 0, 1, 1, 3076, 0, 1, 9001],
        };
        Tags.ToList().ForEach(tag => tags[tag.Key] = tag.Value);
        var kept = tags.Where(tag => tag.Value.Length > 0).ToList();
        List<byte> head = [.. IsBigEndian ? "MM"u8 : "II"u8, .. Of((ushort)42), .. Of(8), .. Of((ushort)kept.Count)], values = [];
        foreach (var (tag, items) in kept)
        {
            var type = items switch { char[] => 2, ushort[] => 3, int[] => 4, _ => 12 };
            byte[] bytes = [.. items.Cast<object>().SelectMany(Of)];
            head.AddRange([.. Of((ushort)tag), .. Of((ushort)type), .. Of(items.Length)]);
            head.AddRange(bytes.Length <= 4 ? [.. bytes, .. new byte[4 - bytes.Length]] : Of(14 + 12 * kept.Count + values.Count));
            values.AddRange(bytes.Length <= 4 ? [] : bytes);
        }

        return [.. head, 0, 0, 0, 0, .. values];
    }

    public static ushort[] Short(int value) => [(ushort)value];

    private byte[] Of(object value) => Of(value, IsBigEndian);

    private static byte[] Of(object value, bool isBigEndian)
    {
        var bytes = value switch
        {
            ushort number => BitConverter.GetBytes(number),
            int number => BitConverter.GetBytes(number),
            float number => BitConverter.GetBytes(number),
            double number => BitConverter.GetBytes(number),
            _ => Encoding.ASCII.GetBytes($"{value}"),
        };
        return isBigEndian ? [.. Enumerable.Reverse(bytes)] : bytes;
    }

    /// <summary>The predictor sorts a row's bytes by significance, whatever the byte order, and stores their differences.</summary>
    private IEnumerable<byte> Row(int left, int width, int row)
    {
        var samples = Enumerable.Range(left, width).Select(column => HeightM(column, row))
            .Select(value => Of(Bits == 32 ? (object)(float)value : value, IsBigEndian || IsPredicted)).ToList();
        byte[] planes = [.. Enumerable.Range(0, Bits / 8).SelectMany(plane => samples.Select(sample => sample[plane]))];
        return IsPredicted ? planes.Select((next, i) => (byte)(next - (i > 0 ? planes[i - 1] : 0))) : samples.SelectMany(bytes => bytes);
    }

    private byte[] Pack(byte[] block)
    {
        if (Compression == Lzw)
        {
            // Literals alone, with the table cleared before the codes outgrow nine bits.
            var codes = block.Chunk(200).SelectMany(run => run.Select(literal => (int)literal).Prepend(256)).Append(257);
            var bits = codes.SelectMany(code => Enumerable.Range(0, 9).Select(bit => (code >> (8 - bit)) & 1));
            return [.. bits.Chunk(8).Select(eight => (byte)eight.Select((bit, i) => bit << (7 - i)).Sum())];
        }

        using var packed = new MemoryStream();
        using (var zlib = new ZLibStream(packed, CompressionLevel.Fastest))
        {
            zlib.Write(block);
        }

        return Compression == Deflate ? packed.ToArray() : block;
    }
}

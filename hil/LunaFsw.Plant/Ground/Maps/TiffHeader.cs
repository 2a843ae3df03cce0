namespace LunaFsw.Plant.Ground.Maps;

/// <summary>The sizes in a TIFF's first directory, read ahead of the library, which sets memory aside for whatever they claim.</summary>
/// <param name="Blocks">How many strips or tiles are listed.</param>
/// <param name="LongestList">The most values that any tag claims.</param>
/// <param name="Predictor">0 if none is named.</param>
internal readonly record struct TiffHeader(ulong Columns, ulong Rows, ulong Blocks, ulong LongestList, ulong Predictor)
{
    private const int ImageWidth = 256, ImageLength = 257, StripByteCounts = 279, PredictorTag = 317, TileByteCounts = 325;
    private const int ShortType = 3, Long8Type = 16;

    public static TiffHeader Read(Stream stream, bool isBigEndian, bool isBigTiff)
    {
        var word = isBigTiff ? 8 : 4;
        var directory = (long)At(word, word);
        var (entries, entry) = (At(directory, isBigTiff ? 8 : 2), directory + (isBigTiff ? 8 : 2));
        TiffHeader header = default;
        for (var i = 0UL; i < Math.Min(entries, ushort.MaxValue); i++, entry += 4 + 2 * word)
        {
            var (tag, type, count) = (At(entry, 2), At(entry + 2, 2), At(entry + 4, word));
            var value = At(entry + 4 + word, type == ShortType ? 2 : type == Long8Type ? word : 4);
            header = new(
                tag == ImageWidth ? Math.Max(value, header.Columns) : header.Columns,
                tag == ImageLength ? Math.Max(value, header.Rows) : header.Rows,
                tag is StripByteCounts or TileByteCounts ? count : header.Blocks,
                Math.Max(count, header.LongestList),
                tag == PredictorTag ? value : header.Predictor);
        }

        return header;

        ulong At(long position, int size)
        {
            var bytes = new byte[size];
            stream.Position = position;
            stream.ReadExactly(bytes);
            return (isBigEndian ? bytes : Enumerable.Reverse(bytes)).Aggregate(0UL, (sum, next) => (sum << 8) | next);
        }
    }
}

using LunaFsw.Maths;
using LunaFsw.Plant.Ground.Maps;

namespace LunaFsw.Campaigns.Generation;

/// <summary>Ground sampled as a height map is: row by row from the north-west, with a pixel on the pad.</summary>
internal sealed record HeightGrid(float[] HeightsM, int Columns, int PadColumn, int PadRow)
{
    /// <summary>That of the lunar maps made from LRO's narrow-angle camera.</summary>
    private const double PixelM = 2;

    /// <summary>Past any drift or overshoot.</summary>
    private const double MarginM = 60;

    private const ushort Short = 3, Long = 4, Double = 12;

    public static HeightGrid Round(Vec3[] pointsM, Func<Vec3, double> upM)
    {
        int padColumn = Pixels(pointM => -pointM.X), padRow = Pixels(pointM => pointM.Y);
        int columns = padColumn + 1 + Pixels(pointM => pointM.X), rows = padRow + 1 + Pixels(pointM => -pointM.Y);
        var heightsM = Enumerable.Range(0, columns * rows)
            .Select(at => (float)upM(new Vec3(at % columns - padColumn, padRow - at / columns, 0) * PixelM));
        return new([.. heightsM], columns, padColumn, padRow);

        int Pixels(Func<Vec3, double> outwardM) => (int)((Math.Max(0, pointsM.Max(outwardM)) + MarginM) / PixelM);
    }

    public HeightMap ToMap() => new(HeightsM, Columns, (PixelM, PixelM), PadColumn, PadRow);

    /// <summary>One uncompressed strip of 32-bit floats, after the header, the pixel's size and the directory.</summary>
    public byte[] ToGeoTiff()
    {
        const int ScaleAt = 8, DirectoryAt = ScaleAt + 3 * sizeof(double), Entries = 11, DataAt = DirectoryAt + 2 + 12 * Entries + 4;
        var rows = HeightsM.Length / Columns;
        (ushort Tag, ushort Type, int Count, int Value)[] directory =
        [
            (256, Long, 1, Columns), // ImageWidth
            (257, Long, 1, rows), // ImageLength
            (258, Short, 1, 32), // BitsPerSample
            (259, Short, 1, 1), // Compression: none
            (262, Short, 1, 1), // PhotometricInterpretation: black is zero
            (273, Long, 1, DataAt), // StripOffsets
            (277, Short, 1, 1), // SamplesPerPixel
            (278, Long, 1, rows), // RowsPerStrip
            (279, Long, 1, HeightsM.Length * sizeof(float)), // StripByteCounts
            (339, Short, 1, 3), // SampleFormat: floating point
            (33550, Double, 3, ScaleAt), // ModelPixelScale
        ];
        using var bytes = new MemoryStream();
        using var file = new BinaryWriter(bytes);
        file.Write("II*\0"u8);
        file.Write(DirectoryAt);
        Array.ForEach([PixelM, PixelM, 0], file.Write);
        file.Write((ushort)Entries);
        foreach (var (tag, type, count, value) in directory)
        {
            Array.ForEach([tag, type], file.Write);
            Array.ForEach([count, value], file.Write);
        }

        file.Write(0);
        Array.ForEach(HeightsM, file.Write);
        return bytes.ToArray();
    }
}

using BitMiracle.LibTiff.Classic;

namespace LunaFsw.Plant.Ground.Maps;

/// <summary>How one value is stored.</summary>
internal readonly record struct SampleType(SampleFormat Format, int Bits)
{
    public bool IsWholeWord => Bits is 8 or 16 or 32 or 64;

    /// <exception cref="UnusableMapException">It is no real number of a known kind.</exception>
    public static SampleType Of(SampleFormat format, int bits)
    {
        var type = new SampleType(format == SampleFormat.VOID ? SampleFormat.UINT : format, bits);
        UnusableMapException.Require(
            type is (SampleFormat.IEEEFP, 16 or 32 or 64) or (SampleFormat.INT or SampleFormat.UINT, (>= 1 and <= 32) or 64),
            $"it holds {bits}-bit {(format is SampleFormat.COMPLEXINT or SampleFormat.COMPLEXIEEEFP ? "complex numbers" : "values")}",
            GdalCommand.Translate("-ot Float32 -co NBITS=32"));
        return type;
    }

    /// <summary>The nearest value that can be stored, which is what a no-data pixel holds.</summary>
    public double Stored(double value) => Format != SampleFormat.IEEEFP ? value : Bits switch
    {
        16 => (double)(Half)value,
        32 => (float)value,
        _ => value,
    };

    /// <param name="row">In this machine's byte order.</param>
    public double At(ReadOnlySpan<byte> row, int index) => (Format, Bits) switch
    {
        (SampleFormat.IEEEFP, 16) => (double)BitConverter.ToHalf(row[(2 * index)..]),
        (SampleFormat.IEEEFP, 32) => BitConverter.ToSingle(row[(4 * index)..]),
        (SampleFormat.IEEEFP, _) => BitConverter.ToDouble(row[(8 * index)..]),
        (SampleFormat.INT, _) => (long)(WordAt(row, index) << (64 - Bits)) >> (64 - Bits),
        _ => WordAt(row, index),
    };

    private ulong WordAt(ReadOnlySpan<byte> row, int index) => Bits switch
    {
        8 => row[index],
        16 => BitConverter.ToUInt16(row[(2 * index)..]),
        32 => BitConverter.ToUInt32(row[(4 * index)..]),
        64 => BitConverter.ToUInt64(row[(8 * index)..]),
        _ => PackedAt(row, (long)index * Bits),
    };

    /// <summary>Other widths run on from byte to byte, highest bit first.</summary>
    private ulong PackedAt(ReadOnlySpan<byte> row, long firstBit)
    {
        var (end, word) = ((int)((firstBit + Bits + 7) / 8), 0UL);
        foreach (var next in row[(int)(firstBit / 8)..end])
        {
            word = (word << 8) | next;
        }

        return (word >> (int)(8L * end - firstBit - Bits)) & ((1UL << Bits) - 1);
    }
}

using System.Numerics;
using System.Runtime.InteropServices;

namespace LunaFsw.Plant.Ground.Maps;

/// <summary>Undoes TIFF's predictors on one row. The library has them only inside its own codecs, and not for 64-bit words.</summary>
internal static class TiffPredictors
{
    /// <summary>Predictor 2: each word is stored less the one a pixel before.</summary>
    /// <param name="row">In this machine's byte order.</param>
    /// <param name="stride">The samples in a pixel.</param>
    public static void SumWords(Span<byte> row, int wordBytes, int stride)
    {
        switch (wordBytes)
        {
            case 1: Sum<byte>(row, stride); break;
            case 2: Sum<ushort>(row, stride); break;
            case 4: Sum<uint>(row, stride); break;
            default: Sum<ulong>(row, stride); break;
        }
    }

    /// <summary>Predictor 3: the row's bytes are sorted by significance, highest first, and then stored as differences.</summary>
    /// <param name="row">As in the file. It is left in this machine's byte order.</param>
    public static void SumPlanes(Span<byte> row, int wordBytes, int stride, Span<byte> scratch)
    {
        Sum<byte>(row, stride);
        row.CopyTo(scratch);
        var words = row.Length / wordBytes;
        for (var plane = 0; plane < wordBytes; plane++)
        {
            var place = BitConverter.IsLittleEndian ? wordBytes - 1 - plane : plane;
            for (var word = 0; word < words; word++)
            {
                row[word * wordBytes + place] = scratch[plane * words + word];
            }
        }
    }

    private static void Sum<T>(Span<byte> row, int stride)
        where T : unmanaged, IBinaryInteger<T>
    {
        var words = MemoryMarshal.Cast<byte, T>(row);
        for (var index = stride; index < words.Length; index++)
        {
            words[index] += words[index - stride];
        }
    }
}

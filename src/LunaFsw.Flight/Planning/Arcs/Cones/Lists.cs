using System.Runtime.CompilerServices;

namespace LunaFsw.Flight.Planning.Arcs.Cones;

/// <summary>Sums in one fixed order. A vectorised library's order depends on the processor, and so would a replay.</summary>
internal static class Lists
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        double sum = 0;
        b = b[..a.Length];
        for (var i = 0; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }

    /// <summary>sum += share · added.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Add(Span<double> sum, ReadOnlySpan<double> added, double share)
    {
        sum = sum[..added.Length];
        for (var i = 0; i < added.Length; i++)
        {
            sum[i] += share * added[i];
        }
    }

    /// <summary>result = share · from.</summary>
    public static void Set(Span<double> result, ReadOnlySpan<double> from, double share)
    {
        for (var i = 0; i < from.Length; i++)
        {
            result[i] = share * from[i];
        }
    }

    public static double Length(ReadOnlySpan<double> a) => Math.Sqrt(Dot(a, a));
}

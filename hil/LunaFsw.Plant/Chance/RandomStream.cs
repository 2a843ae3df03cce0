using System.Numerics;
using System.Runtime.CompilerServices;
using LunaFsw.Maths;

namespace LunaFsw.Plant.Chance;

/// <summary>
/// Random numbers that depend on a seed and a name alone, on any machine. Each use has a stream of its own,
/// so a new draw changes no other. The bits are Blackman and Vigna's xoshiro256++, seeded by SplitMix64.
/// </summary>
internal sealed class RandomStream
{
    private const double CutOffSigmas = 3;

    private readonly double[] _edges = Ziggurat.Edges;
    private ulong _a, _b, _c, _d;

    public RandomStream(ulong seed, string name)
    {
        foreach (var letter in name)
        {
            seed = SplitMix(ref seed) ^ letter;
        }

        (_a, _b, _c, _d) = (SplitMix(ref seed), SplitMix(ref seed), SplitMix(ref seed), SplitMix(ref seed));
    }

    /// <summary>Above 0, up to 1.</summary>
    public double Uniform() => (long)((Bits() >> 11) + 1) * (1.0 / (1L << 53));

    /// <summary>Mean 0, sigma 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Normal()
    {
        var bits = Bits();
        var layer = (int)bits & Ziggurat.Layers - 1;
        var x = ((long)bits >> 11) * (1.0 / (1L << 52)) * _edges[layer];
        return Math.Abs(x) < _edges[layer + 1] ? x : BeyondLayerAbove(layer, x);
    }

    public Vec3 NormalVector() => new(Normal(), Normal(), Normal());

    /// <summary>The same values as so many calls of <see cref="Normal"/>, sooner: the generator's state stays in registers.</summary>
    public void FillNormal(Span<double> values)
    {
        while (FillInsideLayers(values, out var layer) is var filled && filled < values.Length)
        {
            values[filled] = BeyondLayerAbove(layer, values[filled]);
            values = values[(filled + 1)..];
        }
    }

    /// <summary>A normal value, drawn again if it lies past three sigma.</summary>
    public double Truncated(double sigma)
    {
        double x;
        do
        {
            x = Normal();
        }
        while (Math.Abs(x) > CutOffSigmas);
        return sigma == 0 ? 0 : x * sigma;
    }

    public Vec3 TruncatedVector(double sigma) => new(Truncated(sigma), Truncated(sigma), Truncated(sigma));

    /// <summary>Stops at the first point that needs a closer look. A call in this loop would spill the state to memory.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private int FillInsideLayers(Span<double> values, out int lastLayer)
    {
        var (a, b, c, d) = (_a, _b, _c, _d);
        var widths = Ziggurat.Widths.AsSpan(0, Ziggurat.Layers);
        int at, layer = 0;
        for (at = 0; at < values.Length; at++)
        {
            var bits = Bits(ref a, ref b, ref c, ref d);
            layer = (int)bits & Ziggurat.Layers - 1;
            ref readonly var width = ref widths[layer];
            var x = ((long)bits >> 11) * width.PerCount;
            values[at] = x;
            if (Math.Abs(x) >= width.Inner)
            {
                break;
            }
        }

        (_a, _b, _c, _d, lastLayer) = (a, b, c, d, layer);
        return at;
    }

    private static ulong SplitMix(ref ulong state)
    {
        var z = state += 0x9E3779B97F4A7C15;
        z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9;
        z = (z ^ z >> 27) * 0x94D049BB133111EB;
        return z ^ z >> 31;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Bits(ref ulong a, ref ulong b, ref ulong c, ref ulong d)
    {
        ulong result = BitOperations.RotateLeft(a + d, 23) + a, e = c ^ a, f = d ^ b;
        (a, b, c, d) = (a ^ f, b ^ e, e ^ b << 17, BitOperations.RotateLeft(f, 45));
        return result;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong Bits() => Bits(ref _a, ref _b, ref _c, ref _d);

    /// <summary>The rare point that may lie above the curve, or in its tail.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private double BeyondLayerAbove(int layer, double x)
    {
        if (layer > 0)
        {
            double low = Ziggurat.Heights[layer], high = Ziggurat.Heights[layer + 1];
            double y = low + (high - low) * Uniform(), rise = (_edges[layer] * _edges[layer] - x * x) / 2;

            // The curve is low·exp(rise) here, and 1 + r ≤ exp(r) ≤ 1 + r + r² mostly decides without the exponential.
            return y < low * (1 + rise) || (y < low * (1 + rise + rise * rise) && y < Ziggurat.Curve(x)) ? x : Normal();
        }

        double beyond;
        do
        {
            beyond = -Portable.Log(Uniform()) / Ziggurat.TailStart;
        }
        while (beyond * beyond > -2 * Portable.Log(Uniform()));
        return Math.CopySign(Ziggurat.TailStart + beyond, x);
    }
}

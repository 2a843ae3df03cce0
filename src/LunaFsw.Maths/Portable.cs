namespace LunaFsw.Maths;

/// <summary>
/// Elementary functions built from + − × ÷ and the square root alone. The C library's differ in the last bit
/// between processors, and a flight must repeat bit for bit on any of them. Good to a few parts in 1e15.
/// </summary>
internal static class Portable
{
    // ln 2 and π/2 in two parts each, the first short enough that a whole multiple of it is exact.
    private const double Ln2High = 0.693147180369123816490;
    private const double Ln2Low = 1.90821492927058770002e-10;
    private const double HalfPiHigh = 1.57079632673412561417;
    private const double HalfPiLow = 6.07710050650619224932e-11;

    public static double Sin(double x) => SineInQuadrant(x, 0);

    public static double Cos(double x) => SineInQuadrant(x, 1);

    public static double Tan(double x) => Sin(x) / Cos(x);

    public static double Atan2(double y, double x)
    {
        double across = Math.Abs(y), along = Math.Abs(x);
        var angle = across == 0 ? 0 : across <= along ? AtanToOne(across / along) : Math.PI / 2 - AtanToOne(along / across);
        return Math.CopySign(x < 0 ? Math.PI - angle : angle, y);
    }

    public static double Exp(double x)
    {
        x = Math.Clamp(x, -800, 800);
        var doublings = Math.Round(x * (1 / (Ln2High + Ln2Low)));
        var rest = x - doublings * Ln2High - doublings * Ln2Low;
        double sum = 1;
        for (var n = 13; n >= 1; n--)
        {
            sum = 1 + sum * (rest / n);
        }

        return Math.ScaleB(sum, (int)doublings);
    }

    public static double Log(double x)
    {
        if (x is not (> 0 and < double.PositiveInfinity))
        {
            return x == 0 ? double.NegativeInfinity : x > 0 ? x : double.NaN;
        }

        var doublings = Math.ILogB(x * Math.Sqrt(2));
        var rest = Math.ScaleB(x, -doublings);
        var s = (rest - 1) / (rest + 1);
        return doublings * Ln2High + (doublings * Ln2Low + 2 * s * OddSeries(s * s));
    }

    private static double SineInQuadrant(double x, int quadrantsAhead)
    {
        var quadrants = Math.Round(x * (2 / Math.PI));
        var rest = x - quadrants * HalfPiHigh - quadrants * HalfPiLow;
        var quadrant = ((long)quadrants + quadrantsAhead) & 3;
        var isSine = (quadrant & 1) == 0;
        double sum = 1;
        for (var n = isSine ? 17 : 16; n >= 2; n -= 2)
        {
            sum = 1 - sum * (rest * rest / (n * (n - 1)));
        }

        var value = isSine ? rest * sum : sum;
        return quadrant < 2 ? value : -value;
    }

    /// <summary>Halves the angle twice, to below 0.2, where the series is short.</summary>
    private static double AtanToOne(double x)
    {
        x /= 1 + Math.Sqrt(1 + x * x);
        x /= 1 + Math.Sqrt(1 + x * x);
        return 4 * x * OddSeries(-x * x);
    }

    /// <summary>1 + z/3 + z²/5 + …, for |z| up to 0.04.</summary>
    private static double OddSeries(double z) =>
        1 + z * (1.0 / 3 + z * (1.0 / 5 + z * (1.0 / 7 + z * (1.0 / 9 + z * (1.0 / 11
            + z * (1.0 / 13 + z * (1.0 / 15 + z * (1.0 / 17 + z * (1.0 / 19 + z * (1.0 / 21))))))))));
}

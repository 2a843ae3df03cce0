namespace LunaFsw.Reports.Charts;

/// <summary>The stretch of values that an axis shows.</summary>
internal readonly record struct Interval(double Low, double High)
{
    public double Length => High - Low;

    public double Middle => (Low + High) / 2;

    /// <summary>The least that holds every finite value.</summary>
    public static Interval Of(IEnumerable<double> values)
    {
        double[] finite = [.. values.Where(double.IsFinite).DefaultIfEmpty()];
        return new(finite.Min(), finite.Max());
    }

    public Interval AtLeast(double length) => Length >= length ? this : new(Middle - length / 2, Middle + length / 2);

    public Interval Padded(double share) => new(Low - Length * share, High + Length * share);

    /// <summary>Round values, 1, 2 or 5 times a power of ten apart; no more than <paramref name="most"/> steps.</summary>
    public Tick[] Ticks(double most)
    {
        var roughStep = Length / most;
        var decade = Math.Pow(10, Math.Floor(Math.Log10(roughStep)));
        var step = decade * (roughStep / decade) switch { <= 1 => 1, <= 2 => 2, <= 5 => 5, _ => 10 };
        var first = Math.Ceiling(Low / step);
        var count = (int)(Math.Floor(High / step) - first) + 1;
        var values = Enumerable.Range(0, count).Select(i => (first + i) * step);
        return [.. values.Select(value => new Tick(value, $"{value:G6}"))];
    }
}

internal sealed record Tick(double Value, string Label);

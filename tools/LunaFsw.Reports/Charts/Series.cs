namespace LunaFsw.Reports.Charts;

internal sealed record Series(double[] X, double[] Y)
{
    /// <summary>About two pixels each on a chart of full width.</summary>
    public const int Buckets = 500;

    /// <summary>Keeps both ends and each bucket's lowest and highest point, so that no spike is lost.</summary>
    public static Series Decimated(int count, Func<int, double> x, Func<int, double> y)
    {
        var size = (count + Buckets - 1) / Buckets;
        List<int> kept = [0, count - 1];
        for (var first = 0; first < count; first += size)
        {
            var (lowest, low, highest, high) = (first, double.PositiveInfinity, first, double.NegativeInfinity);
            for (var i = first; i < Math.Min(first + size, count); i++)
            {
                var value = y(i);
                (lowest, low) = value < low ? (i, value) : (lowest, low);
                (highest, high) = value > high ? (i, value) : (highest, high);
            }

            kept.AddRange([Math.Min(lowest, highest), Math.Max(lowest, highest)]);
        }

        int[] points = [.. kept.Order().Distinct().Where(i => count > 0 && double.IsFinite(y(i)))];
        return new([.. points.Select(x)], [.. points.Select(y)]);
    }

    public static Series Of(IReadOnlyCollection<(double X, double Y)> points) =>
        new([.. points.Select(point => point.X)], [.. points.Select(point => point.Y)]);
}

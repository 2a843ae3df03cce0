namespace LunaFsw.Campaigns.Statistics;

/// <summary>Pearson's coefficient, by Welford's running sums.</summary>
internal struct Correlation
{
    private double count, meanX, meanY, sumXx, sumYy, sumXy;

    /// <summary>Zero if either never varies.</summary>
    public readonly double R => sumXx > 0 && sumYy > 0 ? sumXy / Math.Sqrt(sumXx * sumYy) : 0;

    public void Add(double x, double y)
    {
        var (dx, dy) = (x - meanX, y - meanY);
        count++;
        meanX += dx / count;
        meanY += dy / count;
        sumXx += dx * (x - meanX);
        sumYy += dy * (y - meanY);
        sumXy += dx * (y - meanY);
    }
}

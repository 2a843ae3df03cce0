namespace LunaFsw.Benchmarks.Timing;

/// <summary>Counts of whole microseconds, rounded down as cyclictest's are. The last bin takes all that is longer.</summary>
internal sealed class Histogram
{
    public const int Bins = 20_000;

    private readonly long[] _counts = new long[Bins + 1];

    public long Count { get; private set; }

    public void Add(long microseconds, long count = 1)
    {
        _counts[Math.Min(microseconds, Bins)] += count;
        Count += count;
    }

    /// <summary>By the nearest rank.</summary>
    public int Quantile(double share)
    {
        var bin = 0;
        for (var below = _counts[0]; below < share * Count; below += _counts[bin])
        {
            bin++;
        }

        return bin;
    }
}

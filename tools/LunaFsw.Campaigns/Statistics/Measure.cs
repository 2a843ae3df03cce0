using LunaFsw.Campaigns.Runs;
using MathNet.Numerics.Statistics;

namespace LunaFsw.Campaigns.Statistics;

/// <summary>One figure over all the runs that have it: its spread, its histogram, and the dispersions that it follows.</summary>
internal sealed class Measure(string name, string unit, Func<RunResult, double?> valueOf)
{
    private const int BinCount = 40;

    /// <summary>In standard errors of a coefficient. Chance passes this once in 16,000 tries, and a report makes 400 to 1,700.</summary>
    private const double Significant = 4;

    private static readonly string[] DrawNames =
        [.. DrawnDispersions.All.Select(drawn => drawn.Name), .. DrawnFlaws.All.Select(drawn => drawn.Name)];

    private readonly Correlation[] withValue = new Correlation[DrawNames.Length];
    private readonly Correlation[] withSize = new Correlation[DrawNames.Length];

    public string Name => name;

    public string Unit => unit;

    public RunningStatistics Spread { get; } = new();

    /// <summary>Of equal width, from the least value to the greatest.</summary>
    public int[] Bins { get; } = new int[BinCount];

    public double BinWidth => Math.Max(Spread.Maximum - Spread.Minimum, 1e-6) / BinCount;

    public void Add(RunResult run)
    {
        if (valueOf(run) is not { } value || !double.IsFinite(value))
        {
            return;
        }

        Spread.Push(value);
        foreach (var (i, drawn) in run.Draws.Concat(run.Flaws ?? []).Index())
        {
            withValue[i].Add(drawn, value);
            withSize[i].Add(Math.Abs(drawn), value);
        }
    }

    /// <summary>The second pass, once every run has been added.</summary>
    public void Bin(RunResult run)
    {
        if (valueOf(run) is { } value && double.IsFinite(value))
        {
            Bins[Math.Min((int)((value - Spread.Minimum) / BinWidth), BinCount - 1)]++;
        }
    }

    /// <summary>Strongest first, without those that chance would explain. A miss follows a bias's size, whatever its sign.</summary>
    public IEnumerable<Influence> Influences() => DrawNames
        .Select((drawn, i) => Math.Abs(withSize[i].R) > Math.Abs(withValue[i].R)
            ? new Influence(drawn, withSize[i].R, IsOfSize: true)
            : new Influence(drawn, withValue[i].R, IsOfSize: false))
        .Where(influence => Math.Abs(influence.R) * Math.Sqrt(Spread.Count) > Significant)
        .OrderByDescending(influence => Math.Abs(influence.R));
}

/// <param name="IsOfSize">The coefficient is with the draw's absolute value.</param>
internal sealed record Influence(string Dispersion, double R, bool IsOfSize);

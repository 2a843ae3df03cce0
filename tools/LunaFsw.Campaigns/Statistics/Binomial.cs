using MathNet.Numerics.Distributions;

namespace LunaFsw.Campaigns.Statistics;

internal static class Binomial
{
    public const double Confidence = 0.95;

    /// <summary>Clopper and Pearson's one-sided bound: the rate at which so many successes or more have a chance of 5 %.</summary>
    public static double LowerBound(int successes, int trials) =>
        successes == 0 ? 0 : Beta.InvCDF(successes, trials - successes + 1, 1 - Confidence);
}

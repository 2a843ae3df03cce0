using System.Runtime.CompilerServices;

namespace LunaFsw.Flight.Fdir;

/// <summary>A CUSUM test: how much better one fault explains the recent motion than the present belief does.</summary>
internal static class Cusum
{
    /// <summary>Of the fault's own effect: the motion must be this much more than half way to it.</summary>
    private const double Reluctance = 0.1;

    /// <summary>Any less, and an error of the learnt timing could prove a fault.</summary>
    private const double LeastProofShare = 0.5;

    /// <summary>
    /// The share of a quick thruster's proof that is asked of one that is slower than its file. Its fault shows only as fast as its
    /// thrust moves, and so spends longer in the test for each part of the evidence.
    /// </summary>
    public static double ProofShare(double filedLagMs, in ThrustTiming timing)
    {
        var quickness = (filedLagMs + Periods.ControlMs) / (timing.LagMs + Math.Max(0, timing.DelayMs) + Periods.ControlMs);
        return Math.Clamp(Math.Sqrt(quickness), LeastProofShare, 1);
    }

    /// <param name="evidence">So far, as an acceleration squared times seconds.</param>
    /// <param name="residual">The change of speed or rate over the span that the model does not explain.</param>
    /// <param name="expected">What the fault would have made of that residual.</param>
    /// <param name="tolerance">How much of it the build's errors could account for.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double After(double evidence, double residual, double expected, double tolerance, double spanS)
    {
        var squared = expected * expected;
        if (squared == 0)
        {
            // Most jets are shut, and a shut one that is stuck closed shows nothing.
            return evidence;
        }

        var gain = 2 * residual * expected - squared * (1 + 2 * Reluctance) - 2 * Math.Abs(expected) * tolerance;

        // No span counts for much more than a perfect match, so that one jolt proves nothing.
        return Math.Max(0, evidence + Math.Min(gain, 1.5 * squared) / spanS);
    }
}

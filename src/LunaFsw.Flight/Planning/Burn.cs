using LunaFsw.Maths;

namespace LunaFsw.Flight.Planning;

/// <summary>
/// A burn along a straight line, which bites harder as the mass falls: a(t) = a + k·(1/(1 − t/τ) − 1).
/// With k = T/m and τ = m·c/T this is the study's variable-mass braking condition (3.38, 3.56, 3.95).
/// </summary>
/// <param name="AccelerationMps2">Now, along the line, gravity included. Zero if the vehicle cannot gain speed that way.</param>
/// <param name="SpecificForceMps2">Now: the whole thrust over the mass.</param>
/// <param name="GrowingMps2">k: the part of the acceleration that grows as the mass falls. Negative if the thrust falls faster.</param>
/// <param name="BurnoutS">τ: when the whole mass would be gone. Infinite when tilt or free fall holds the acceleration.</param>
internal readonly record struct Burn(
    double AccelerationMps2, double SpecificForceMps2, double GrowingMps2 = 0, double BurnoutS = double.PositiveInfinity)
{
    /// <summary>No vehicle is more than this share propellant, and the logarithm has its pole just beyond.</summary>
    private const double LongestShareOfBurnout = 0.99;

    /// <summary>Below this t/τ the series is good to 1e-12, and spares a logarithm that would lose digits.</summary>
    private const double SeriesBelow = 0.05;

    /// <summary>An ordinary burn takes two of Newton's steps; one that ends near burnout takes most of these.</summary>
    private const int MaxNewtonSteps = 12;

    /// <summary>Newton's method leaves an error of about the square of its last step.</summary>
    private const double SmallStepShare = 1e-5;

    /// <summary>Zero for a speed of zero or less; infinite if this burn cannot stop the vehicle.</summary>
    public double StoppingDistanceM(double speedMps)
    {
        var timeS = TimeToGainS(speedMps);
        return timeS is > 0 and < double.PositiveInfinity ? speedMps * timeS - DistanceFromRestM(timeS) : timeS;
    }

    /// <summary>The time to gain this speed, or to shed it when braking; infinite if this burn cannot.</summary>
    public double TimeToGainS(double speedMps)
    {
        if (!(speedMps > 0))
        {
            return 0;
        }

        if (!(AccelerationMps2 > 0) || double.IsInfinity(speedMps))
        {
            return double.PositiveInfinity;
        }

        // Constant jerk gives a time a little long for a growing burn and short for a fading one. From there Newton cannot overshoot.
        var jerkMps3 = GrowingMps2 / BurnoutS;
        var timeS = 2 * speedMps / (AccelerationMps2 + Math.Sqrt(AccelerationMps2 * AccelerationMps2 + 2 * jerkMps3 * speedMps));
        if (timeS > LongestShareOfBurnout * BurnoutS)
        {
            timeS = LongestShareOfBurnout * BurnoutS;
            if (SpeedGainedMps(timeS) < speedMps)
            {
                return double.PositiveInfinity;
            }
        }

        for (var step = 0; step < MaxNewtonSteps; step++)
        {
            var thenMps2 = AccelerationMps2 + GrowingMps2 * timeS / (BurnoutS - timeS);
            if (!(thenMps2 > 0 && timeS < BurnoutS))
            {
                return double.PositiveInfinity;
            }

            var excessS = (SpeedGainedMps(timeS) - speedMps) / thenMps2;
            timeS -= excessS;
            if (Math.Abs(excessS) <= SmallStepShare * timeS)
            {
                break;
            }
        }

        return timeS;
    }

    public double SpeedGainedMps(double timeS)
    {
        var share = timeS / BurnoutS;
        return timeS * (AccelerationMps2 + GrowingMps2 * share * (0.5 - ExtraReach(share)) / (1 - share));
    }

    public double DistanceFromRestM(double timeS) =>
        timeS * timeS * (AccelerationMps2 / 2 + GrowingMps2 * ExtraReach(timeS / BurnoutS));

    /// <summary>((1 − x)·ln(1 − x) + x)/x² − 1/2: what the falling mass adds to the 1/2 in a·t²/2.</summary>
    private static double ExtraReach(double x) => x < SeriesBelow
        ? x * (1.0 / 6 + x * (1.0 / 12 + x * (1.0 / 20 + x * (1.0 / 30 + x * (1.0 / 42 + x * (1.0 / 56 + x * (1.0 / 72)))))))
        : ((1 - x) * Portable.Log(1 - x) + x) / (x * x) - 0.5;
}

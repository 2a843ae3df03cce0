using System.Runtime.CompilerServices;
using LunaFsw.Flight.Estimation.Inertial;
using LunaFsw.Maths;

namespace LunaFsw.Flight.Estimation.Imus;

/// <summary>
/// What the second IMU reads more than the first while both are healthy: their biases, learnt at rest, and the small turn
/// between their axes, learnt in slews. With it, either IMU can stand in for the mean of the two without a step.
/// </summary>
internal sealed class ImuOffset
{
    /// <summary>About as long as the filter remembers a gyro's bias at rest.</summary>
    private const double MemoryS = 30;

    /// <summary>Smaller turns are mostly ringing, which the two IMUs share and which would bias the fit.</summary>
    private const double LeastTurnRad = 0.5 * Units.RadPerDeg;

    /// <summary>The noise of a turn's difference, 0.02°, over the skew that two mountings may have, 1.5°; squared.</summary>
    private const double PriorRad2 = 0.02 * 0.02 / (1.5 * 1.5);

    private InertialReading _atRest;
    private Vec3 _restingMps2;
    private double _restedS;
    private Vec3 _skewRad;

    // The normal equations of the skew: a symmetric matrix by rows, and its right side.
    private Vec3 _x, _y, _z, _right;

    public bool IsKnown => _restedS > 0;

    /// <summary>Of the forces at rest: large if one IMU does not lie as the vehicle file says.</summary>
    public Vec3 RestingGapMps2 => _atRest.Force;

    public Fit Fitted
    {
        get => new(_atRest, _restingMps2, _skewRad);
        set => (_atRest, _restingMps2, _skewRad, _restedS) = (value.AtRest, value.RestingMps2, value.SkewRad, MemoryS);
    }

    public void Restart()
    {
        (_atRest, _restingMps2, _restedS, _skewRad, _right) = (default, default, 0, default, default);
        (_x, _y, _z) = (Vec3.UnitX * PriorRad2, Vec3.UnitY * PriorRad2, Vec3.UnitZ * PriorRad2);
    }

    /// <summary>The difference to expect while one IMU, or their mean, reads this.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public InertialReading At(in InertialReading reading) =>
        new(_atRest.Rate + _skewRad.Cross(reading.Rate), _atRest.Force + _skewRad.Cross(reading.Force - _restingMps2));

    /// <summary>What of a stretch's difference is not expected.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public InertialReading Unexplained(in PairSums sums) =>
        sums.SpanS > 0 ? sums.Gap - At(sums.Mean * (1 / sums.SpanS)) * sums.SpanS : default;

    public void LearnAtRest(in PairSums sums)
    {
        _restedS = Math.Min(_restedS + sums.SpanS, MemoryS);
        _atRest += (sums.Gap - _atRest * sums.SpanS) * (1 / _restedS);
        _restingMps2 += (sums.Mean.Force - _restingMps2 * sums.SpanS) / _restedS;
    }

    /// <summary>Least squares on gap = skew × turn.</summary>
    public void LearnInFlight(in PairSums sums)
    {
        var turnRad = sums.Mean.Rate;
        if (turnRad.Length < LeastTurnRad)
        {
            return;
        }

        _x += Vec3.UnitX * turnRad.LengthSquared - turnRad * turnRad.X;
        _y += Vec3.UnitY * turnRad.LengthSquared - turnRad * turnRad.Y;
        _z += Vec3.UnitZ * turnRad.LengthSquared - turnRad * turnRad.Z;
        _right += turnRad.Cross(sums.Gap.Rate - _atRest.Rate * sums.SpanS);
        _skewRad = (_y.Cross(_z) * _right.X + _z.Cross(_x) * _right.Y + _x.Cross(_y) * _right.Z) / _x.Dot(_y.Cross(_z));
    }

    public readonly record struct Fit(InertialReading AtRest, Vec3 RestingMps2, Vec3 SkewRad)
    {
        public bool IsFinite => (AtRest.Rate + AtRest.Force + RestingMps2 + SkewRad).IsFinite;
    }
}

/// <summary>Integrals over a stretch in which both IMUs were heard.</summary>
/// <param name="Mean">Of the weighted mean of the two.</param>
/// <param name="Gap">Of the second less the first.</param>
internal readonly record struct PairSums(double SpanS, InertialReading Mean, InertialReading Gap)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PairSums operator +(in PairSums a, in PairSums b) => new(a.SpanS + b.SpanS, a.Mean + b.Mean, a.Gap + b.Gap);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PairSums operator -(in PairSums a, in PairSums b) => new(a.SpanS - b.SpanS, a.Mean - b.Mean, a.Gap - b.Gap);
}

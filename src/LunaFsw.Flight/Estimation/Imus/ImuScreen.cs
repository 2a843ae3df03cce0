using System.Runtime.CompilerServices;
using LunaFsw.Flight.Estimation.Inertial;
using LunaFsw.Maths;
using LunaFsw.Missions.Vehicles;
using LunaFsw.Signals;

namespace LunaFsw.Flight.Estimation.Imus;

/// <summary>Says whether an IMU sample is a measurement worth integrating.</summary>
internal sealed class ImuScreen(ImuSpec spec)
{
    /// <summary>A healthy IMU may be taken for a stuck one this often, per sample. The price is one bridged frame.</summary>
    private const double FalseStuckChance = 1e-8;

    /// <summary>Where repeats are likelier than this, they say nothing.</summary>
    private const double CommonRepeatChance = 0.1;

    /// <summary>For a driver that does not say which sensor clipped: just inside the narrowest range that a gyro is set to.</summary>
    private const double UnclippedRadps = 245 * Units.RadPerDeg;

    private readonly int _stuckRepeats = StuckRepeats(spec);
    private Vec3 _lastRateRadps;
    private Vec3 _lastForceMps2;
    private int _repeats;
    private int _clippedMs;

    /// <param name="longestClipMs">A clipped acceleration still beats any model, while it may be a peak of ringing or a blow.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Passes(in ImuSample sample, int longestClipMs)
    {
        if (sample.Status != ImuStatus.Valid)
        {
            return sample.Status == ImuStatus.Saturated && PassesClipped(sample, longestClipMs);
        }

        // One test of a sum, because noise would make a test of each axis an unpredictable branch.
        Vec3 rateStep = sample.RateRadps - _lastRateRadps, forceStep = sample.SpecificForceMps2 - _lastForceMps2;
        var change = (rateStep.Times(rateStep) + forceStep.Times(forceStep)).Sum;
        (_lastRateRadps, _lastForceMps2, _clippedMs) = (sample.RateRadps, sample.SpecificForceMps2, 0);
        _repeats = change > 0 ? 0 : Math.Min(_repeats + 1, int.MaxValue - 1);
        return _repeats < _stuckRepeats && double.IsFinite(change);
    }

    /// <summary>This many repeats of a sample, on all six axes, are not chance.</summary>
    private static int StuckRepeats(ImuSpec spec)
    {
        var (gyroRadps, accelMps2) = ImuVariances.SampleNoise(spec);
        var axisPair = RepeatChance(gyroRadps, ImuVariances.GyroCountRadps) * RepeatChance(accelMps2, ImuVariances.AccelCountMps2);
        var repeatChance = axisPair * axisPair * axisPair;
        return repeatChance > CommonRepeatChance
            ? int.MaxValue
            : (int)Math.Max(1, Math.Ceiling(Portable.Log(FalseStuckChance) / Portable.Log(repeatChance)));
    }

    private static double RepeatChance(double sigma, double count) => Math.Min(1, count / (2 * Math.Sqrt(Math.PI) * sigma));

    private bool PassesClipped(in ImuSample sample, int longestClipMs)
    {
        var isGyroWhole = sample.Clipping == ImuClipping.None
            ? sample.RateRadps.Length < UnclippedRadps
            : sample.Clipping == ImuClipping.Accel;
        var passes = isGyroWhole && _clippedMs < longestClipMs
            && double.IsFinite(sample.SpecificForceMps2.LengthSquared + sample.RateRadps.LengthSquared);
        _clippedMs = passes ? _clippedMs + 1 : int.MaxValue;
        return passes;
    }
}

using System.Runtime.CompilerServices;
using LunaFsw.Maths;
using LunaFsw.Signals;

namespace LunaFsw.Flight.Estimation.Inertial;

/// <summary>Says whether an IMU sample is a fresh measurement.</summary>
internal sealed class ImuScreen(int stuckRepeats)
{
    /// <summary>The legs' first blow is over sooner than this.</summary>
    private const int LongestBlowMs = 20;

    /// <summary>Just inside the gyro's range.</summary>
    private const double UnclippedRadps = 490 * Units.RadPerDeg;

    private Vec3 _lastRateRadps;
    private Vec3 _lastForceMps2;
    private int _repeats;
    private int _blowMs;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Passes(in ImuSample sample)
    {
        if (sample.Status != ImuStatus.Valid)
        {
            return false;
        }

        // One test of a sum, because noise would make a test of each axis an unpredictable branch.
        var change = (sample.RateRadps - _lastRateRadps).LengthSquared + (sample.SpecificForceMps2 - _lastForceMps2).LengthSquared;
        (_lastRateRadps, _lastForceMps2, _blowMs) = (sample.RateRadps, sample.SpecificForceMps2, 0);
        _repeats = change > 0 ? 0 : Math.Min(_repeats + 1, int.MaxValue - 1);
        return _repeats < stuckRepeats && double.IsFinite(change);
    }

    /// <summary>A firm touchdown clips the accelerometer alone, and briefly. Such a sample still beats any model.</summary>
    public bool PassesAsTouchdown(in ImuSample sample)
    {
        var blow = sample.Status == ImuStatus.Saturated && _blowMs < LongestBlowMs
            && sample.SpecificForceMps2.Z > 0 && sample.RateRadps.Length < UnclippedRadps;
        _blowMs += blow ? 1 : 0;
        return blow;
    }
}

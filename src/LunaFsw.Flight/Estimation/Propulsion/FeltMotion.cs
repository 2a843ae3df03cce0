using System.Runtime.CompilerServices;
using LunaFsw.Flight.Vehicles;
using LunaFsw.Maths;

namespace LunaFsw.Flight.Estimation.Propulsion;

/// <summary>What the IMU has felt, through the <see cref="Window"/> that takes the structure's ringing out.</summary>
internal sealed class FeltMotion
{
    private SmoothedVec3 _pushedMps;
    private SmoothedVec3 _turnedRadps;
    private int _frames;
    private bool _isBridged;
    private bool _isFeeling;

    /// <summary>The last sample's.</summary>
    public Vec3 RateRadps { get; private set; }

    /// <summary>The rate without the ringing, <see cref="Window.DelayS"/> ago at the end of a period.</summary>
    public Vec3 SmoothedRateRadps => RateRadps - _turnedRadps.Pending;

    /// <summary>The push that the window still holds back.</summary>
    public Vec3 PendingMps => _pushedMps.Pending;

    /// <summary>Since the period began.</summary>
    public double SinceS => _frames / 1000.0;

    /// <summary>How many periods in a row have had every sample.</summary>
    public int WholePeriods { get; private set; }

    /// <summary>Every frame in flight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Vec3 specificForceMps2, Vec3 rateRadps, bool isBridged, int elapsedMs, in Window window)
    {
        _pushedMps.Add(specificForceMps2 * (elapsedMs * 1e-3), window);
        _turnedRadps.Add(_isFeeling ? rateRadps - RateRadps : default, window);
        (RateRadps, _frames, _isFeeling) = (rateRadps, _frames + elapsedMs, true);
        _isBridged |= isBridged || elapsedMs > 1;
    }

    /// <summary>Ends the period.</summary>
    public (double SpanS, Vec3 PushedMps, Vec3 TurnedRadps) Take()
    {
        WholePeriods = _isBridged || _frames != Periods.ControlMs ? 0 : Math.Min(WholePeriods + 1, Window.Spans);
        var spanS = SinceS;
        (_isFeeling, _frames, _isBridged) = (_frames > 0, 0, false);
        return (spanS, _pushedMps.Take(), _turnedRadps.Take());
    }
}

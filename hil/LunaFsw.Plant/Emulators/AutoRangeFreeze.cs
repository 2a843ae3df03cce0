using LunaFsw.Maths;

namespace LunaFsw.Plant.Emulators;

/// <summary>One gyro axis of an ICM-42688-P with automatic ranging left on: it sticks while the chip changes range.</summary>
internal struct AutoRangeFreeze
{
    private const double SwitchRadps = 100 * Units.RadPerDeg;
    private const int FreezeMs = 2;

    private double _outputRadps;
    private bool _highRange;
    private int _frozenMs;

    /// <summary>Advances one millisecond.</summary>
    public double Pass(double rateRadps)
    {
        if (_frozenMs == 0 && Math.Abs(rateRadps) > SwitchRadps != _highRange)
        {
            (_highRange, _frozenMs) = (!_highRange, FreezeMs);
        }

        if (_frozenMs == 0)
        {
            return _outputRadps = rateRadps;
        }

        _frozenMs--;
        return _outputRadps;
    }
}

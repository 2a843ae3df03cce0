using System.Runtime.CompilerServices;
using LunaFsw.Maths;
using LunaFsw.Signals;

namespace LunaFsw.Devices;

/// <summary>
/// A weighted mean of measurements. It sums their differences from the newest, so that a stuck chip gives the same bits whatever the
/// weights, which is how the core knows one.
/// </summary>
internal ref struct ImuMean
{
    private readonly ref readonly ImuMeasurement _newest;
    private Vec3 _forceMps2, _rateRadps;
    private ImuClipping _clipping;
    private bool _isClipped;

    /// <param name="newest">It has whatever weight the others leave, and gives the temperature.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ImuMean(in ImuMeasurement newest)
    {
        _newest = ref newest;
        (_isClipped, _clipping) = (newest.IsClipped, newest.Clipping);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in ImuMeasurement earlier, double weight)
    {
        _forceMps2 += (earlier.SpecificForceMps2 - _newest.SpecificForceMps2) * weight;
        _rateRadps += (earlier.RateRadps - _newest.RateRadps) * weight;
        (_isClipped, _clipping) = (_isClipped | earlier.IsClipped, _clipping | earlier.Clipping);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly ImuSample Over(double totalWeight, int spanMs = 1) => new(
        _isClipped ? ImuStatus.Saturated : ImuStatus.Valid,
        _newest.SpecificForceMps2 + _forceMps2 / totalWeight,
        _newest.RateRadps + _rateRadps / totalWeight)
    {
        Clipping = _clipping,
        TemperatureC = _newest.KnownTemperatureC,
        SpanMs = spanMs,
    };
}

using System.Runtime.CompilerServices;
using LunaFsw.Maths;
using LunaFsw.Missions.Faults;

namespace LunaFsw.Plant.Emulators;

/// <summary>
/// From an IMU's sensing elements to its samples: the filter, and then the mean over each period of the chip's own clock.
/// Call <see cref="Feel"/> each millisecond, and then <see cref="TryTake"/> until it is false.
/// </summary>
internal sealed class ImuSampler
{
    private static readonly Vec3 BeyondRange = new(1e6, 1e6, 1e6);

    private ImuLowPass? _filter;
    private SensedMotion _felt;
    private SensedMotion _sample;
    private Vec3 _forceSum, _rateSum;
    private double _clockRate = 1;

    // All three by the chip's clock.
    private double _periodMs = 1;
    private double _dueMs = 1;
    private double _unspentMs;

    /// <summary>The newest.</summary>
    public ref readonly SensedMotion Sample => ref _sample;

    /// <summary>Stuck or saturated. The samples still come.</summary>
    public FaultKind? Fault { get; set; }

    public void Build(ImuChipFlaws flaws) => (_filter, _clockRate) = (ImuLowPass.Of(flaws), 1 + flaws.ClockError);

    public void Restart(int periodMs) => (_periodMs, _dueMs, _forceSum, _rateSum) = (periodMs, periodMs, Vec3.Zero, Vec3.Zero);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Feel(in SensedMotion sensed) => (_felt, _unspentMs) = (_filter is null ? sensed : _filter.Pass(sensed), _clockRate);

    /// <returns>Whether one more sample has ended within this millisecond.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryTake()
    {
        if (_unspentMs < _dueMs)
        {
            if (_unspentMs > 0)
            {
                (_forceSum, _rateSum) = (_forceSum + _felt.SpecificForceMps2 * _unspentMs, _rateSum + _felt.RateRadps * _unspentMs);
                (_dueMs, _unspentMs) = (_dueMs - _unspentMs, 0);
            }

            return false;
        }

        if (Fault is null && _dueMs == _periodMs)
        {
            _sample = _felt;
        }
        else
        {
            EndPeriod();
        }

        (_unspentMs, _dueMs) = (_unspentMs - _dueMs, _periodMs);
        return true;
    }

    private void EndPeriod()
    {
        if (Fault != FaultKind.ImuStuck)
        {
            _sample = _felt with
            {
                SpecificForceMps2 = Fault is null ? (_forceSum + _felt.SpecificForceMps2 * _dueMs) / _periodMs : BeyondRange,
                RateRadps = Fault is null ? (_rateSum + _felt.RateRadps * _dueMs) / _periodMs : BeyondRange,
            };
        }

        _forceSum = _rateSum = Vec3.Zero;
    }
}

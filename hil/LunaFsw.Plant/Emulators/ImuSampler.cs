using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using LunaFsw.Missions.Faults;

namespace LunaFsw.Plant.Emulators;

/// <summary>
/// From an IMU's sensing elements to its samples: the filter, and then the mean over each period of the chip's own clock.
/// Call <see cref="Feel"/> each millisecond, and then <see cref="TryTake"/> until it is false.
/// </summary>
internal sealed class ImuSampler
{
    private const double BeyondRange = 1e6;

    private ImuLowPass? _filter;
    private ImuLanes _felt, _sum, _sample;
    private double _clockRate = 1;
    private double _perMs = 1;

    // All three by the chip's clock.
    private double _periodMs = 1;
    private double _dueMs = 1;
    private double _unspentMs;

    /// <summary>The newest.</summary>
    public ref readonly ImuLanes Sample => ref _sample;

    /// <summary>Stuck or saturated. The samples still come.</summary>
    public FaultKind? Fault { get; set; }

    public void Build(ImuChipFlaws flaws) => (_filter, _clockRate) = (ImuLowPass.Of(flaws), 1 + flaws.ClockError);

    public void Restart(int periodMs) => (_periodMs, _dueMs, _perMs, _sum) = (periodMs, periodMs, 1.0 / periodMs, default);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Feel(ImuLanes sensed) => (_felt, _unspentMs) = (_filter is null ? sensed : _filter.Pass(sensed), _clockRate);

    /// <returns>Whether one more sample has ended within this millisecond.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryTake()
    {
        if (_unspentMs < _dueMs)
        {
            _sum += _felt * _unspentMs;
            (_dueMs, _unspentMs) = (_dueMs - _unspentMs, 0);
            return false;
        }

        if (Fault is null)
        {
            _sample = (_sum + _felt * _dueMs) * _perMs;
        }
        else if (Fault != FaultKind.ImuStuck)
        {
            _sample = new(Vector256.Create(BeyondRange).WithElement(3, _felt.Force[3]), Vector256.Create(BeyondRange));
        }

        (_unspentMs, _dueMs, _sum) = (_unspentMs - _dueMs, _periodMs, default);
        return true;
    }
}

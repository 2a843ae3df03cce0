using LunaFsw.Devices;
using LunaFsw.Signals;

namespace LunaFsw.Avionics.Slow;

/// <summary>
/// An IMU whose bus can hang. A worker reads it as often as it can, which is not in step with the frames. A FIFO's samples are all
/// passed on, and resampled. Of any others, each frame moves halfway to the newest, so that a late one is not taken for a stuck chip.
/// </summary>
internal sealed class PolledImu(IImu imu) : ImuReader(LongestHoldUs / 1000.0)
{
    /// <summary>No sample stands for longer than this. The core then bridges the gap.</summary>
    private const long LongestHoldUs = 5000;

    /// <summary>A failed transfer throws inside the bus's library, and so allocates: a dead chip is soon left alone.</summary>
    private const int TimeoutPolls = 10;

    private readonly Latest<ImuSample> _latest = new();
    private readonly Ring<ImuMeasurement> _fromFifo = new(2 * ImuResampler.Capacity);

    /// <summary>The frames have stalled until the ring was full, so what it holds is old.</summary>
    private volatile bool _hasOverflowed;

    // The worker's.
    private bool _hasDropped;
    private int _silentPolls = TimeoutPolls;
    private bool _isSetUp;

    // The control thread's.
    private ImuSample _newest;
    private ImuSample _given;
    private long _heardUs;

    public override TimeSpan PollPeriod => TimeSpan.FromMilliseconds(1);

    public override void Read(long timeUs, out ImuSample sample)
    {
        var isOld = _hasOverflowed;
        for (; !_fromFifo.IsEmpty; _fromFifo.RemoveOldest())
        {
            if (!isOld)
            {
                Resampler.Add(_fromFifo.Oldest);
            }
        }

        if (isOld)
        {
            _hasOverflowed = false;
        }

        Resampler.Take(timeUs, out sample);
        if (sample.Status == ImuStatus.Missing)
        {
            sample = ApproachNewest(timeUs);
        }
    }

    public override bool Poll()
    {
        if (_silentPolls >= TimeoutPolls)
        {
            return false;
        }

        _silentPolls = PassOn() ? 0 : _silentPolls + 1;
        return true;
    }

    public override async Task RecoverAsync(TimeProvider clock)
    {
        if (!_isSetUp || !imu.HasKeptItsSettings())
        {
            _isSetUp = false;
            foreach (var pause in imu.BringUpInSteps())
            {
                await Task.Delay(pause, clock);
            }
        }

        _isSetUp = PassOn();
        _silentPolls = _isSetUp ? 0 : throw new DeviceException("The IMU answers, but gives no sample.");
    }

    /// <returns>Whether the chip had a sample.</returns>
    private bool PassOn()
    {
        var fresh = imu.Drain(Batch);
        if (fresh is [{ Order: not FifoOrder.Unknown }, ..])
        {
            foreach (ref readonly var next in fresh)
            {
                _hasDropped = _hasOverflowed || !_fromFifo.TryAdd(_hasDropped ? next with { Order = FifoOrder.AfterGap } : next);
                if (_hasDropped && _fromFifo.IsFull)
                {
                    _hasOverflowed = true;
                }
            }

            return true;
        }

        if (ImuExtensions.Mean(fresh) is not { Status: not ImuStatus.Missing } sample)
        {
            return false;
        }

        _latest.Post(sample);
        return true;
    }

    private ImuSample ApproachNewest(long timeUs)
    {
        var isRepeat = false;
        if (_latest.TryTake(out var sample))
        {
            isRepeat = (sample.SpecificForceMps2, sample.RateRadps) == (_newest.SpecificForceMps2, _newest.RateRadps);
            (_newest, _heardUs) = (sample, timeUs);
        }
        else if (timeUs - _heardUs >= LongestHoldUs)
        {
            _newest = default;
        }

        // The core must see a stuck or clipped chip as it is.
        return _given = isRepeat || _newest.Status != ImuStatus.Valid || _given.Status != ImuStatus.Valid
            ? _newest
            : _newest with
            {
                SpecificForceMps2 = (_given.SpecificForceMps2 + _newest.SpecificForceMps2) / 2,
                RateRadps = (_given.RateRadps + _newest.RateRadps) / 2,
            };
    }
}

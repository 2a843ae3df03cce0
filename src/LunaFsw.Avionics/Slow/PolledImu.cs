using LunaFsw.Devices;
using LunaFsw.Signals;

namespace LunaFsw.Avionics.Slow;

/// <summary>
/// An IMU whose bus can hang. A worker reads it as often as it can, which is not in step with the frames, so each frame
/// moves halfway to the newest sample. That keeps the samples' integral, and the core does not take a late one for a stuck chip.
/// </summary>
internal sealed class PolledImu(IImu imu) : ImuReader
{
    /// <summary>No sample stands for longer than this. The core then bridges the gap.</summary>
    private const long LongestHoldUs = 5000;

    /// <summary>A failed transfer throws inside the bus's library, and so allocates: a dead chip is soon left alone.</summary>
    private const int TimeoutPolls = 10;

    private readonly Latest<ImuSample> _latest = new();
    private int _silentPolls = TimeoutPolls;
    private bool _isSetUp;

    // The control thread's.
    private ImuSample _newest;
    private ImuSample _given;
    private long _heardUs;

    public override TimeSpan PollPeriod => TimeSpan.FromMilliseconds(1);

    public override ImuSample Read(long timeUs)
    {
        var isRepeat = false;
        if (_latest.TryTake(out var sample))
        {
            (isRepeat, _newest, _heardUs) = (sample == _newest, sample, timeUs);
        }
        else if (timeUs - _heardUs >= LongestHoldUs)
        {
            _newest = default;
        }

        // The core must see a stuck or clipped chip as it is.
        return _given = isRepeat || _newest.Status != ImuStatus.Valid || _given.Status != ImuStatus.Valid
            ? _newest
            : new(ImuStatus.Valid, (_given.SpecificForceMps2 + _newest.SpecificForceMps2) / 2, (_given.RateRadps + _newest.RateRadps) / 2);
    }

    public override bool Poll()
    {
        if (_silentPolls >= TimeoutPolls)
        {
            return false;
        }

        if (imu.Read() is { Status: not ImuStatus.Missing } sample)
        {
            _latest.Post(sample);
            _silentPolls = 0;
        }
        else
        {
            _silentPolls++;
        }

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

        _isSetUp = imu.Read().Status != ImuStatus.Missing;
        _silentPolls = _isSetUp ? 0 : throw new DeviceException("The IMU answers, but gives no sample.");
    }
}

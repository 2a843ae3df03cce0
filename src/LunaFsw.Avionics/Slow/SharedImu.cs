using LunaFsw.Devices;
using LunaFsw.Signals;

namespace LunaFsw.Avionics.Slow;

/// <summary>
/// Passes the IMU's bus between the control thread and a worker, so that only one is ever on it. The control thread keeps it
/// while samples come. In a long silence it lets go between frames, and reads whenever the worker has not taken it.
/// </summary>
internal sealed class SharedImu(IImu imu) : ImuReader(MostLateMs)
{
    /// <summary>One period of the chip, and the jitter of the control thread.</summary>
    private const double MostLateMs = 1.5;
    private const long TimeoutUs = 200_000;

    private volatile Holder _holder = Holder.Worker;
    private volatile bool _isSilent = true;
    private long _heardUs = -TimeoutUs - 1;

    private enum Holder
    {
        Nobody,
        ControlThread,
        Worker,
    }

    public override TimeSpan PollPeriod => SlowBus.Period;

    public override void Read(long timeUs, out ImuSample sample)
    {
        var hasBus = !_isSilent || TryTake(Holder.ControlThread);
        var fresh = hasBus ? imu.Drain(Batch) : [];
        if (fresh is [{ Order: FifoOrder.Unknown }, ..])
        {
            sample = ImuExtensions.Mean(fresh);
        }
        else
        {
            Resampler.Take(timeUs, fresh, out sample);
        }

        if (hasBus && sample.Status != ImuStatus.Missing)
        {
            (_heardUs, _isSilent) = (timeUs, false);
        }
        else if (hasBus && timeUs - _heardUs > TimeoutUs)
        {
            _isSilent = true;
            _holder = Holder.Nobody;
        }
    }

    public override bool Poll() => !_isSilent;

    public override async Task RecoverAsync(TimeProvider clock)
    {
        if (_holder != Holder.Worker)
        {
            if (!TryTake(Holder.Worker))
            {
                // The control thread is reading. If that brings nothing, the next poll comes back here.
                return;
            }

            var needsBringUp = false;
            try
            {
                needsBringUp = !imu.HasKeptItsSettings();
            }
            finally
            {
                // A chip that does not answer may return with its settings whole, and then no sample should be missed.
                _holder = needsBringUp ? Holder.Worker : Holder.Nobody;
            }

            if (!needsBringUp)
            {
                return;
            }
        }

        // If this fails the worker keeps the bus: a chip that is half set up could give samples at the wrong scale.
        foreach (var pause in imu.BringUpInSteps())
        {
            await Task.Delay(pause, clock);
        }

        _holder = Holder.Nobody;
    }

    private bool TryTake(Holder taker) => Interlocked.CompareExchange(ref _holder, taker, Holder.Nobody) == Holder.Nobody;
}

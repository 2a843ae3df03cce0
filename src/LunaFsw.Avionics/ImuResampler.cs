using System.Runtime.CompilerServices;
using LunaFsw.Devices;
using LunaFsw.Signals;

namespace LunaFsw.Avionics;

/// <summary>
/// Cuts the samples of a FIFO, which come by the chip's clock, into frames. Each frame takes the delta angle and delta velocity from
/// where the last one ended, with a share of the sample at either end, so that nothing is counted twice or left out.
/// Sample i covers the stretch from i to i + 1.
/// </summary>
/// <param name="mostLateMs">The most delay that it may add, to have samples for every frame.</param>
internal sealed class ImuResampler(double mostLateMs)
{
    /// <summary>More than either chip's FIFO holds. A power of two.</summary>
    public const int Capacity = 128;

    /// <summary>While the margin grows, a frame still moves on by this share of a sample.</summary>
    private const double LeastStep = 0.25;

    private readonly ChipClock _clock = new(mostLateMs);
    private Ring _samples;
    private long _count;
    private long _framedCount;
    private long _unbrokenFrom;
    private long _frameUs = long.MaxValue;
    private double _end;
    private bool _hasGiven;

    /// <summary>How much too fast the chip's clock runs: 0.01 is 1 %.</summary>
    public double ClockError => _clock.Rate - 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in ImuMeasurement measurement)
    {
        _unbrokenFrom = measurement.Order == FifoOrder.Next ? _unbrokenFrom : _count;
        ref var slot = ref _samples[(int)_count++ & Capacity - 1];
        slot = measurement.With(measurement.SpecificForceMps2, measurement.RateRadps);
    }

    /// <summary>Adds these, and takes the frame.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Take(long timeUs, ReadOnlySpan<ImuMeasurement> fresh, out ImuSample sample)
    {
        // The simulator's usual case, in which there is nothing to work out.
        if (_clock.IsExact && fresh is [{ Order: FifoOrder.Next }] && _hasGiven && _end == _count && timeUs - _frameUs == 1000)
        {
            _clock.Tick();
            (_frameUs, _framedCount, _end) = (timeUs, ++_count, _end + 1);
            sample = fresh[0].ToSample();
            return;
        }

        AddAndTake(timeUs, fresh, out sample);
    }

    /// <summary>Call it in every frame that runs, with or without new samples.</summary>
    /// <param name="sample">The mean since the frame before, or over as much of that time as the samples reach back.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Take(long timeUs, out ImuSample sample)
    {
        if (timeUs - 1500 < _frameUs)
        {
            Cut(timeUs, elapsedMs: 1, out sample);
        }
        else
        {
            CutAfterStall(timeUs, out sample);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void AddAndTake(long timeUs, ReadOnlySpan<ImuMeasurement> fresh, out ImuSample sample)
    {
        foreach (ref readonly var next in fresh)
        {
            Add(next);
        }

        Take(timeUs, out sample);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void CutAfterStall(long timeUs, out ImuSample sample) => Cut(timeUs, (timeUs - _frameUs + 500) / 1000, out sample);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Cut(long timeUs, long elapsedMs, out ImuSample sample)
    {
        _clock.Advance(elapsedMs);
        if (_count > _framedCount && _unbrokenFrom >= _framedCount)
        {
            _clock.Anchor(_count);
        }
        else if (_count > _framedCount)
        {
            _clock.Hear(_count, elapsedMs);
        }

        var unspent = double.MaxNative(_end, Math.Max(_unbrokenFrom, _count - Capacity));
        (_frameUs, _framedCount) = (timeUs, _count);
        if (unspent >= _count)
        {
            (_hasGiven, sample) = (false, default);
            return;
        }

        // The core has bridged the frames that had no sample, so what comes late for them is dropped.
        var end = double.MinNative(double.MaxNative(_clock.FrameEnd, unspent + LeastStep), _count);
        var start = _hasGiven && end - unspent < elapsedMs + 1 ? unspent : double.MaxNative(unspent, end - _clock.Rate * elapsedMs);
        (_end, _hasGiven) = (end, true);
        sample = Mean(start, end, spanMs: elapsedMs == 1 ? 1 : (int)Math.Min(elapsedMs, Math.Round((end - start) / _clock.Rate)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ImuSample Mean(double start, double end, int spanMs)
    {
        // Counted back, which the processor predicts. It would have to wait for a ceiling.
        var (index, edge) = ((int)_count - 1, _count - 1.0);
        while (edge >= end)
        {
            (index, edge) = (index - 1, edge - 1);
        }

        var mean = new ImuMean(in _samples[index & Capacity - 1]);
        for (; edge > start; edge--)
        {
            mean.Add(_samples[--index & Capacity - 1], weight: double.MinNative(edge - start, 1));
        }

        return mean.Over(end - start, spanMs);
    }

    [InlineArray(Capacity)]
    private struct Ring
    {
        private ImuMeasurement _first;
    }
}

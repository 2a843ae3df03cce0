using System.Runtime.CompilerServices;

namespace LunaFsw.Avionics;

/// <summary>
/// Measures a chip's clock against the frames', from how many samples have come by each frame. That count is a staircase, so a line is
/// fitted to it, and the frames follow the line at the least distance that keeps them behind every step.
/// </summary>
/// <param name="mostMargin">How late a sample may come, in samples. More is a gap, which the core bridges.</param>
internal sealed class ChipClock(double mostMargin)
{
    /// <summary>The fit starts as if it had seen this many frames, in which a clock 1 % off slips one sample.</summary>
    private const double FirstMemory = 100;

    /// <summary>Ten seconds: long against the steps, and short against a chip's warming.</summary>
    private const double LongestMemory = 10_000;

    /// <summary>Several times any datasheet's tolerance.</summary>
    private const double MostError = 0.1;

    /// <summary>The staircase lies up to half a sample under its line. The rest is for the jitter of the control thread.</summary>
    private const double LeastMargin = 0.55;

    /// <summary>A thread that is held up between its clock and its read sees one wild count. This many in a row are the truth.</summary>
    private const int MostWildCounts = 3;

    private double _line;
    private double _memory = FirstMemory;
    private double _gain = 1 / FirstMemory;
    private double _margin;
    private double _leastMargin;
    private long _heardCount;
    private int _wildCounts;

    /// <summary>Samples in a millisecond of the frames.</summary>
    public double Rate { get; private set; } = 1;

    /// <summary>Where the present frame should end, in samples. With an exact clock that is the newest one's end.</summary>
    public double FrameEnd => _line - _margin;

    /// <summary>So far the chip has given exactly one sample for each frame.</summary>
    public bool IsExact => _margin == 0 && _wildCounts == 0;

    /// <summary>One frame and one sample of an exact clock, which tell the fit nothing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Tick() => (_line, _heardCount) = (_line + 1, _heardCount + 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Advance(long elapsedMs) => _line += Rate * elapsedMs;

    /// <summary>After a gap of unknown length. The rate is kept.</summary>
    public void Anchor(long count) => (_line, _heardCount, _wildCounts) = (count, count, 0);

    /// <summary>In a frame that has brought samples.</summary>
    /// <param name="count">Of all so far.</param>
    /// <param name="elapsedMs">Since the frame before.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Hear(long count, long elapsedMs)
    {
        var (innovation, shortfall) = (count - _line, _line - Rate * elapsedMs - _heardCount);
        _heardCount = count;
        if (Math.Abs(innovation) > mostMargin)
        {
            if (++_wildCounts == MostWildCounts)
            {
                Anchor(count);
            }

            return;
        }

        _wildCounts = 0;
        if (_memory < LongestMemory)
        {
            _gain = 1 / ++_memory;
        }

        // Recursive least squares, which becomes an alpha-beta filter once its memory is full.
        _line += 4 * _gain * innovation;
        var rate = Rate + 6 * _gain * _gain * (elapsedMs == 1 ? innovation : innovation / elapsedMs);
        if (Math.Abs(rate - 1) < MostError)
        {
            Rate = rate;
        }

        // The frame before had too few samples by the shortfall. The margin rises to that at once, and sinks as slowly as the fit forgets.
        _leastMargin = innovation == 0 ? _leastMargin : LeastMargin;
        _margin = double.MaxNative(_margin - (_margin - _leastMargin) * _gain, _leastMargin);
        if (shortfall > _margin && shortfall <= mostMargin)
        {
            _margin = shortfall;
        }
    }
}

using System.Runtime.CompilerServices;

namespace LunaFsw.Flight.Executive;

/// <summary>Says which tasks a frame runs. After a stall each overdue task runs once; missed runs are not made up.</summary>
internal sealed class CyclicExecutive
{
    /// <summary>For each frame of the major cycle, a bit for each slot that falls in it.</summary>
    private readonly uint[] _slotsByFrame;
    private long _lastMs = -1;
    private int _frame;

    public CyclicExecutive()
    {
        var slots = Schedule.Slots.ToArray();
        _slotsByFrame = new uint[slots.Max(slot => slot.PeriodMs)];
        for (var index = 0; index < slots.Length; index++)
        {
            for (var frame = slots[index].OffsetMs; frame < _slotsByFrame.Length; frame += slots[index].PeriodMs)
            {
                _slotsByFrame[frame] |= 1u << index;
            }
        }
    }

    /// <summary>Since the frame before: 1, or more after a stall.</summary>
    public int ElapsedMs { get; private set; }

    /// <returns>Bit i is set if slot i of the <see cref="Schedule"/> is due. None is, if time has not advanced.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint BeginFrame(long timeUs)
    {
        var nowMs = timeUs / Schedule.FrameUs;
        ElapsedMs = _lastMs < 0 ? 1 : (int)Math.Clamp(nowMs - _lastMs, 0, int.MaxValue);
        if (ElapsedMs == 1 && _lastMs >= 0)
        {
            _lastMs = nowMs;
            _frame = _frame + 1 == _slotsByFrame.Length ? 0 : _frame + 1;
            return _slotsByFrame[_frame];
        }

        return ElapsedMs == 0 ? 0 : CatchUp(nowMs);
    }

    private uint CatchUp(long nowMs)
    {
        (_lastMs, _frame) = (nowMs, (int)(nowMs % _slotsByFrame.Length));
        uint due = 0;
        for (var back = 0; back < Math.Min(ElapsedMs, _slotsByFrame.Length); back++)
        {
            due |= _slotsByFrame[(_frame - back + _slotsByFrame.Length) % _slotsByFrame.Length];
        }

        return due;
    }
}

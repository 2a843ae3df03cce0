using LunaFsw.Flight;
using LunaFsw.Flight.Executive;
using LunaFsw.Onboard.Linux;

namespace LunaFsw.Benchmarks.Timing;

/// <summary>Times each frame from its first task's start to its last one's end, and notes which tasks it ran.</summary>
internal sealed class TaskSetTimer(MonotonicClock clock) : ITaskTimer
{
    private int _tasks;
    private long _beganNs;
    private long _endedNs;

    public static string NameOf(int tasks) => string.Join(" + ", Schedule.Slots.ToArray()
        .Where((_, slot) => (tasks >> slot & 1) != 0)
        .Select(slot => slot.Task.ToString().ToLowerInvariant()));

    public void Begin() => _beganNs = _tasks == 0 ? clock.GetTimestamp() : _beganNs;

    public void End(int slot) => (_tasks, _endedNs) = (_tasks | 1 << slot, clock.GetTimestamp());

    /// <summary>After each frame. Bit i of the tasks is slot i of the schedule.</summary>
    public (int Tasks, long TookNs) Take()
    {
        (var tasks, _tasks) = (_tasks, 0);
        return (tasks, _endedNs - _beganNs);
    }
}

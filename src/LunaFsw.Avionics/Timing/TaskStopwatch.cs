using LunaFsw.Flight;
using LunaFsw.Flight.Executive;

namespace LunaFsw.Avionics.Timing;

/// <summary>Times each task of the schedule on the host's clock.</summary>
internal sealed class TaskStopwatch(TimeProvider clock) : ITaskTimer
{
    private readonly double _usPerTick = 1e6 / clock.TimestampFrequency;
    private readonly Tally[] _tallies = new Tally[Schedule.Slots.Length];
    private long _began;

    /// <summary>Of all tasks together.</summary>
    public long Overruns { get; private set; }

    public void Begin() => _began = clock.GetTimestamp();

    /// <summary>One reading of the clock serves both, as it costs more than most tasks do.</summary>
    public void Next(int endedSlot) => End(endedSlot);

    public void End(int slot)
    {
        var now = clock.GetTimestamp();
        (var tookUs, _began) = ((now - _began) * _usPerTick, now);
        ref var tally = ref _tallies[slot];
        tally.Runs++;
        tally.TotalUs += tookUs;
        tally.WorstUs = Math.Max(tally.WorstUs, tookUs);
        if (tookUs > Schedule.Slots[slot].BudgetUs)
        {
            tally.Overruns++;
            Overruns++;
        }
    }

    public TaskTiming[] Report() =>
    [
        .. Schedule.Slots.ToArray().Zip(_tallies, (slot, tally) => new TaskTiming(
            slot.Task.ToString().ToLowerInvariant(),
            slot.PeriodMs,
            slot.BudgetUs,
            tally.Runs,
            tally.TotalUs / Math.Max(1, tally.Runs),
            tally.WorstUs,
            tally.Overruns)),
    ];

    private record struct Tally(long Runs, double TotalUs, double WorstUs, long Overruns);
}

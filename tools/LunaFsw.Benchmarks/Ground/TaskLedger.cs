using System.Diagnostics;
using LunaFsw.Flight;
using LunaFsw.Flight.Executive;

namespace LunaFsw.Benchmarks.Ground;

/// <summary>Keeps the time of every run of every task.</summary>
internal sealed class TaskLedger : ITaskTimer
{
    private long _began;

    /// <summary>By the schedule's slot.</summary>
    public List<double>[] RunsUs { get; } = [.. Schedule.Slots.ToArray().Select(_ => new List<double>())];

    public void Begin() => _began = Stopwatch.GetTimestamp();

    public void End(int slot) => RunsUs[slot].Add(Stopwatch.GetElapsedTime(_began).TotalMicroseconds);
}

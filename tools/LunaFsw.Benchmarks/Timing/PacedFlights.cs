using LunaFsw.Flight.Planning;
using LunaFsw.Missions;
using LunaFsw.Onboard.Hosting;
using LunaFsw.Onboard.Linux;
using LunaFsw.Simulation;

namespace LunaFsw.Benchmarks.Timing;

/// <summary>Flies a mission over and over on the on-board program's deadlines. The plant steps in each frame's idle time.</summary>
internal sealed class PacedFlights : IDisposable
{
    private const long NsPerMs = 1_000_000;

    private readonly MonotonicClock _clock = new();
    private readonly TaskSetTimer _timer;
    private readonly Sortie[] _sorties;

    /// <summary>Each flight is taken to its launch beforehand, so that no time is spent on the pad.</summary>
    public PacedFlights(Mission mission, int seconds)
    {
        var plan = Planner.Plan(mission) is { IsFlyable: true } flyable ? flyable : throw new InputException("the mission cannot be flown");
        (_timer, Frames) = (new(_clock), new (int, long)[seconds * 1000]);
        _sorties =
            [.. Enumerable.Range(1, 2 + (int)(seconds / plan.TimeS)).Select(seed => new Sortie(mission, plan, new((ulong)seed), _timer))];
        foreach (var sortie in _sorties)
        {
            do
            {
                sortie.RunFrame();
            }
            while (sortie.Advance() && sortie.World.TimeUs < sortie.Countdown.LaunchUs);
        }

        _timer.Take();
    }

    public Histogram Lateness { get; } = new();

    public (int Tasks, long TookNs)[] Frames { get; }

    /// <summary>By every thread while it flew, less what the plant and its referee took.</summary>
    public long AllocatedBytes { get; private set; }

    public void Fly(SerialLoad serial)
    {
        var pacer = new DeadlinePacer(_clock);
        AllocatedBytes = -GC.GetTotalAllocatedBytes(precise: true);
        _clock.SleepUntil((_clock.GetTimestamp() / NsPerMs + 1) * NsPerMs);
        pacer.TryBeginFrame(out _);
        for (var (frame, flight) = (0, 0); frame < Frames.Length; frame++)
        {
            pacer.TryBeginFrame(out var timeUs);
            Lateness.Add(pacer.LatenessNs / 1000);
            serial.Read(timeUs);
            _sorties[flight].RunFrame();
            Frames[frame] = _timer.Take();
            var beforePlant = GC.GetAllocatedBytesForCurrentThread();
            flight += _sorties[flight].Advance() ? 0 : 1;
            AllocatedBytes -= GC.GetAllocatedBytesForCurrentThread() - beforePlant;
        }

        AllocatedBytes += GC.GetTotalAllocatedBytes(precise: true);
    }

    public void Dispose() => Array.ForEach(_sorties, sortie => sortie.Dispose());
}

using LunaFsw.Avionics.Slow;
using LunaFsw.Missions.Benches;
using LunaFsw.Onboard.Wiring;

namespace LunaFsw.Onboard.Monitoring;

/// <summary>Sensors that are opened and let go together, with their workers' threads. It has no GPIO line.</summary>
internal sealed class SensorGroup(Bench bench, Board board) : IDisposable
{
    /// <summary>Longer than one read of a hung I2C bus.</summary>
    private static readonly TimeSpan JoinTimeout = TimeSpan.FromSeconds(2);

    private readonly CancellationTokenSource _stop = new();
    private readonly List<Thread> _threads = [];

    public OpenBench Open { get; } = new(bench with { Lines = new(null, [], null, null) }, board);

    /// <returns>The sensor's workers, which nothing serves as yet.</returns>
    public IEnumerable<SlowBus> Add(SensorWatch watch, TimeProvider clock) => watch.Open(Open, clock).Workers.Where(bus => bus.HasDevices);

    public void AddWithThreads(SensorWatch watch, TimeProvider clock)
    {
        foreach (var worker in Add(watch, clock))
        {
            _threads.Add(new(() => Serve(worker, watch)) { Name = "slow-bus", IsBackground = true });
            _threads[^1].Start();
        }
    }

    public void Dispose()
    {
        _stop.Cancel();
        _threads.ForEach(thread => thread.Join(JoinTimeout));
        Open.Dispose();
        _stop.Dispose();
    }

    private void Serve(SlowBus worker, SensorWatch watch)
    {
        try
        {
            board.Serve(worker, _stop.Token);
        }
        catch (Exception defect)
        {
            watch.Fail($"Its worker failed with {defect.GetType().Name}: {defect.Message}");
        }
    }
}

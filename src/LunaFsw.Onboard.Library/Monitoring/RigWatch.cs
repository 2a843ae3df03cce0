using LunaFsw.Avionics.Slow;
using LunaFsw.Missions;
using LunaFsw.Missions.Benches;
using LunaFsw.Onboard.Hosting;
using LunaFsw.Onboard.Linux;
using LunaFsw.Onboard.Wiring;
using LunaFsw.RigLink;

namespace LunaFsw.Onboard.Monitoring;

/// <summary>
/// Reads the sensors that are on the rig, stepping it a millisecond at a time with its valves closed. It has a thread of its
/// own, so that a slow or missing rig does not hold up the real sensors.
/// </summary>
internal sealed class RigWatch : IDisposable
{
    private static readonly TimeSpan ReplyTimeout = TimeSpan.FromSeconds(1);

    private readonly CancellationTokenSource _stop = new();
    private readonly SensorWatch[] _watches;
    private readonly Thread _thread;

    public RigWatch(Bench bench, Board board, Mission mission, SensorWatch[] watches)
    {
        (_watches, _thread) = (watches, new(() => Run(bench, board, mission)) { Name = "rig", IsBackground = true });
        Array.ForEach(watches, watch => watch.Await($"No rig answered at {bench.RigAddress} so far."));
        _thread.Start();
    }

    public void Dispose()
    {
        _stop.Cancel();
        _thread.Join();
        _stop.Dispose();
    }

    private void Run(Bench bench, Board board, Mission mission)
    {
        do
        {
            string problem;
            try
            {
                using var group = new SensorGroup(bench, board);
                problem = Follow(group, group.Open.ConnectRig(mission, ReplyTimeout, _stop.Token));
            }
            catch (Exception failure)
            {
                problem = failure.Message;
            }

            Array.ForEach(_watches, watch => watch.Fail(problem));
        }
        while (!_stop.Token.WaitHandle.WaitOne(ReplyTimeout));
    }

    /// <returns>Why it ended.</returns>
    private string Follow(SensorGroup group, RigClient rig)
    {
        var (pacer, stepped, steppedWorkers) = (new DeadlinePacer(new MonotonicClock()), new SteppedWorkers(), new List<SlowBus>());
        rig.ReplyTimeout = ReplyTimeout * 3;
        foreach (var watch in _watches)
        {
            if (rig.Pace == RigPace.Lockstep)
            {
                steppedWorkers.AddRange(group.Add(watch, stepped));
            }
            else
            {
                group.AddWithThreads(watch, rig.Clock);
            }
        }

        while (!rig.IsLost && !rig.HasEnded && !_stop.IsCancellationRequested)
        {
            pacer.TryBeginFrame(out _);
            if (rig.TryBeginFrame())
            {
                stepped.Serve(steppedWorkers, rig.TimeUs);
                Array.ForEach(_watches, watch => watch.Read(rig.TimeUs));
                rig.EndFrame();
            }
        }

        return rig.HasEnded ? $"The rig has ended: {rig.Verdict}" : "The rig was lost.";
    }
}

using LunaFsw.Devices;
using LunaFsw.Missions.Benches;
using LunaFsw.Onboard.Hosting;
using LunaFsw.Onboard.Linux;
using LunaFsw.Onboard.Wiring;
using LunaFsw.Signals;

namespace LunaFsw.Onboard.ValveTesting;

/// <param name="MeasuredMs">For each edge of the train that was made, when its write returned.</param>
internal sealed record TrainResult(PulseTrain Train, List<double> MeasuredMs);

/// <param name="Problem">Why the test was cut short; null if it ran to its end.</param>
internal sealed record ValveTestResult(IReadOnlyList<TrainResult> Trains, string? Problem);

/// <summary>Plays pulse trains through the flight's valve driver, in 1 ms frames, and times each edge.</summary>
internal sealed class ValveTester(
    ValveDriver driver, IReadOnlyList<BenchValve> valves, BenchPins pins, MonotonicClock clock, StopRequest stop)
{
    private readonly DeadlinePacer _pacer = new(clock);
    private readonly LoopHealth _health = new();
    private long _beatUs;
    private bool _beat;

    /// <summary>However it ends, the lines are left sealed: every valve closed and the heartbeat still.</summary>
    public ValveTestResult Run(IReadOnlyList<PulseTrain> trains)
    {
        TrainResult[] results = [.. trains.Select(train => new TrainResult(train, new(train.EdgesMs.Count)))];
        string? problem = null;
        try
        {
            _pacer.TryBeginFrame(out _);
            for (var i = 0; i < results.Length && problem is null; i++)
            {
                problem = Play(results[i]);
            }
        }
        catch (Exception failure) when (failure is DeviceException or IOException)
        {
            problem = failure.Message.TrimEnd('.');
        }
        finally
        {
            if (pins.Seal() is [_, ..] stuck)
            {
                problem = $"GPIO line {string.Join(", ", stuck)} could not be closed; cut the valves' power";
            }
        }

        return new(results, problem);
    }

    private string? Play(TrainResult result)
    {
        var ((valve, _, edgesMs, endMs), measuredMs) = result;
        for (long timeUs = 0; measuredMs.Count < edgesMs.Count || timeUs < (endMs - 1) * 1000;)
        {
            _pacer.TryBeginFrame(out timeUs);
            var open = measuredMs.Count % 2 == 1;
            if (Objection(valves[valve], open, timeUs) is { } objection)
            {
                return objection;
            }

            if (measuredMs.Count < edgesMs.Count && timeUs >= edgesMs[measuredMs.Count] * 1000
                && driver.Apply(ValveSet.AllClosed.With(valve, !open), timeUs)[valve] != open)
            {
                measuredMs.Add((clock.GetTimestamp() - _pacer.StartNs) / 1e6);
            }

            if (timeUs >= _beatUs)
            {
                _beatUs = timeUs + ControlLoop.HeartbeatHalfPeriodUs;
                pins.SetHeartbeat(_beat = !_beat);
            }
        }

        return null;
    }

    /// <summary>A line is read back a frame after its edge, by when even a slow one has settled.</summary>
    private string? Objection(BenchValve valve, bool open, long timeUs)
    {
        var readsOpen = (bool)pins.Read(valve.Line!.Value) != valve.ActiveLow;
        return stop.Ending?.Reason
            ?? (pins.IsArmingSwitchOpen ? "the arming switch is open"
            : !_health.Note(timeUs, hasFailed: false) ? "this computer is too busy to time a pulse"
            : readsOpen != open ? $"GPIO line {valve.Line} ({valve.Name}) does not read back as it was driven; look for a short"
            : null);
    }
}

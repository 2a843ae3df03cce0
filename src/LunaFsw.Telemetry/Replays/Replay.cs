using LunaFsw.Flight.Executive;
using LunaFsw.Flight.Planning;
using LunaFsw.Missions;
using LunaFsw.Signals;
using LunaFsw.Telemetry.Dictionary;
using LunaFsw.Telemetry.Log;
using LunaFsw.Telemetry.Mcap;

namespace LunaFsw.Telemetry.Replays;

/// <summary>Runs a log's inputs through a new flight core, and compares every output with the log, bit for bit.</summary>
internal sealed class Replay
{
    private readonly LogReader _log;
    private readonly FlightComputer _computer;
    private readonly Channel<FrameOutputs> _valves;
    private readonly Channel<PayloadOutputs>[] _payloadChannels;
    private readonly IFrameRecorder? _watcher;
    private readonly List<string> _warnings = [];
    private SensorFrame? _inputs;
    private (long TimeUs, ReadOnlyMemory<ScanPoint> Echoes)? _scan;
    private FrameOutputs _outputs = new(long.MinValue, -1, default, 0);
    private int _eventsCompared;
    private long _mismatches;
    private long _lastMismatched = -1;
    private long _unchecked;
    private Mismatch? _first;

    private Replay(LogReader log, Mission mission, IFrameRecorder? watcher)
    {
        (_payloadChannels, _watcher) = (Channels.Payload(mission.Vehicle), watcher);
        (_log, _computer, _valves) = (log, new(mission, Planner.Plan(mission)), Channels.Valves(mission.Vehicle.ValveNames));
        if (log.SoftwareVersion != LogFormat.SoftwareVersion)
        {
            _warnings.Add($"The log was made by version {log.SoftwareVersion} and this is {LogFormat.SoftwareVersion}: "
                + "a mismatch may be a change in the software.");
        }
    }

    private PayloadOutputs Payload => new(_outputs.TimeUs, _computer.Camera, _computer.MappingStatus);

    /// <param name="mission">Stands in for the one in the log.</param>
    /// <param name="watcher">Is shown each frame that is replayed.</param>
    /// <exception cref="InputException">The log has lost its mission.</exception>
    public static ReplayResult Run(LogReader log, Mission? mission = null, IFrameRecorder? watcher = null) => new Replay(
        log, mission ?? log.Mission ?? throw new InputException(new(log.Name), $"cannot be replayed. {log.WhyNoMission}"), watcher).Run();

    private ReplayResult Run()
    {
        foreach (var message in _log.Messages())
        {
            Take(message);
        }

        return new(_outputs.Frame + 1, _mismatches, _first, _unchecked, [.. _warnings, .. _log.Losses()]);
    }

    private void Take(in McapMessage message)
    {
        if (_log.Decode(message, Channels.Inputs) is { } inputs)
        {
            _inputs = _scan is var (timeUs, echoes) && timeUs == inputs.TimeUs
                ? inputs with { IsScannerHeard = true, Scan = echoes }
                : inputs;
        }
        else if (_log.DecodeScan(message) is { } scan)
        {
            _scan = scan;
        }
        else if (_log.Decode(message, Channels.Outputs) is { } outputs)
        {
            Step(outputs);
        }
        else if (_log.Decode(message, Channels.Events) is { } raised && raised.TimeUs == _outputs.TimeUs)
        {
            var index = _eventsCompared++;
            Compare(Channels.Events, raised, index < _computer.Events.Length ? _computer.Events[index] : new(raised.TimeUs, 0, 0, 0));
        }
        else if (_log.Decode(message, _valves) is { } valves && valves.TimeUs == _outputs.TimeUs)
        {
            Compare(_valves, valves, _outputs);
        }
        else
        {
            CompareAny(message, Channels.Status, _computer.Status);
            CompareAny(message, _payloadChannels, Payload);
        }
    }

    private void CompareAny<T>(in McapMessage message, Channel<T>[] channels, in T replayed)
        where T : struct
    {
        foreach (var channel in channels)
        {
            if (_log.Decode(message, channel) is { } logged && (long)channel.TimeUsOf(logged) == _outputs.TimeUs)
            {
                Compare(channel, logged, replayed);
            }
        }
    }

    /// <summary>The core's state depends on every frame before, so nothing after a gap can be replayed.</summary>
    private void Step(FrameOutputs logged)
    {
        var frame = _outputs.Frame + 1;
        if (_unchecked > 0 || logged.Frame != frame || _inputs is not { } inputs)
        {
            if (_unchecked++ == 0)
            {
                _warnings.Add($"The log has a gap at frame {frame}, and what follows a gap cannot be replayed.");
            }

            return;
        }

        var valves = _computer.Step(inputs);
        _outputs = new(inputs.TimeUs, frame, valves, StateDigest.Of(_computer.Status, StateDigest.Of(_computer.Events)));
        _outputs = _outputs with { Digest = StateDigest.With(_outputs.Digest, _payloadChannels, Payload) };
        _watcher?.Record(inputs, valves, _computer);
        (_inputs, _eventsCompared) = (null, 0);
        Compare(Channels.Outputs, logged, _outputs);
    }

    private void Compare<T>(Channel<T> channel, in T logged, in T replayed)
        where T : struct
    {
        foreach (var field in channel.Accessors)
        {
            if (_lastMismatched != _outputs.Frame && field.Comparable(logged) != field.Comparable(replayed))
            {
                (_lastMismatched, _mismatches) = (_outputs.Frame, _mismatches + 1);
                _first ??= new(_outputs.Frame, _outputs.TimeUs, $"{channel.Topic}.{field.Name} is "
                    + $"{field.Format(field.Get(logged))} in the log and {field.Format(field.Get(replayed))} in the replay");
            }
        }
    }
}

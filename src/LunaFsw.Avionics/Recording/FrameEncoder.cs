using LunaFsw.Missions.Vehicles;
using LunaFsw.Signals;
using LunaFsw.Telemetry.Dictionary;
using LunaFsw.Telemetry.Log;

namespace LunaFsw.Avionics.Recording;

/// <summary>Turns recorded frames into messages, each channel at its own rate. A frame's inputs and outputs come first.</summary>
internal sealed class FrameEncoder(LogWriter log, Vehicle vehicle)
{
    private const long StatusPeriodUs = 10_000;
    private const long DropsPeriodUs = 1_000_000;

    private readonly Channel<FrameOutputs> _valves = Channels.Valves(vehicle.ValveNames);
    private GaugeValues _gauges = GaugeValues.Unread;
    private FrameOutputs _outputs = new(long.MinValue, 0, default, 0);
    private DropCounts _dropped;
    private FlightStatus? _unwritten;

    public void Write(in RecordedFrame frame, Ring<FlightEvent> events)
    {
        var (timeUs, before) = (frame.Inputs.TimeUs, _outputs);
        _outputs = new(timeUs, frame.Frame, frame.Valves, StateDigest.Of(frame.Status, frame.EventDigest));
        WriteEvents(events, timeUs - 1);
        log.Write(Channels.Inputs, frame.Inputs);
        log.Write(Channels.Outputs, _outputs);
        WriteEvents(events, timeUs);

        _unwritten = frame.Status;
        var isStatusDue = timeUs / StatusPeriodUs != before.TimeUs / StatusPeriodUs;
        if (isStatusDue)
        {
            WriteStatus();
        }

        if (isStatusDue || frame.Valves != before.Valves)
        {
            log.Write(_valves, _outputs);
        }

        if (_gauges.After(frame.Inputs) is { } gauges)
        {
            log.Write(Channels.Gauges, _gauges = gauges);
        }

        if (timeUs / DropsPeriodUs != before.TimeUs / DropsPeriodUs || frame.Dropped with { TimeUs = _dropped.TimeUs } != _dropped)
        {
            log.Write(Channels.Drops, _dropped = frame.Dropped);
        }
    }

    /// <summary>The last status, the events of any frames dropped at the end, and the final count.</summary>
    public void WriteEnd(Ring<FlightEvent> events, DropCounts dropped)
    {
        WriteStatus();
        WriteEvents(events, long.MaxValue);
        log.Write(Channels.Drops, dropped);
    }

    private void WriteStatus()
    {
        if (_unwritten is { } status)
        {
            foreach (var channel in Channels.Status)
            {
                log.Write(channel, status);
            }
        }

        _unwritten = null;
    }

    private void WriteEvents(Ring<FlightEvent> events, long untilUs)
    {
        for (; !events.IsEmpty && events.Oldest.TimeUs <= untilUs; events.RemoveOldest())
        {
            log.Write(Channels.Events, events.Oldest);
        }
    }
}

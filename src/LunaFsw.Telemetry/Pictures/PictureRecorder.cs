using LunaFsw.Flight.Executive;
using LunaFsw.Missions.Vehicles;
using LunaFsw.Signals;

namespace LunaFsw.Telemetry.Pictures;

/// <summary>The control thread's half of the camera: it queues each trigger at once, and its note at mid-exposure.</summary>
/// <param name="next">Is shown each frame too.</param>
internal sealed class PictureRecorder(CameraSpec camera, IFrameRecorder? next = null) : IFrameRecorder
{
    private const int Capacity = 256;

    private readonly long _toMidExposureUs = 1000L * (camera.ShutterDelayMs + camera.ExposureMs / 2);

    /// <summary>Triggers whose exposure has not reached its middle.</summary>
    private readonly Ring<FlightEvent> _exposing = new(Capacity);
    private FlightMode _lastMode;
    private long _launchUs;
    private bool _hasFlown;

    /// <summary>The pictures' numbers. Like <see cref="Notes"/>, it drops what finds it full, so it need not be read.</summary>
    public Ring<int> Triggers { get; } = new(Capacity);

    public Ring<PictureNote> Notes { get; } = new(Capacity);

    public void Record(in SensorFrame frame, ValveSet commanded, FlightComputer computer)
    {
        next?.Record(frame, commanded, computer);
        Follow(frame, computer.Mode, computer.Events);
        if (IsNoteDue(frame.TimeUs))
        {
            Note(frame.TimeUs, computer.Status);
        }
    }

    /// <summary><see cref="Record"/> in its steps, for a caller with no flight core.</summary>
    public void Follow(in SensorFrame frame, FlightMode mode, ReadOnlySpan<FlightEvent> events)
    {
        if (!_hasFlown && frame.Command == FlightCommand.Launch && _lastMode == FlightMode.Armed)
        {
            _launchUs = frame.TimeUs;
        }

        (_lastMode, _hasFlown) = (mode, _hasFlown || mode == FlightMode.Flying);
        foreach (var raised in events)
        {
            if (raised.Kind == EventKind.PhotoTriggered && _exposing.TryAdd(raised))
            {
                Triggers.TryAdd(raised.Subject);
            }
        }
    }

    public void Note(long timeUs, in FlightStatus status)
    {
        for (; IsNoteDue(timeUs); _exposing.RemoveOldest())
        {
            var trigger = _exposing.Oldest;
            var timeS = (timeUs - _launchUs) / 1e6;
            Notes.TryAdd(new(trigger.Subject, (int)trigger.Value, timeUs, timeS, status.PositionM, status.BodyToSite));
        }
    }

    private bool IsNoteDue(long timeUs) => !_exposing.IsEmpty && timeUs >= _exposing.Oldest.TimeUs + _toMidExposureUs;
}

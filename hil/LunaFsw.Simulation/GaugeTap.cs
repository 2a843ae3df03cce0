using LunaFsw.Flight.Executive;
using LunaFsw.Signals;
using LunaFsw.Telemetry.Dictionary;

namespace LunaFsw.Simulation;

/// <summary>Keeps what the slow sensors read, and passes each frame on.</summary>
internal sealed class GaugeTap(IFrameRecorder? next) : IFrameRecorder
{
    private GaugeValues _latest = GaugeValues.Unread;

    public List<GaugeValues> Readings { get; } = [];

    public void Record(in SensorFrame frame, ValveSet commanded, FlightComputer computer)
    {
        if (_latest.After(frame) is { } latest)
        {
            Readings.Add(_latest = latest);
        }

        next?.Record(frame, commanded, computer);
    }
}

using LunaFsw.Flight;
using LunaFsw.Signals;
using LunaFsw.Telemetry.Dictionary;

namespace LunaFsw.Avionics.Recording;

/// <summary>One frame, as it waits to be written.</summary>
/// <param name="Dropped">What was dropped before it.</param>
internal readonly record struct RecordedFrame(
    long Frame, SensorFrame Inputs, ValveSet Valves, FlightStatus Status, ulong EventDigest, DropCounts Dropped);

/// <summary>The control thread's half of the log: it copies each frame into a ring, or counts it as dropped. It never waits.</summary>
internal sealed class FlightRecorder : IFrameRecorder
{
    /// <summary>Eight seconds, several times the longest pause of an SD card.</summary>
    public const int FrameCapacity = 8000;

    /// <summary>Events have a ring of their own, so that they outlast a stall that costs frames.</summary>
    private const int EventCapacity = 4096;

    private long _frame;

    public Ring<RecordedFrame> Frames { get; } = new(FrameCapacity);

    public Ring<FlightEvent> Events { get; } = new(EventCapacity);

    /// <summary>Up to the last frame. Another thread may read it only once the frames have stopped.</summary>
    public DropCounts Dropped { get; private set; }

    public void Record(in SensorFrame frame, ValveSet commanded, FlightComputer computer)
    {
        var (frames, events) = (Dropped.Frames, Dropped.Events);
        foreach (var raised in computer.Events)
        {
            events += Events.TryAdd(raised) ? 0 : 1;
        }

        var dropped = new DropCounts(frame.TimeUs, frames, events);
        var isKept = Frames.TryAdd(new(_frame++, frame, commanded, computer.Status, StateDigest.Of(computer.Events), dropped));
        Dropped = isKept ? dropped : dropped with { Frames = frames + 1 };
    }
}

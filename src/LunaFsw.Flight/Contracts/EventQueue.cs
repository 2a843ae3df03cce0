using LunaFsw.Signals;

namespace LunaFsw.Flight;

/// <summary>The frame's time, and the events raised in it. Stages only add to it, so it carries nothing between them.</summary>
internal sealed class EventQueue
{
    /// <summary>Several times what the busiest frame raises.</summary>
    private const int Capacity = 64;

    private readonly FlightEvent[] _events = new FlightEvent[Capacity];
    private int _count;

    public long NowUs { get; private set; }

    public ReadOnlySpan<FlightEvent> Raised => _events.AsSpan(0, _count);

    public void BeginFrame(long timeUs) => (NowUs, _count) = (timeUs, 0);

    public void Raise(EventKind kind, int subject = 0, double value = 0)
    {
        if (_count < Capacity)
        {
            _events[_count++] = new(NowUs, kind, subject, value);
        }
    }
}

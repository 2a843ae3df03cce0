using LunaFsw.GroundLink.Protocol;
using LunaFsw.Signals;

namespace LunaFsw.GroundLink;

/// <summary>Numbers the events and keeps the latest, so that the ground can ask for those that it missed.</summary>
internal sealed class EventStore
{
    private const uint Capacity = 16_384;

    private readonly FlightEvent[] _events = new FlightEvent[Capacity];
    private uint _next;

    public uint Run { get; } = (uint)Random.Shared.Next();

    public uint Count { get; private set; }

    public bool HasUnsent => _next < Count;

    public void Add(in FlightEvent raised) => _events[Count++ % Capacity] = raised;

    public void Rewind(uint from) => _next = Math.Min(_next, from);

    /// <summary>While <see cref="HasUnsent"/>.</summary>
    public NumberedEvent Next()
    {
        _next = Math.Max(_next, Count - Math.Min(Count, Capacity));
        return new(Run, _next, _events[_next++ % Capacity]);
    }
}

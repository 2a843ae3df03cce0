using LunaFsw.Flight.Executive;
using LunaFsw.Signals;
using LunaFsw.Telemetry.Dictionary;

namespace LunaFsw.GroundLink;

/// <summary>A command for the core.</summary>
internal readonly record struct Order(FlightCommand Command, ValveTest Test = default);

/// <summary>One frame, as the ground is shown it.</summary>
internal readonly record struct Snapshot(FlightStatus Status, long Frame, ValveSet Valves, ulong EventDigest, GaugeValues Gauges)
{
    /// <summary>Null without a scanner.</summary>
    public MappingStatus? Mapping { get; init; }

    public int PicturesTriggered { get; init; }
}

/// <summary>The control thread's half of the link. It sees only commands that are already authenticated, and it never waits.</summary>
internal sealed class LinkPort : IFrameRecorder
{
    public const int OrderCapacity = 8;

    private GaugeValues _gauges = GaugeValues.Unread;
    private IFrameRecorder? _next;
    private long _frame;
    private bool _owesVerdict;
    private volatile FlightMode _mode;
    private volatile bool _hasFlown;
    private volatile bool _isClosed;

    public Ring<Order> Orders { get; } = new(OrderCapacity);

    /// <summary>Whether the core took each order, in turn.</summary>
    public Ring<(bool IsTaken, FlightMode Mode)> Verdicts { get; } = new(OrderCapacity);

    public Ring<FlightEvent> Events { get; } = new(capacity: 4096);

    public Latest<Snapshot> Snapshots { get; } = new();

    /// <summary>For any thread, like the next two.</summary>
    public FlightMode Mode => _mode;

    public bool HasFlown => _hasFlown;

    public bool IsClosed => _isClosed;

    /// <summary>A recorder that shows each frame to <paramref name="next"/>, and then to the link.</summary>
    public IFrameRecorder Watching(IFrameRecorder? next)
    {
        _next = next;
        return this;
    }

    /// <summary>For a frame that is about to run with no other command.</summary>
    public Order Take()
    {
        if (Orders.IsEmpty)
        {
            return default;
        }

        var order = Orders.Oldest;
        Orders.RemoveOldest();
        _owesVerdict = true;
        return order;
    }

    /// <summary>
    /// Before the first frame, after a long wait: the ground has given these orders up, so they must not run now.
    /// </summary>
    public void RefuseWaiting()
    {
        for (; !Orders.IsEmpty; Orders.RemoveOldest())
        {
            Verdicts.TryAdd((false, FlightMode.Safe));
        }
    }

    /// <summary>No more orders will be taken.</summary>
    public void Close() => _isClosed = true;

    public void Record(in SensorFrame frame, ValveSet commanded, FlightComputer computer)
    {
        _next?.Record(frame, commanded, computer);
        var isTaken = true;
        foreach (var raised in computer.Events)
        {
            Events.TryAdd(raised);
            isTaken &= raised.Kind != EventKind.CommandRejected;
        }

        _gauges = _gauges.After(frame) ?? _gauges;
        _hasFlown |= computer.Mode == FlightMode.Flying;
        _mode = computer.Mode;
        Snapshots.Post(new(computer.Status, _frame++, commanded, StateDigest.Of(computer.Events), _gauges)
        {
            Mapping = computer.Map is null ? null : computer.MappingStatus,
            PicturesTriggered = computer.Camera.Picture,
        });
        if (_owesVerdict)
        {
            _owesVerdict = false;
            Verdicts.TryAdd((isTaken, computer.Mode));
        }
    }
}

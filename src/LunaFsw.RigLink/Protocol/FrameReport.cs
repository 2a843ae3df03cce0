using LunaFsw.Signals;
using LunaFsw.Telemetry.Dictionary;

namespace LunaFsw.RigLink.Protocol;

/// <summary>What the flight software did in a frame, for the rig's referee and report. One instance serves every frame.</summary>
internal sealed class FrameReport
{
    private const int MaxEvents = 128;

    private readonly FlightEvent[] _events = new FlightEvent[MaxEvents];
    private int _eventCount;

    /// <summary>The message has room for conditions 0 to 31. The reader follows the rest by their events, which all arrive.</summary>
    private ulong _highConditions;

    /// <summary>That release's rig drops a whole frame for one event or condition that it does not know, so those are left out.</summary>
    public bool IsForFirstRelease { get; init; }

    public FlightCommand Command { get; set; }

    public FlightStatus Status { get; set; }

    public Reading TankPressureBar { get; private set; }

    public Reading BusVoltageV { get; private set; }

    public Reading BusCurrentA { get; private set; }

    public ReadOnlySpan<FlightEvent> Events => _events.AsSpan(0, _eventCount);

    public void Take(in SensorFrame frame, in FlightStatus status, ReadOnlySpan<FlightEvent> events)
    {
        (Command, Status, _eventCount) = (frame.Command, status, 0);
        (TankPressureBar, BusVoltageV, BusCurrentA) = (frame.TankPressureBar, frame.BusVoltageV, frame.BusCurrentA);
        foreach (ref readonly var raised in events)
        {
            var isLater = raised.Kind > EventKind.MapFull
                || raised is { Kind: EventKind.ConditionRaised or EventKind.ConditionCleared, Subject: > (int)Condition.RetreatBlocked };
            if (_eventCount < MaxEvents && !(isLater && IsForFirstRelease))
            {
                _events[_eventCount++] = raised;
            }
        }
    }

    /// <summary>For a step in which no frame runs. The status stands.</summary>
    public void Clear() => (Command, _eventCount, TankPressureBar, BusVoltageV, BusCurrentA) = (default, 0, default, default, default);

    /// <returns>Null if the frame brought no new reading.</returns>
    public GaugeValues? GaugesAfter(GaugeValues latest, long timeUs) => latest.After(new(timeUs, default, default, Command)
    {
        TankPressureBar = TankPressureBar,
        BusVoltageV = BusVoltageV,
        BusCurrentA = BusCurrentA,
    });

    public void Write(ref WireWriter body)
    {
        body.U8((byte)Command);
        StatusCodec.Write(ref body, Status);
        foreach (var reading in (ReadOnlySpan<Reading>)[TankPressureBar, BusVoltageV, BusCurrentA])
        {
            body.F64(reading.IsFresh ? reading.Value : double.NaN);
        }

        body.U8((byte)_eventCount);
        foreach (var raised in Events)
        {
            body.I64(raised.TimeUs);
            body.U8((byte)raised.Kind);
            body.U32((uint)raised.Subject);
            body.F64(raised.Value);
        }
    }

    /// <summary>Reads to the end of the message.</summary>
    public bool TryRead(WireReader body)
    {
        (Command, Status) = ((FlightCommand)body.U8(), StatusCodec.Read(ref body));
        (TankPressureBar, BusVoltageV, BusCurrentA) = (Fresh(body.F64()), Fresh(body.F64()), Fresh(body.F64()));
        int count = body.U8();
        _eventCount = Math.Min(count, MaxEvents);
        for (var i = 0; i < _eventCount; i++)
        {
            _events[i] = new(body.I64(), (EventKind)body.U8(), (int)body.U32(), body.F64());
        }

        if (!body.IsWhole || count > MaxEvents)
        {
            return false;
        }

        foreach (var raised in Events)
        {
            var bit = raised.Subject is >= 32 and < FlightStatus.MaxConditions ? 1UL << raised.Subject : 0;
            _highConditions |= raised.Kind == EventKind.ConditionRaised ? bit : 0;
            _highConditions &= ~(raised.Kind == EventKind.ConditionCleared ? bit : 0);
        }

        Status = Status with { Conditions = Status.Conditions | _highConditions };
        return true;

        static Reading Fresh(double value) => double.IsFinite(value) ? Reading.Of(value) : default;
    }
}

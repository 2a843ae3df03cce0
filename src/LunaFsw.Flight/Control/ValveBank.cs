using System.Numerics;
using LunaFsw.Flight.Vehicles;
using LunaFsw.Missions.Vehicles;
using LunaFsw.Signals;

namespace LunaFsw.Flight.Control;

/// <summary>The commanded state of every valve. Each edge passes through here, and none comes before its minimum time.</summary>
internal sealed class ValveBank(Vehicle vehicle)
{
    private readonly ValveTimes[] _times = ValveTimes.AllOf(vehicle);
    private readonly long[] _heldUntilMs = new long[vehicle.ValveCount];
    private long _nowMs;

    public ValveSet Open { get; private set; }

    public ref readonly ValveTimes TimesOf(int valve) => ref _times[valve];

    /// <summary>How long the valve must yet stay as it is.</summary>
    public int HeldForMs(int valve) => (int)Math.Max(0, _heldUntilMs[valve] - _nowMs);

    public void Advance(int elapsedMs) => _nowMs += elapsedMs;

    /// <summary>Moves each valve that is free to. The others stay, until a later call still wants them moved.</summary>
    public void Command(ValveSet wanted)
    {
        for (var differing = wanted.Bits ^ Open.Bits; differing != 0; differing &= differing - 1)
        {
            var valve = BitOperations.TrailingZeroCount(differing);
            if (_nowMs >= _heldUntilMs[valve])
            {
                Open = Open.With(valve, wanted[valve]);
                _heldUntilMs[valve] = _nowMs + (wanted[valve] ? _times[valve].MinOnMs : _times[valve].MinOffMs);
            }
        }
    }
}

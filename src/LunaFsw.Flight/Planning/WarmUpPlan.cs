using LunaFsw.Flight.Vehicles;
using LunaFsw.Missions;
using LunaFsw.Missions.Vehicles;
using LunaFsw.Signals;
using static System.FormattableString;

namespace LunaFsw.Flight.Planning;

/// <summary>
/// The pulses that warm the catalyst beds on the pad. In each round every thruster gives its shortest pulse, one at a time, so that
/// no two pushes add up.
/// </summary>
internal sealed class WarmUpPlan
{
    /// <summary>Of the weight: the main engine's mean thrust. The rest keeps the feet's grip on a slope.</summary>
    private const double MostLiftShare = 0.25;

    /// <summary>Of the weight: the sideways grip that is left on loose, sloping ground.</summary>
    private const double GripShare = 0.2;

    /// <summary>Of the legs' span: how far one pulse may move the vehicle. It is about what the feet sink in.</summary>
    private const double MostShiftShare = 0.004;

    /// <summary>A built valve and engine may be this many times as slow as their file.</summary>
    private const int Slowness = 3;

    private readonly Mission _mission;
    private readonly int _main;
    private readonly int _isolation;
    private readonly int _primingMs;
    private readonly int _pulseMs;
    private readonly int _jetsFromMs;
    private readonly int _roundMs;

    private WarmUpPlan(Mission mission)
    {
        var (vehicle, times) = (mission.Vehicle, ValveTimes.Of(mission.Vehicle.Valves));
        (_mission, _main, _isolation, _pulseMs) = (mission, vehicle.MainIndex, vehicle.IsolationIndex, times.MinOnMs);
        _primingMs = Slowness * ValveTimes.Of(vehicle.IsolationValve).OpenDelayMs;
        _jetsFromMs = _pulseMs + Slowness * (int)Math.Ceiling(times.CloseDelayMs + vehicle.ThrustLagMs);
        var byLiftMs = (int)Math.Ceiling(_pulseMs * vehicle.Main.ThrustN / (MostLiftShare * WeightN));
        _roundMs = Math.Max(_jetsFromMs + (vehicle.Thrusters.Count - 1) * _pulseMs, Math.Max(byLiftMs, _pulseMs + times.MinOffMs));
        FlowS = (_pulseMs - times.LostPerPulseMs) / 1000;
    }

    public long TimeMs => _primingMs + (long)_mission.Vehicle.WarmUpPulses * _roundMs;

    public double PropellantKg => _mission.Vehicle.WarmUpPulses * FlowS
        * _mission.Vehicle.Thrusters.Sum(thruster => thruster.ThrustN) / _mission.Vehicle.ExhaustSpeedMps;

    /// <summary>Of one pulse.</summary>
    private double FlowS { get; }

    private double WeightN => _mission.Vehicle.WetMassKg * _mission.Site.GravityMps2;

    /// <returns>Null for a vehicle that has no warm-up.</returns>
    public static WarmUpPlan? For(Mission mission) => mission.Vehicle.WarmUpPulses > 0 ? new(mission) : null;

    /// <summary>The valves that should be open, this long after it began.</summary>
    public ValveSet ValvesAt(long timeMs)
    {
        var (inRoundMs, fed) = ((int)((timeMs - _primingMs) % _roundMs), ValveSet.Only(_isolation));
        var jet = (inRoundMs - _jetsFromMs) / _pulseMs;
        jet += jet >= _main ? 1 : 0;
        return timeMs < _primingMs ? fed
            : inRoundMs < _pulseMs ? fed.With(_main, true)
            : inRoundMs >= _jetsFromMs && jet < _isolation ? fed.With(jet, true) : fed;
    }

    /// <returns>Why it is not safe, or null.</returns>
    public string? Refusal()
    {
        var (worst, mostM) = (_mission.Vehicle.Thrusters.MaxBy(ShiftM)!, MostShiftShare * _mission.Vehicle.Legs.SpanM);
        return ShiftM(worst) <= mostM
            ? null
            : Invariant($"The warm-up could move the vehicle on the pad: the shortest pulse of {worst.Name} shifts it by ")
                + Invariant($"{1000 * ShiftM(worst):0.#} mm, and the limit is {1000 * mostM:0.#} mm; ")
                + "leave [warm_up] out, or fit quicker valves.";
    }

    /// <summary>While the pulse overcomes what holds the vehicle, and until that has stopped it again.</summary>
    private double ShiftM(Thruster thruster)
    {
        var heldN = thruster.Name == Vehicle.MainName ? WeightN : GripShare * WeightN;
        return Math.Max(0, thruster.ThrustN - heldN) / _mission.Vehicle.WetMassKg * FlowS * FlowS / 2 * thruster.ThrustN / heldN;
    }
}

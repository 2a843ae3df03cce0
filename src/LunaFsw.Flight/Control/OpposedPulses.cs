using System.Numerics;
using LunaFsw.Flight.Vehicles;
using LunaFsw.Maths;
using LunaFsw.Missions.Vehicles;
using LunaFsw.Signals;

namespace LunaFsw.Flight.Control;

/// <summary>
/// Steers with jets whose shortest pulse is too much. A small change of rate is the difference of two opposed pulses: one begins a few
/// milliseconds before the other, or ends a few after it. A jet that is open already is the cheapest, so it is asked first.
/// </summary>
internal sealed class OpposedPulses(Vehicle vehicle, ValveBank valves, JetSelector selector, double pulseS)
{
    private readonly Vec3[] _turnsRadps2 = [.. ThrusterEffect.AllOf(vehicle).Select(effect => effect.AngularAccelRadps2)];
    private readonly ValveSet[] _opposites = new ValveSet[vehicle.Thrusters.Count];
    private readonly double[] _moreS = new double[vehicle.Thrusters.Count];
    private ValveSet _jets;

    public void Use(ValveSet jets)
    {
        _jets = jets;
        for (var jet = 0; jet < _opposites.Length; jet++)
        {
            _opposites[jet] = selector.Select(-_turnsRadps2[jet], jets, ValveSet.AllClosed);
        }
    }

    /// <param name="lackingRadps">Once every pulse under way has had its shortest length. For the full vehicle.</param>
    /// <param name="free">The jets that are open, or may be opened now.</param>
    /// <param name="tested">Opened too, if their pulse can be taken back.</param>
    /// <param name="quantumS">The least net firing that is worth a pair of pulses.</param>
    /// <returns>The jets to command open. An edge that falls within the period is left to the valves' holds.</returns>
    public ValveSet Select(Vec3 lackingRadps, ValveSet free, ValveSet tested, double quantumS)
    {
        var open = new ValveSet(valves.Open.Bits & _jets.Bits);
        var closed = new ValveSet(free.Bits & ~open.Bits);
        var leftRadps = selector.Share(lackingRadps, open, pulseS, _moreS);
        var opening = selector.Select(leftRadps / pulseS, closed, ValveSet.AllClosed);
        if (opening.Any)
        {
            selector.Share(lackingRadps - selector.TurnRadps2(opening) * pulseS, open | opening, pulseS, _moreS);
            return Prolong(open) | opening;
        }

        var usable = Cancellable(closed, free);
        return Prolong(open) | ((tested.Bits & usable.Bits) != 0 ? tested : BeginPairs(leftRadps, usable, quantumS));
    }

    private ValveSet Prolong(ValveSet open)
    {
        for (var left = open.Bits; left != 0; left &= left - 1)
        {
            var jet = BitOperations.TrailingZeroCount(left);
            var forMs = valves.HeldForMs(jet) + (int)Math.Round(1000 * _moreS[jet]);
            if (forMs < Periods.ControlMs)
            {
                valves.Hold(jet, forMs);
                open = open.With(jet, false);
            }
        }

        return open;
    }

    /// <summary>Those whose opposites are free to take their pulse back.</summary>
    private ValveSet Cancellable(ValveSet closed, ValveSet free)
    {
        for (var left = closed.Bits; left != 0; left &= left - 1)
        {
            var jet = BitOperations.TrailingZeroCount(left);
            closed = closed.With(jet, _opposites[jet].Any && (_opposites[jet].Bits & ~free.Bits) == 0);
        }

        return closed;
    }

    private ValveSet BeginPairs(Vec3 lackingRadps, ValveSet usable, double quantumS)
    {
        var leading = selector.Select(lackingRadps / quantumS, usable, ValveSet.AllClosed);
        selector.Share(lackingRadps, leading, pulseS, _moreS);
        var begun = leading;
        for (var left = leading.Bits; left != 0; left &= left - 1)
        {
            var jet = BitOperations.TrailingZeroCount(left);
            var leadMs = (int)Math.Round(1000 * _moreS[jet]);
            var late = leadMs < Periods.ControlMs ? _opposites[jet].Bits & ~begun.Bits & ~valves.Open.Bits : 0;
            for (; late != 0; late &= late - 1)
            {
                valves.Hold(BitOperations.TrailingZeroCount(late), leadMs);
                begun = begun.With(BitOperations.TrailingZeroCount(late), true);
            }
        }

        return begun;
    }
}

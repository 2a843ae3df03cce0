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
    /// <summary>A demand of this many deadbands opens the first jets that give yaw, and no more.</summary>
    private const double CoupleDeadbands = 1.1;

    /// <summary>Well under the fastest turn that is commanded, or the vehicle could spin on for good.</summary>
    private const double YawDeadbandRadps = 12 * Units.RadPerDeg;

    /// <summary>A pair may push the vehicle if this share of one jet's turn is left over at most, and its drift is this or more.</summary>
    private const double LeftOverShare = 0.1, LeastDriftMps = 0.2;

    private readonly ThrusterEffect[] _effects = ThrusterEffect.AllOf(vehicle);

    /// <summary>By jet: the sideways push of a pulse of it and its opposites, where those truly cancel its turn.</summary>
    private readonly Vec3[] _pushesMps = new Vec3[vehicle.Thrusters.Count];
    private readonly ValveSet[] _opposites = new ValveSet[vehicle.Thrusters.Count];
    private readonly double[] _moreS = new double[vehicle.Thrusters.Count];
    private ValveSet _jets;
    private (ValveSet Left, ValveSet Right) _yaw;

    public void Use(ValveSet jets)
    {
        _jets = jets;
        for (var jet = 0; jet < _opposites.Length; jet++)
        {
            var (pushMps2, turnRadps2) = (Vec3.Zero, _effects[jet].AngularAccelRadps2);
            _opposites[jet] = selector.Select(-turnRadps2, jets, ValveSet.AllClosed);
            for (var left = _opposites[jet].With(jet, true).Bits; left != 0; left &= left - 1)
            {
                pushMps2 += _effects[BitOperations.TrailingZeroCount(left)].AccelerationMps2.Horizontal;
            }

            var cancels = (turnRadps2 + selector.TurnRadps2(_opposites[jet])).Length < LeftOverShare * turnRadps2.Length;
            _pushesMps[jet] = cancels ? pushMps2 * pulseS : Vec3.Zero;
        }

        _yaw = (Couple(Vec3.UnitZ), Couple(-Vec3.UnitZ));

        ValveSet Couple(Vec3 axis) =>
            selector.Select(axis * (CoupleDeadbands * selector.DeadbandRadps2(axis, jets)), jets, ValveSet.AllClosed);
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

        var yawing = BeginYaw(leftRadps.Z, closed);
        var usable = Cancellable(new(closed.Bits & ~yawing.Bits), new(free.Bits & ~yawing.Bits));
        leftRadps = yawing.Any ? leftRadps.Horizontal : leftRadps;
        return Prolong(open) | yawing | ((tested.Bits & usable.Bits) != 0 ? tested : BeginPairs(leftRadps, usable, quantumS));
    }

    /// <summary>
    /// Opposed side jets push the vehicle as they steer it, faster than a lean can answer. Near the ground, another pair pushes it back.
    /// </summary>
    /// <param name="driftMps">In body axes, once every pulse under way has ended. For the full vehicle.</param>
    /// <param name="idle">The jets that may be opened, and that steering has no use for now.</param>
    public ValveSet Oppose(Vec3 driftMps, ValveSet idle)
    {
        var (best, leastMps) = (ValveSet.AllClosed, driftMps.Length - LeastDriftMps / 2);
        for (var left = driftMps.Length > LeastDriftMps ? idle.Bits : 0; left != 0; left &= left - 1)
        {
            var jet = BitOperations.TrailingZeroCount(left);
            if ((_opposites[jet].Bits & ~idle.Bits) == 0 && (driftMps + _pushesMps[jet]).Length is var leftMps && leftMps < leastMps)
            {
                (best, leastMps) = (_opposites[jet].With(jet, true), leftMps);
            }
        }

        return best;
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

    /// <summary>Yaw mostly comes from couples, whose single jets have no opposite of their own.</summary>
    private ValveSet BeginYaw(double lackingRadps, ValveSet closed)
    {
        var (leading, late) = lackingRadps > 0 ? (_yaw.Left, _yaw.Right) : (_yaw.Right, _yaw.Left);
        var leadS = lackingRadps / selector.TurnRadps2(leading).Z;
        if (!leading.Any || !late.Any || ((leading | late).Bits & ~closed.Bits) != 0 || Math.Abs(lackingRadps) < YawDeadbandRadps)
        {
            return ValveSet.AllClosed;
        }

        return leading | Follow(late, leadS);
    }

    /// <returns>Those of the late jets that open within this period. The others are chosen in a later one.</returns>
    private ValveSet Follow(ValveSet late, double leadS)
    {
        var leadMs = (int)Math.Round(1000 * leadS);
        late = leadMs < Periods.ControlMs ? late : ValveSet.AllClosed;
        for (var left = late.Bits; left != 0; left &= left - 1)
        {
            valves.Hold(BitOperations.TrailingZeroCount(left), leadMs);
        }

        return late;
    }

    private ValveSet BeginPairs(Vec3 lackingRadps, ValveSet usable, double quantumS)
    {
        var leading = selector.Select(lackingRadps / quantumS, usable, ValveSet.AllClosed);
        selector.Share(lackingRadps, leading, pulseS, _moreS);
        var begun = leading;
        for (var left = leading.Bits; left != 0; left &= left - 1)
        {
            var jet = BitOperations.TrailingZeroCount(left);
            begun |= Follow(new(_opposites[jet].Bits & ~begun.Bits & ~valves.Open.Bits), _moreS[jet]);
        }

        return begun;
    }
}

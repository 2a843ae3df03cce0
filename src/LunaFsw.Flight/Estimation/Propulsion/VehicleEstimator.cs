using System.Numerics;
using LunaFsw.Flight.Vehicles;
using LunaFsw.Maths;
using LunaFsw.Missions.Vehicles;
using LunaFsw.Signals;

namespace LunaFsw.Flight.Estimation.Propulsion;

/// <summary>Learns the vehicle in flight: its mass from the valves' open time, its engine's thrust and torque from the IMU.</summary>
internal sealed class VehicleEstimator(Vehicle vehicle, ThrusterModel thrusters)
{
    /// <summary>Several pulses long, so that one jet's error does not show as a standing torque.</summary>
    private const double StrayMemoryS = 0.3;

    /// <summary>Longer than a slew, whose side pushes at its start and its end cancel.</summary>
    private const double SideMemoryS = 1.5;

    /// <summary>Longer than a leg's slews, whose cost a budget already allows for.</summary>
    private const double WasteMemoryS = 5;

    private readonly ThrusterEffect[] _effects = ThrusterEffect.AllOf(vehicle);
    private readonly int _main = vehicle.MainIndex;
    private readonly double _mainThrustN = vehicle.Main.ThrustN;

    /// <summary>A weak engine may be wasting propellant, so a saving is believed only within the build's tolerance.</summary>
    private readonly double _leastFlowScale = 1 - 3 * vehicle.Dispersions.MainThrustPercent / 100;

    private readonly double[] _firedS = new double[vehicle.Thrusters.Count];
    private readonly FeedEstimator? _feed = vehicle.Feed.Blowdown is { } blowdown ? new(blowdown, vehicle.Feed.TankPressureBar) : null;

    private double _pressureShare = 1;
    private Vec3 _feltMps;
    private Vec3 _lastRateRadps;
    private int _spanMs;
    private bool _bridged = true;

    /// <summary>What is carried from one control period to the next.</summary>
    private PropulsionEstimate _learnt = new() { Strength = 1 };

    public EngineEstimator Engine { get; } = new(vehicle);

    public double MassKg { get; private set; } = vehicle.WetMassKg;

    public double MainThrustN => _mainThrustN * _pressureShare * Engine.ThrustScale;

    private double Strength => _learnt.Strength;

    public void Publish(ref Estimate estimate)
    {
        (estimate.State.MassKg, estimate.State.MainThrustN) = (MassKg, MainThrustN);
        estimate.State.PropellantKg = MassKg - vehicle.DryMassKg;
        ref var propulsion = ref estimate.Propulsion;
        propulsion = _learnt;
        (propulsion.FiredS, propulsion.ThrustScale, propulsion.KnowsMainTorque) = (_firedS, Engine.ThrustScale, Engine.KnowsTorque);
        propulsion.MainAngularAccelRadps2 = (_effects[_main].AngularAccelRadps2 + Engine.TorqueRadps2) * Strength;
        propulsion.ExpectedTankBar = vehicle.Feed.TankPressureBar * (_feed?.ExpectedShare ?? 1);
    }

    /// <summary>What the IMU should feel now.</summary>
    public ExpectedMotion Expected()
    {
        Vec3 force = default, turn = default;
        for (var left = thrusters.Burning; left != 0; left &= left - 1)
        {
            var index = BitOperations.TrailingZeroCount(left);
            Add(index, thrusters.Levels[index], ref force, ref turn);
        }

        return new(force * Strength, turn * Strength);
    }

    /// <summary>Every frame.</summary>
    public void Feel(Vec3 specificForceMps2, bool isBridged, int elapsedMs)
    {
        _feltMps += specificForceMps2 * 1e-3;
        _spanMs += elapsedMs;
        _bridged |= isBridged || elapsedMs > 1;
    }

    /// <param name="airborne">Only the thrusters push, so a residual can be laid at their door.</param>
    /// <param name="free">Nor may the ground push at any moment, and be taken for more thrust.</param>
    /// <param name="jetsProven">Until they are, a stuck or crossed jet would be learnt as the engine's torque.</param>
    public void Update(Vec3 rateRadps, Gauge tankBar, bool airborne, bool free, bool jetsProven)
    {
        var (spanS, mainS, pulses) = (_spanMs / 1000.0, thrusters.FiredS[_main], thrusters.MainPulses);
        var (pushedMps, turnedRadps) = Burn(spanS, tankBar);
        var inertia = vehicle.InertiaKgm2;
        turnedRadps -= rateRadps.Cross(rateRadps.Times(inertia)).Over(inertia) * spanS;
        _learnt.Residual = _bridged
            ? new(false, spanS, default, default)
            : new(true, spanS, _feltMps - pushedMps, rateRadps - _lastRateRadps - turnedRadps);

        var forgotten = Math.Min(1, spanS / StrayMemoryS);
        _learnt.SteeringLiftMps2 += (pushedMps.Z - mainS * (MainThrustN / MassKg)) / StrayMemoryS - _learnt.SteeringLiftMps2 * forgotten;
        if (!airborne)
        {
            (_learnt.StrayAngularAccelRadps2, _learnt.SidePushMps2) = (default, default);
        }
        else if (_learnt.Residual.Measured)
        {
            _learnt.StrayAngularAccelRadps2 += _learnt.Residual.RateRadps / StrayMemoryS - _learnt.StrayAngularAccelRadps2 * forgotten;
        }

        if (free && _learnt.Residual.Measured)
        {
            _learnt.SidePushMps2 += (_feltMps.Horizontal - _learnt.SidePushMps2 * spanS) / SideMemoryS;
            var surplusS = _learnt.Residual.VelocityMps.Z / (_effects[_main].AccelerationMps2.Z * Strength);
            Engine.LearnThrust(spanS, mainS, pulses, surplusS);
            Engine.LearnTorque(jetsProven ? mainS : 0, _learnt.Residual.RateRadps / Strength);
        }

        (_feltMps, _lastRateRadps, _spanMs, _bridged) = (default, rateRadps, 0, false);
    }

    /// <summary>The turn that was stray until now has been laid at the door of these jets, or taken back from them.</summary>
    public void Explain(ValveSet stuckOpen)
    {
        _learnt.StrayAngularAccelRadps2 = default;
        if (stuckOpen.Any)
        {
            Engine.Unlearn(_effects[BitOperations.TrailingZeroCount(stuckOpen.Bits)].AngularAccelRadps2);
        }
    }

    private (Vec3 PushedMps, Vec3 TurnedRadps) Burn(double spanS, Gauge tankBar)
    {
        Vec3 pushedMps = default, turnedRadps = default;
        double wastedKg = 0;
        thrusters.FiredS.CopyTo(_firedS);
        for (var index = 0; index < _firedS.Length; index++)
        {
            if (_firedS[index] > 0)
            {
                Add(index, _firedS[index], ref pushedMps, ref turnedRadps);
                var burntKg = _firedS[index] * _effects[index].FlowKgps * _pressureShare;
                MassKg -= index == _main ? burntKg * Math.Max(Engine.ThrustScale, _leastFlowScale) : burntKg;
                wastedKg += burntKg * _effects[index].WastedShare;
            }
        }

        MassKg += thrusters.MainPulses * Engine.LossPerPulseS * _effects[_main].FlowKgps * _pressureShare;
        _learnt.WastedKgps += (wastedKg - _learnt.WastedKgps * Math.Min(spanS, WasteMemoryS)) / WasteMemoryS;
        thrusters.ClearFired();
        MassKg = Math.Max(MassKg, vehicle.DryMassKg);
        if (_feed is not null)
        {
            _feed.Update(Math.Max(0, vehicle.WetMassKg - MassKg), tankBar);
            _pressureShare = _feed.Share;
        }

        _learnt.Strength = _pressureShare * vehicle.WetMassKg / MassKg;
        return (pushedMps * Strength, turnedRadps * Strength);
    }

    private void Add(int index, double share, ref Vec3 force, ref Vec3 turn)
    {
        ref readonly var effect = ref _effects[index];
        force += effect.AccelerationMps2 * (index == _main ? share * Engine.ThrustScale : share);
        turn += (index == _main ? effect.AngularAccelRadps2 + Engine.TorqueRadps2 : effect.AngularAccelRadps2) * share;
    }
}

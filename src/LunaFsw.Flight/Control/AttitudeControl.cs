using System.Numerics;
using LunaFsw.Flight.Vehicles;
using LunaFsw.Maths;
using LunaFsw.Missions.Vehicles;
using LunaFsw.Signals;

namespace LunaFsw.Flight.Control;

/// <summary>Points the thrust axis where guidance wants it and holds the heading: a control law, its limits, and jet selection.</summary>
internal sealed class AttitudeControl
{
    /// <summary>A demand is never limited to less than this many deadbands, or the limit would silence the jets.</summary>
    private const double LeastDemandInDeadbands = 1.25;

    /// <summary>Between these, the IMU may yet come back, and the vehicle holds still: a blind slew is what spoils the attitude.</summary>
    private const int LongGapMs = 100, HopelessGapMs = 1500;

    private readonly Vehicle _vehicle;
    private readonly ValveBank _valves;
    private readonly JetSelector _selector;
    private readonly ThrusterEffect[] _effects;
    private readonly IAttitudeController? _usersLaw;

    /// <summary>The flow of the shortest pulse: the time over which a choice of jets is judged.</summary>
    private readonly double _pulseS;

    private uint _jets;
    private Vec3 _stuckRadps2;
    private (Agility Agility, double MostTiltRadps2, double MostYawRadps2) _atLaunch;
    private double _mostTiltRadps2;
    private double _mostYawRadps2;

    public AttitudeControl(Vehicle vehicle, ValveBank valves, IAttitudeController? usersLaw)
    {
        (_vehicle, _valves, _usersLaw, _selector, _effects) = (vehicle, valves, usersLaw, new(vehicle), ThrusterEffect.AllOf(vehicle));
        var times = ValveTimes.Of(vehicle.Valves);
        _pulseS = (times.MinOnMs - times.LostPerPulseMs) / 1000;
        DoWithout(ValveSet.AllClosed, ValveSet.AllClosed, strength: 1);
    }

    public Agility Agility { get; private set; }

    public bool HasLawFailed { get; private set; }

    /// <summary>Steers with the other jets from now on, as gently as they require.</summary>
    /// <param name="stuckOpen">One jet at most.</param>
    public void DoWithout(ValveSet stuckClosed, ValveSet stuckOpen, double strength)
    {
        _jets = (1u << _effects.Length) - 1 & ~(1u << _vehicle.MainIndex | stuckClosed.Bits | stuckOpen.Bits);
        _stuckRadps2 = stuckOpen.Any ? _effects[BitOperations.TrailingZeroCount(stuckOpen.Bits)].AngularAccelRadps2 : Vec3.Zero;
        Agility = Steering.AgilityOf(_vehicle, _jets, _stuckRadps2.Times(_vehicle.InertiaKgm2));
        (_mostTiltRadps2, _mostYawRadps2) = (Agility.TiltAccelRadps2, Agility.YawAccelRadps2);
        foreach (var direction in TurnDirections.All)
        {
            ref var mostRadps2 = ref direction.Z == 0 ? ref _mostTiltRadps2 : ref _mostYawRadps2;
            mostRadps2 = Math.Max(mostRadps2, LeastDemandInDeadbands * _selector.DeadbandRadps2(direction, new(_jets)));
        }

        _atLaunch = (Agility, _mostTiltRadps2, _mostYawRadps2);
        FollowFeed(strength);
    }

    /// <summary>Suits the gains to what a blowdown tank leaves of the jets. Regulated ones only gain in effect.</summary>
    public void FollowFeed(double strength)
    {
        if (_vehicle.Feed.Blowdown is not null)
        {
            Agility = _atLaunch.Agility.Scaled(strength);
            (_mostTiltRadps2, _mostYawRadps2) = (_atLaunch.MostTiltRadps2 * strength, _atLaunch.MostYawRadps2 * strength);
        }
    }

    /// <param name="mustLand">The built-in law then steers, so that land-now takes the vehicle back from a user's.</param>
    /// <returns>The jets that should be open.</returns>
    public ValveSet Steer(in ThrustCommand thrust, Quat upright, in Estimate estimate, bool mustLand)
    {
        var (wanted, isBlind) = (AttitudeError.Leaning(upright, thrust.Axis), estimate.ImuSilentMs is > LongGapMs and < HopelessGapMs);
        var target = new AttitudeTarget
        {
            BodyToSite = wanted,
            ErrorRad = isBlind ? default : AttitudeError.Of(estimate.State.BodyToSite, wanted),
            PredictedRateRadps = RateOncePulsesEnd(estimate, out var free),
            MaxTiltAccelRadps2 = _mostTiltRadps2,
            MaxYawAccelRadps2 = _mostYawRadps2,
            MinPulseS = _pulseS,
        };
        var wantedRadps2 = _usersLaw is null || HasLawFailed || mustLand ? PhasePlane(target) : UsersLaw(estimate.State, target);

        // Tilt and yaw are limited apart, so that a large turn in one does not starve the other.
        var limitedRadps2 = wantedRadps2.Horizontal.Limited(_mostTiltRadps2) with
        {
            Z = Math.Clamp(wantedRadps2.Z, -_mostYawRadps2, _mostYawRadps2),
        };
        ref readonly var propulsion = ref estimate.Propulsion;
        var strayRadps2 = propulsion.StrayAngularAccelRadps2 + propulsion.MainAngularAccelRadps2 * thrust.Duty;
        return _selector.Select((limitedRadps2 - strayRadps2) / propulsion.Strength - _stuckRadps2, free, _valves.Open);
    }

    /// <summary>The built-in law: one phase plane for tilt and one for yaw, each reached within a pulse.</summary>
    private Vec3 PhasePlane(in AttitudeTarget target)
    {
        var wantedRadps = Agility.Tilt.RateFor(target.ErrorRad.Horizontal) with { Z = Agility.Yaw.RateFor(target.ErrorRad.Z) };
        return (wantedRadps - target.PredictedRateRadps) / target.MinPulseS;
    }

    private Vec3 UsersLaw(in VehicleState state, in AttitudeTarget target)
    {
        Vec3 wantedRadps2;
        try
        {
            wantedRadps2 = _usersLaw!.Steer(state, target);
        }
        catch (Exception)
        {
            wantedRadps2 = Vec3.NaN;
        }

        HasLawFailed = !wantedRadps2.IsFinite;
        return HasLawFailed ? PhasePlane(target) : wantedRadps2;
    }

    /// <summary>Counts the impulse already on its way, or a jet would be fired again for the same error.</summary>
    /// <param name="free">The jets that are open, or may be opened now.</param>
    private Vec3 RateOncePulsesEnd(in Estimate estimate, out ValveSet free)
    {
        var pendingRadps = Vec3.Zero;
        free = new(_jets);
        for (var left = (estimate.Thrusters.Burning | _valves.Open.Bits) & _jets; left != 0; left &= left - 1)
        {
            var jet = BitOperations.TrailingZeroCount(left);
            pendingRadps += _effects[jet].AngularAccelRadps2 * PendingS(jet, estimate.Thrusters);
            free = free.With(jet, _valves.Open[jet] || _valves.HeldForMs(jet) == 0);
        }

        return estimate.State.RateRadps + pendingRadps * estimate.Propulsion.Strength;
    }

    /// <summary>Seconds of full thrust still to come from a jet, if it were closed as soon as it may be.</summary>
    private double PendingS(int jet, in ThrusterStates thrusters)
    {
        var (open, passing) = (_valves.Open[jet], (thrusters.Passing >> jet & 1) != 0);
        var movingMs = open == passing ? 0 : thrusters.MovesInMs.Span[jet];
        var flowMs = open ? _valves.HeldForMs(jet) + _valves.TimesOf(jet).CloseDelayMs - movingMs : movingMs;
        return flowMs / 1000.0 + thrusters.Levels.Span[jet] * (_vehicle.ThrustLagMs / 1000);
    }
}

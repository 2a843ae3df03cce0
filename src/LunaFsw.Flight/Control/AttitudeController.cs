using System.Numerics;
using LunaFsw.Flight.Estimation;
using LunaFsw.Flight.Estimation.Propulsion;
using LunaFsw.Flight.Vehicles;
using LunaFsw.Maths;
using LunaFsw.Missions;
using LunaFsw.Missions.Vehicles;
using LunaFsw.Signals;

namespace LunaFsw.Flight.Control;

/// <summary>Points the thrust axis where guidance wants it and holds the heading, by a phase plane for tilt and one for yaw.</summary>
internal sealed class AttitudeController
{
    /// <summary>A demand is never limited to less than this many dead bands, or the limit would silence the jets.</summary>
    private const double LeastDemandInDeadBands = 1.25;

    /// <summary>Between these, the IMU may yet come back, and the vehicle holds still: a blind slew is what spoils the attitude.</summary>
    private const int LongGapMs = 100, HopelessGapMs = 1500;

    private readonly Navigator _navigator;
    private readonly VehicleEstimator _estimator;
    private readonly ThrusterModel _thrusters;
    private readonly ValveBank _valves;
    private readonly JetSelector _selector;
    private readonly ThrusterEffect[] _effects;
    private readonly double _padHeadingRad;
    private readonly Vehicle _vehicle;

    /// <summary>The flow of the shortest pulse: the time over which a choice of jets is judged.</summary>
    private readonly double _pulseS;

    private Quat _upright;
    private double _turnRad;
    private uint _jets;
    private Vec3 _stuckRadps2;
    private (Agility Agility, double MostTiltRadps2, double MostYawRadps2) _atLaunch;
    private double _mostTiltRadps2;
    private double _mostYawRadps2;

    public AttitudeController(Mission mission, Navigator navigator, VehicleEstimator estimator, ThrusterModel thrusters, ValveBank valves)
    {
        var vehicle = _vehicle = mission.Vehicle;
        (_navigator, _estimator, _thrusters, _valves) = (navigator, estimator, thrusters, valves);
        _selector = new(vehicle);
        _effects = ThrusterEffect.AllOf(vehicle);
        _padHeadingRad = mission.Site.HeadingDeg * Units.RadPerDeg;
        _upright = Quat.FromHeading(_padHeadingRad);
        var times = ValveTimes.Of(vehicle.Valves);
        _pulseS = (times.MinOnMs - times.LostPerPulseMs) / 1000;
        DoWithout(ValveSet.AllClosed, ValveSet.AllClosed);
    }

    public Agility Agility { get; private set; }

    /// <summary>What is left of the turn, for small angles.</summary>
    public double YawErrorRad => AttitudeError(_navigator.BodyToSite.AxisZ).Z;

    /// <summary>Holds a heading this far clockwise from the one on the pad.</summary>
    public void TurnTo(double turnRad)
    {
        if (turnRad != _turnRad)
        {
            (_turnRad, _upright) = (turnRad, Quat.FromHeading(_padHeadingRad + turnRad));
        }
    }

    /// <summary>Steers with the other jets from now on, as gently as they require.</summary>
    /// <param name="stuckOpen">One jet at most.</param>
    public void DoWithout(ValveSet stuckClosed, ValveSet stuckOpen)
    {
        _jets = (1u << _effects.Length) - 1 & ~(1u << _vehicle.MainIndex | stuckClosed.Bits | stuckOpen.Bits);
        _stuckRadps2 = stuckOpen.Any ? _effects[BitOperations.TrailingZeroCount(stuckOpen.Bits)].AngularAccelRadps2 : Vec3.Zero;
        Agility = new(_vehicle, _jets, _stuckRadps2.Times(_vehicle.InertiaKgm2));
        (_mostTiltRadps2, _mostYawRadps2) = (Agility.TiltAccelRadps2, Agility.YawAccelRadps2);
        foreach (var direction in TurnDirections.All)
        {
            ref var mostRadps2 = ref direction.Z == 0 ? ref _mostTiltRadps2 : ref _mostYawRadps2;
            mostRadps2 = Math.Max(mostRadps2, LeastDemandInDeadBands * _selector.DeadBandRadps2(direction, new(_jets)));
        }

        _atLaunch = (Agility, _mostTiltRadps2, _mostYawRadps2);
        FollowFeed();
    }

    /// <summary>Suits the gains to what a blowdown tank leaves of the jets. Regulated ones only gain in effect.</summary>
    public void FollowFeed()
    {
        if (_vehicle.Feed.Blowdown is not null)
        {
            var strength = _estimator.Strength;
            Agility = _atLaunch.Agility.Scaled(strength);
            (_mostTiltRadps2, _mostYawRadps2) = (_atLaunch.MostTiltRadps2 * strength, _atLaunch.MostYawRadps2 * strength);
        }
    }

    /// <param name="thrustAxis">A unit vector in the site frame.</param>
    /// <param name="duty">Of the main engine, whose torque the jets must meet.</param>
    /// <returns>The jets that should be open.</returns>
    public ValveSet Steer(Vec3 thrustAxis, double duty)
    {
        var error = _navigator.ImuSilentMs is > LongGapMs and < HopelessGapMs ? Vec3.Zero : AttitudeError(thrustAxis);
        var wantedRadps = Agility.Tilt.RateFor(error.Horizontal) with { Z = Agility.Yaw.RateFor(error.Z) };
        var wantedRadps2 = (wantedRadps - RateOncePulsesEnd(out var free)) / _pulseS;

        // Tilt and yaw are limited apart, so that a large turn in one does not starve the other.
        var limitedRadps2 = wantedRadps2.Horizontal.Limited(_mostTiltRadps2) with
        {
            Z = Math.Clamp(wantedRadps2.Z, -_mostYawRadps2, _mostYawRadps2),
        };
        var strayRadps2 = _estimator.StrayAngularAccelRadps2 + _estimator.MainAngularAccelRadps2 * duty;
        return _selector.Select((limitedRadps2 - strayRadps2) / _estimator.Strength - _stuckRadps2, free, _valves.Open);
    }

    /// <summary>The swing that brings the thrust axis home (x, y) and the twist left after it (z), each as 2·sin(angle/2).</summary>
    private Vec3 AttitudeError(Vec3 thrustAxis)
    {
        var error = _navigator.BodyToSite.Inverse * (Quat.Between(Vec3.UnitZ, thrustAxis) * _upright);
        var size = Math.Sqrt(error.W * error.W + error.Z * error.Z);
        if (size == 0)
        {
            return error.Vector * 2;
        }

        var twist = new Quat(error.W / size, 0, 0, error.Z / size);
        var swing = error * twist.Inverse;
        return new Vec3(swing.X, swing.Y, twist.W < 0 ? -twist.Z : twist.Z) * 2;
    }

    /// <summary>Counts the impulse already on its way, or a jet would be fired again for the same error.</summary>
    /// <param name="free">The jets that are open, or may be opened now.</param>
    private Vec3 RateOncePulsesEnd(out ValveSet free)
    {
        var pendingRadps = Vec3.Zero;
        free = new(_jets);
        for (var left = (_thrusters.Burning | _valves.Open.Bits) & _jets; left != 0; left &= left - 1)
        {
            var jet = BitOperations.TrailingZeroCount(left);
            pendingRadps += _effects[jet].AngularAccelRadps2 * _thrusters.PendingS(jet);
            free = free.With(jet, _valves.Open[jet] || _valves.HeldForMs(jet) == 0);
        }

        return _navigator.RateRadps + pendingRadps * _estimator.Strength;
    }
}

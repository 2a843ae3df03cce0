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

    /// <summary>Agility's margins cover jets that have this share of their file's thrust.</summary>
    private const double SoundGain = 0.85;

    /// <summary>The error is taken as it will be after a built jet's extra latency, so only this share of that lowers the gain.</summary>
    private const double UnpredictedShare = 0.4;

    /// <summary>
    /// The deadband widens by this share of the gyro's ringing, some sigma of what is left of it in the rate, up to twice.
    /// </summary>
    private const double RingingShare = 0.4, MostDeadbandShare = 2;

    /// <summary>
    /// A tilt error times the rate at which it grows, 3° at 6 °/s. Past this the limit is raised, for jets that are weak.
    /// </summary>
    private const double RunawayRad2ps = 0.005, RunawayShare = 1.7;

    private readonly Vehicle _vehicle;
    private readonly ValveBank _valves;
    private readonly JetSelector _selector;
    private readonly ThrusterEffect[] _effects;
    private readonly IAttitudeController? _usersLaw;

    /// <summary>The flow of the shortest pulse: the time over which a choice of jets is judged.</summary>
    private readonly double _pulseS;

    private readonly double _pulseRadps;
    private readonly double _filedLagMs;
    private readonly double _closeDelayMs;

    private uint _jets;
    private int _stuckJet;
    private (Agility Agility, double MostTiltRadps2, double MostYawRadps2) _atLaunch;
    private double _mostTiltRadps2;
    private double _mostYawRadps2;
    private double _extraLatencyS;
    private double _deadbandShare = 1;

    public AttitudeControl(Vehicle vehicle, ValveBank valves, IAttitudeController? usersLaw)
    {
        (_vehicle, _valves, _usersLaw, _selector, _effects) = (vehicle, valves, usersLaw, new(vehicle), ThrusterEffect.AllOf(vehicle));
        var times = ValveTimes.Of(vehicle.JetValve);
        (_filedLagMs, _closeDelayMs) = (vehicle.JetLagMs, vehicle.JetValve.CloseDelayMs);
        _pulseS = (times.MinOnMs - times.LostPerPulseMs) / 1000;
        _pulseRadps = Math.Max(ThrusterEffect.MeanJetRadps2(vehicle) * _pulseS, double.Epsilon);
        DoWithout(ValveSet.AllClosed, ValveSet.AllClosed);
    }

    public Agility Agility { get; private set; }

    public bool HasLawFailed { get; private set; }

    /// <summary>Steers with the other jets from now on, as gently as they require.</summary>
    /// <param name="stuckOpen">One jet at most.</param>
    public void DoWithout(ValveSet stuckClosed, ValveSet stuckOpen)
    {
        _jets = (1u << _effects.Length) - 1 & ~(1u << _vehicle.MainIndex | stuckClosed.Bits | stuckOpen.Bits);
        _stuckJet = stuckOpen.Any ? BitOperations.TrailingZeroCount(stuckOpen.Bits) : -1;
        var stuckRadps2 = stuckOpen.Any ? _effects[_stuckJet].AngularAccelRadps2 : Vec3.Zero;
        Agility = Steering.AgilityOf(_vehicle, _jets, stuckRadps2.Times(_vehicle.InertiaKgm2));
        (_mostTiltRadps2, _mostYawRadps2) = (Agility.TiltAccelRadps2, Agility.YawAccelRadps2);
        _selector.Follow(default, 1);
        foreach (var direction in TurnDirections.All)
        {
            ref var mostRadps2 = ref direction.Z == 0 ? ref _mostTiltRadps2 : ref _mostYawRadps2;
            mostRadps2 = Math.Max(mostRadps2, LeastDemandInDeadbands * _selector.DeadbandRadps2(direction, new(_jets)));
        }

        _atLaunch = (Agility, _mostTiltRadps2, _mostYawRadps2);
    }

    /// <summary>Suits the gains to the jets as they have been learnt, and to what a blowdown tank leaves of them.</summary>
    public void Follow(in PropulsionEstimate propulsion, double duty)
    {
        // Regulated jets only gain in effect as the mass falls.
        var (feed, timing) = (_vehicle.Feed.Blowdown is null ? 1 : propulsion.Strength, propulsion.JetTiming);
        _deadbandShare = Math.Min(1 + RingingShare * propulsion.RingingRadps / _pulseRadps, MostDeadbandShare);
        _selector.Follow(propulsion.JetGains.Span, 1 - propulsion.FeedDroop * duty);
        _valves.JetStretchMs = (int)Math.Max(0, timing.LossMs);
        _extraLatencyS = Math.Max(0, timing.LagMs - _filedLagMs + timing.DelayMs + timing.LossMs) / 1000;
        Agility = _atLaunch.Agility.Built(feed * Math.Min(1, propulsion.JetGain / SoundGain), UnpredictedShare * _extraLatencyS);
        (_mostTiltRadps2, _mostYawRadps2) = (_atLaunch.MostTiltRadps2 * feed, _atLaunch.MostYawRadps2 * feed);
    }

    /// <param name="mustLand">The built-in law then steers, so that land-now takes the vehicle back from a user's.</param>
    /// <returns>The jets that should be open.</returns>
    public ValveSet Steer(in ThrustCommand thrust, Quat upright, in Estimate estimate, bool mustLand)
    {
        var (wanted, isBlind) = (AttitudeError.Leaning(upright, thrust.Axis), estimate.ImuSilentMs is > LongGapMs and < HopelessGapMs);
        ref readonly var propulsion = ref estimate.Propulsion;
        var strayRadps2 = propulsion.StrayAngularAccelRadps2 + propulsion.MainAngularAccelRadps2 * thrust.Duty;
        var stuckRadps2 = _stuckJet < 0 ? default : _effects[_stuckJet].AngularAccelRadps2 * propulsion.JetGains.Span[_stuckJet];
        strayRadps2 += stuckRadps2 * propulsion.Strength;
        var target = new AttitudeTarget
        {
            BodyToSite = wanted,
            ErrorRad = isBlind ? default : AttitudeError.Of(estimate.State.BodyToSite, wanted),
            PredictedRateRadps = RateOncePulsesEnd(propulsion, strayRadps2, out var free),
            MaxTiltAccelRadps2 = _mostTiltRadps2,
            MaxYawAccelRadps2 = _mostYawRadps2,
            MinPulseS = _pulseS,
        };
        var wantedRadps2 = _usersLaw is null || HasLawFailed || mustLand ? PhasePlane(target) : UsersLaw(estimate.State, target);

        // Tilt and yaw are limited apart, so that a large turn in one does not starve the other.
        var isRunningAway = target.ErrorRad.Horizontal.Dot(target.PredictedRateRadps) < -RunawayRad2ps;
        var limitedRadps2 = wantedRadps2.Horizontal.Limited(isRunningAway ? RunawayShare * _mostTiltRadps2 : _mostTiltRadps2) with
        {
            Z = Math.Clamp(wantedRadps2.Z, -_mostYawRadps2, _mostYawRadps2),
        };
        return _selector.Select((limitedRadps2 - strayRadps2) / propulsion.Strength, free, _valves.Open);
    }

    /// <summary>The built-in law: one phase plane for tilt and one for yaw, each reached within a pulse.</summary>
    private Vec3 PhasePlane(in AttitudeTarget target)
    {
        var errorRad = target.ErrorRad - target.PredictedRateRadps * _extraLatencyS;
        var wantedRadps = Agility.Tilt.RateFor(errorRad.Horizontal) with { Z = Agility.Yaw.RateFor(errorRad.Z) };
        return (wantedRadps - target.PredictedRateRadps) / (target.MinPulseS * _deadbandShare);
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
    /// <param name="strayRadps2">It goes on meanwhile, and much of that impulse is there to meet it.</param>
    /// <param name="free">The jets that are open, or may be opened now.</param>
    private Vec3 RateOncePulsesEnd(in PropulsionEstimate propulsion, Vec3 strayRadps2, out ValveSet free)
    {
        ReadOnlySpan<double> levels = propulsion.Levels.Span, gains = propulsion.JetGains.Span, lagsMs = propulsion.LagsMs.Span;
        var (pendingRadps, timing) = (Vec3.Zero, propulsion.JetTiming);
        free = new(_jets);
        for (var left = _jets; left != 0; left &= left - 1)
        {
            var jet = BitOperations.TrailingZeroCount(left);
            if (FlowToComeMs(jet, timing) + levels[jet] * lagsMs[jet] is > 0 and var pendingMs)
            {
                pendingRadps += _effects[jet].AngularAccelRadps2 * (gains[jet] * pendingMs / 1000);
            }

            free = free.With(jet, _valves.Open[jet] || _valves.HeldForMs(jet) == 0);
        }

        var settlingS = (_closeDelayMs + timing.DelayMs + timing.LagMs) / 1000;
        return propulsion.RateRadps + pendingRadps * propulsion.Strength + strayRadps2 * settlingS;
    }

    /// <summary>If the jet were closed as soon as it may be.</summary>
    private double FlowToComeMs(int jet, in ThrustTiming timing)
    {
        ref readonly var times = ref _valves.TimesOf(jet);
        var (opensInMs, closesInMs) = _valves.LastPulse(jet);
        var endsInMs = closesInMs + times.CloseDelayMs + timing.DelayMs;
        return endsInMs > 0 ? Math.Max(0, endsInMs - Math.Max(0, opensInMs + times.OpenDelayMs + timing.DelayMs + timing.LossMs)) : 0;
    }
}

using LunaFsw.Flight.Estimation;
using LunaFsw.Flight.Estimation.Propulsion;
using LunaFsw.Flight.Fdir;
using LunaFsw.Flight.Guidance;
using LunaFsw.Maths;
using LunaFsw.Missions;
using LunaFsw.Signals;

namespace LunaFsw.Flight.Executive;

/// <summary>Gathers what the flight mode depends on, steps it, and tells navigation and guidance what follows from it.</summary>
internal sealed class Supervisor(
    Mission mission,
    ArmingChecks checks,
    Navigator navigator,
    VehicleEstimator estimator,
    RouteGuidance guidance,
    HealthBoard health,
    EventQueue events)
{
    /// <summary>By now even a weak engine has the feet clear of the ground.</summary>
    private const long LiftOffUs = 400_000;

    /// <summary>Even at the slowest climb that a mission may ask for, the vehicle has risen by this time.</summary>
    private const long MostLiftOffUs = 3_000_000;

    private readonly FlightModeMachine _modes = new(events);
    private readonly TouchdownDetector _touchdown = new(mission.Site.GravityMps2, FinalDescent.SinkSpeedOf(mission), events);
    private readonly ValveTestPulse _test = new(mission.Vehicle, events);

    /// <summary>An arc is solved from the estimate, which moves as standing corrects it.</summary>
    private readonly long _leastStandUs = mission.IsFuelOptimal ? 1_000_000 : 0;
    private readonly long _alignUs = (long)(mission.Vehicle.Imu.AlignS * 1e6);
    private Response _answered = Response.CarryOn;
    private int _answeredBlocks;
    private double _stoodAtM;
    private Vec3 _stoodAxis;
    private bool _hasRisen;

    public FlightMode Mode => _modes.Mode;

    /// <summary>Flying, and the ground has not been felt.</summary>
    public bool IsAirborne => Mode == FlightMode.Flying && _touchdown.Stage == ContactStage.Airborne;

    /// <summary>Airborne, and too high for the ground to push.</summary>
    public bool IsInFreeFlight => IsAirborne && InModeUs >= LiftOffUs && !navigator.NearGround;

    public LiftOff LiftOff => new(
        navigator.PositionM.Z - _stoodAtM,
        (navigator.BodyToSite.AxisZ - _stoodAxis).Length * mission.Vehicle.Legs.SpanM / Math.Sqrt(2),
        _stoodAxis);

    private long InModeUs => events.NowUs - _modes.SinceUs;

    /// <summary>At any other time a bump, or an engine that will not stop, must not pass for a touchdown.</summary>
    private bool ExpectsGround =>
        guidance.IsLanding && InModeUs >= LiftOffUs && (guidance.Mode is ThrustMode.FinalDescent or ThrustMode.Off || navigator.NearGround);

    /// <summary>What may be open while the vehicle is not in the air.</summary>
    public ValveSet ValvesUnderTest => Mode == FlightMode.Armed ? _test.Wanted : ValveSet.AllClosed;

    public void Command(FlightCommand command, ValveTest test)
    {
        var before = Mode;
        switch (command)
        {
            case FlightCommand.Return or FlightCommand.LandNow when Mode is FlightMode.Flying or FlightMode.Landed:
                health.Report(command == FlightCommand.Return ? Condition.ReturnCommanded : Condition.LandingCommanded, true);
                break;
            case FlightCommand.SafeOverride:
                guidance.CutOff();
                _modes.ForceSafe();
                break;
            case FlightCommand.TestValve when Mode == FlightMode.Armed && _test.TryBegin(test):
                break;
            default:
                _modes.Command(command);
                break;
        }

        Follow(before);
    }

    /// <summary>The one arming check that has no patience and holds in flight too. Closing the switch again does not arm.</summary>
    public void ObeyOpenSwitch()
    {
        if (Mode is not FlightMode.Safe and var before)
        {
            events.Raise(EventKind.ArmingCheckFailed, (int)ArmingCheck.ArmingSwitch);
            guidance.CutOff();
            _modes.ForceSafe();
            Follow(before);
        }
    }

    public void Update()
    {
        var before = Mode;
        if (Mode == FlightMode.Flying)
        {
            WatchLiftOff();
            if (IsAirborne && (health.Stands(Condition.NoLiftOff) || health.Stands(Condition.WrongWayTurn)))
            {
                guidance.StayDown();
                _touchdown.Stand();
            }

            AnswerInFlight();
            _touchdown.Update(estimator.Residual, ExpectsGround);
            if (!IsAirborne)
            {
                guidance.CutOff();
            }
        }
        else if (Mode == FlightMode.Landed)
        {
            guidance.Progress.Stand();
            AnswerOnGround();
        }

        var isOnPad = Mode is FlightMode.Aligning or FlightMode.Armed;
        _modes.Update(new(
            CheckFailed: isOnPad && !checks.Pass(),
            Aligned: InModeUs >= _alignUs,
            ChecksHold: isOnPad && checks.AllHold && !guidance.IsPlanning && !_test.IsUnderWay,
            Standing: _touchdown.Stage == ContactStage.Standing,
            FliesOn: guidance is { IsPlanning: false, Progress: { IsLegDone: true, HasNextLeg: true } } && InModeUs >= _leastStandUs));
        Follow(before);
    }

    /// <summary>An engine that might light at any later moment is a danger to whoever comes to look, so its feed is shut.</summary>
    private void WatchLiftOff()
    {
        _hasRisen |= LiftOff.RisenM > LiftOff.LeastRiseM;
        if (!_hasRisen && InModeUs > MostLiftOffUs && IsAirborne)
        {
            health.Report(Condition.NoLiftOff, true);
            health.Update();
        }
    }

    private void AnswerInFlight()
    {
        // Between the launch and its first leg there is no line to stop on; that lasts a few frames.
        // Rock in the way needs a stop of its own, since a diversion that has begun may be flying its leg to the end.
        var blocks = (health.Stands(Condition.WallAhead) ? 1 : 0) + (health.Stands(Condition.RetreatBlocked) ? 1 : 0);
        var isBlocked = blocks > _answeredBlocks;
        var isCalledFor = _touchdown.Stage != ContactStage.Standing && (health.Response > _answered || isBlocked);
        if (isCalledFor && guidance.HasBegun && guidance.TryDivert(health.Response, isBlocked))
        {
            (_answered, _answeredBlocks) = (health.Response, blocks);
        }
    }

    /// <summary>At the end of the wait, which gives a condition time to clear. A return from elsewhere begins in the air.</summary>
    private void AnswerOnGround()
    {
        var isHome = guidance.Progress.Leg.ToM.Length <= mission.Limits.ClearanceM;
        if (guidance.Progress is { IsLegDone: true, HasNextLeg: true } && health.Response >= (isHome ? Response.Return : Response.LandNow))
        {
            guidance.StayDown();
        }
    }

    private void Follow(FlightMode before)
    {
        if (Mode == before)
        {
            return;
        }

        if (Mode == FlightMode.Aligning)
        {
            navigator.Restart();
            checks.Begin();
        }

        (_stoodAtM, _stoodAxis, _hasRisen) = (navigator.PositionM.Z, navigator.BodyToSite.AxisZ, false);
        _test.Stop();
        _touchdown.Reset();
        navigator.AtRest = Mode != FlightMode.Flying;
    }
}

using LunaFsw.Flight.Executive;
using LunaFsw.Flight.Guidance;
using LunaFsw.Flight.Health;
using LunaFsw.Flight.Navigation;
using LunaFsw.Flight.Propulsion;
using LunaFsw.Missions;
using LunaFsw.Signals;

namespace LunaFsw.Flight.Modes;

/// <summary>Gathers what the flight mode depends on, steps it, and tells navigation and guidance what follows from it.</summary>
internal sealed class Supervisor(
    Mission mission,
    ArmingChecks checks,
    Navigator navigator,
    VehicleEstimator estimator,
    WaypointGuidance guidance,
    HealthBoard health,
    EventQueue events)
{
    /// <summary>By now even a weak engine has the feet clear of the ground.</summary>
    private const long LiftOffUs = 400_000;

    private readonly FlightModeMachine _modes = new(events);
    private readonly TouchdownDetector _touchdown = new(mission.Site.GravityMps2, FinalDescent.SinkSpeedOf(mission), events);
    private readonly long _alignUs = (long)(mission.Vehicle.Imu.AlignS * 1e6);
    private Response _answered = Response.CarryOn;

    public FlightMode Mode => _modes.Mode;

    /// <summary>Flying, and the ground has not been felt.</summary>
    public bool IsAirborne => Mode == FlightMode.Flying && _touchdown.Stage == ContactStage.Airborne;

    /// <summary>Airborne, and too high for the ground to push.</summary>
    public bool IsInFreeFlight => IsAirborne && InModeUs >= LiftOffUs && !navigator.NearGround;

    private long InModeUs => events.NowUs - _modes.SinceUs;

    /// <summary>At any other time a bump, or an engine that will not stop, must not pass for a touchdown.</summary>
    private bool ExpectsGround =>
        guidance.IsLanding && InModeUs >= LiftOffUs && (guidance.Mode is ThrustMode.FinalDescent or ThrustMode.Off || navigator.NearGround);

    public void Command(FlightCommand command)
    {
        var before = Mode;
        _modes.Command(command);
        Follow(before);
    }

    public void Update()
    {
        var before = Mode;
        AnswerHealth();
        if (Mode == FlightMode.Flying)
        {
            _touchdown.Update(estimator.Residual, ExpectsGround);
            if (!IsAirborne)
            {
                guidance.CutOff();
            }
        }
        else if (Mode == FlightMode.Landed)
        {
            guidance.Progress.Stand();
        }

        var isOnPad = Mode is FlightMode.Aligning or FlightMode.Armed;
        _modes.Update(new(
            CheckFailed: isOnPad && !checks.Pass(),
            Aligned: InModeUs >= _alignUs,
            ChecksHold: isOnPad && checks.AllHold,
            Standing: _touchdown.Stage == ContactStage.Standing,
            FliesOn: guidance.Progress is { IsLegDone: true, HasNextLeg: true }));
        Follow(before);
    }

    private void AnswerHealth()
    {
        // Between the launch and its first leg there is no line to stop on; that lasts a few frames.
        if (health.Response > _answered && (Mode == FlightMode.Landed || !guidance.Progress.IsLegDone))
        {
            _answered = health.Response;
            guidance.Divert(_answered);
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

        _touchdown.Reset();
        navigator.AtRest = Mode != FlightMode.Flying;
    }
}

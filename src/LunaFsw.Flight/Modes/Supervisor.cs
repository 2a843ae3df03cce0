using LunaFsw.Flight.Executive;
using LunaFsw.Flight.Guidance;
using LunaFsw.Flight.Navigation;
using LunaFsw.Flight.Planning;
using LunaFsw.Flight.Propulsion;
using LunaFsw.Missions;
using LunaFsw.Signals;

namespace LunaFsw.Flight.Modes;

/// <summary>Gathers what the flight mode depends on, steps it, and tells navigation and guidance what follows from it.</summary>
internal sealed class Supervisor(
    Mission mission, FlightPlan plan, Navigator navigator, VehicleEstimator estimator, WaypointGuidance guidance, EventQueue events)
{
    /// <summary>By now even a weak engine has the feet clear of the ground.</summary>
    private const long LiftOffUs = 400_000;

    private readonly FlightModeMachine _modes = new(events);
    private readonly ArmingChecks _checks = new(plan, navigator, events);
    private readonly TouchdownDetector _touchdown = new(mission.Site.GravityMps2, FinalDescent.SinkSpeedOf(mission), events);
    private readonly long _alignUs = (long)(mission.Vehicle.Imu.AlignS * 1e6);

    public FlightMode Mode => _modes.Mode;

    /// <summary>Flying, and the ground has not been felt.</summary>
    public bool IsAirborne => Mode == FlightMode.Flying && _touchdown.Stage == ContactStage.Airborne;

    public bool IsNearGround => guidance.Mode == ThrustMode.FinalDescent || InModeUs < LiftOffUs;

    private long InModeUs => events.NowUs - _modes.SinceUs;

    public void Command(FlightCommand command)
    {
        var before = Mode;
        _modes.Command(command);
        Follow(before);
    }

    public void Update()
    {
        var before = Mode;
        if (Mode == FlightMode.Flying)
        {
            _touchdown.Update(estimator.Residual, guidance.IsLanding && InModeUs >= LiftOffUs);
            if (!IsAirborne)
            {
                guidance.CutOff();
            }
        }
        else if (Mode == FlightMode.Landed)
        {
            guidance.Progress.Stand();
        }

        _modes.Update(new(
            CheckFailed: Mode is FlightMode.Aligning or FlightMode.Armed && !_checks.Pass(),
            Aligned: InModeUs >= _alignUs,
            SensorsFresh: _modes.LaunchAskedUs is { } askedUs && _checks.SensorsHeardSince(askedUs),
            Standing: _touchdown.Stage == ContactStage.Standing,
            FliesOn: guidance.Progress is { IsLegDone: true, HasNextLeg: true }));
        Follow(before);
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
        }

        _touchdown.Reset();
        navigator.AtRest = Mode != FlightMode.Flying;
    }
}

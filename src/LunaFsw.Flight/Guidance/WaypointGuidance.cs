using LunaFsw.Flight.Control;
using LunaFsw.Flight.Executive;
using LunaFsw.Flight.Navigation;
using LunaFsw.Flight.Planning;
using LunaFsw.Flight.Propulsion;
using LunaFsw.Flight.Valves;
using LunaFsw.Missions;
using LunaFsw.Signals;

namespace LunaFsw.Flight.Guidance;

/// <summary>Flies the route leg by leg, and gives the thrust axis and duty for it.</summary>
internal sealed class WaypointGuidance
{
    private readonly Navigator _navigator;
    private readonly VehicleEstimator _estimator;
    private readonly MainEngine _engine;
    private readonly ThrustEnvelope _envelope;
    private readonly LegGuidance _leg;
    private readonly double _thrustLagMs;

    public WaypointGuidance(Mission mission, Navigator navigator, VehicleEstimator estimator, MainEngine engine, EventQueue events)
    {
        (_navigator, _estimator, _engine, _thrustLagMs) = (navigator, estimator, engine, mission.Vehicle.ThrustLagMs);
        _envelope = new(mission);
        _leg = new(mission, _envelope, events);
        Progress = new(Route.For(mission), events);
    }

    public RouteProgress Progress { get; }

    public ThrustMode Mode => _leg.Mode;

    public ThrustCommand Command { get; private set; } = ThrustCommand.None;

    /// <summary>On the way down to a landing.</summary>
    public bool IsLanding => Progress.Index >= 0 && Progress.Leg.Land;

    /// <summary>One cycle in the air.</summary>
    public void Fly(in Agility agility)
    {
        var now = Sense(agility);
        if (Mode == ThrustMode.Hover)
        {
            Progress.Hover(now);
        }

        if (Progress.IsLegDone && Progress.HasNextLeg)
        {
            Progress.BeginNextLeg();
            _leg.Begin(Progress.Leg, now);
        }
        else if (Mode == ThrustMode.Off)
        {
            _leg.ResumeDescent();
        }

        var wantedMps2 = _leg.Update(now) - _navigator.BodyToSite.Rotate(_estimator.SidePushMps2).Horizontal;
        Command = _envelope.Command(wantedMps2, _leg.Slope, now, _estimator.SteeringLiftMps2);
    }

    public void CutOff()
    {
        _leg.CutOff();
        Command = ThrustCommand.None;
    }

    private Kinematics Sense(in Agility agility)
    {
        var axis = _navigator.BodyToSite.AxisZ;
        var fullMps2 = _estimator.MainAccelerationMps2;
        ref readonly var times = ref _engine.Times;
        return new(
            _navigator.PositionM,
            _navigator.VelocityMps + axis * (_engine.OwedS * fullMps2),
            axis,
            Command.Duty * fullMps2 + _estimator.SteeringLiftMps2,
            _estimator.MassKg,
            _estimator.MainThrustN,
            (Schedule.GuidancePeriodMs / 2.0 + times.OpenDelayMs + _thrustLagMs + (times.MinOnMs + times.MinOffMs) / 4.0) / 1000,
            _navigator.GroundUpM,
            _navigator.GroundSigmaM,
            agility);
    }
}

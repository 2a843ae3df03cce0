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
    private readonly Mission _mission;
    private readonly Navigator _navigator;
    private readonly VehicleEstimator _estimator;
    private readonly MainEngine _engine;
    private readonly ThrustEnvelope _envelope;
    private readonly LegGuidance _leg;
    private readonly RouteCost[] _costFromLeg;
    private Kinematics _now;

    public WaypointGuidance(
        Mission mission, FlightPlan plan, Navigator navigator, VehicleEstimator estimator, MainEngine engine, EventQueue events)
    {
        (_mission, _navigator, _estimator, _engine) = (mission, navigator, estimator, engine);
        _envelope = new(mission);
        _leg = new(mission, _envelope, events);
        var route = Route.For(mission);
        _costFromLeg = RouteCost.FromEachLeg(route, plan.Manoeuvres);
        Progress = new(route, events);
    }

    public RouteProgress Progress { get; }

    public ThrustMode Mode => _leg.Mode;

    public ThrustCommand Command { get; private set; } = ThrustCommand.None;

    /// <summary>On the way down to a landing.</summary>
    public bool IsLanding => Progress.Index >= 0 && Progress.Leg.Land;

    /// <summary>One cycle in the air.</summary>
    public void Fly(in Agility agility)
    {
        _now = Sense(agility);
        if (Mode == ThrustMode.Hover)
        {
            Progress.Hover(_now);
        }

        if (Progress.IsLegDone && Progress.HasNextLeg)
        {
            Progress.BeginNextLeg();
            _leg.Begin(Progress.Leg, _now);
        }
        else if (Mode == ThrustMode.Off)
        {
            _leg.ResumeDescent();
        }

        var sidePushMps2 = _navigator.BodyToSite.Rotate(_estimator.SidePushMps2).Horizontal;
        Command = _envelope.Command(_leg.Update(_now), _leg.Slope, _now, _estimator.SteeringLiftMps2, sidePushMps2);
    }

    public void CutOff()
    {
        _leg.CutOff();
        Command = ThrustCommand.None;
    }

    /// <summary>From here to the last landing.</summary>
    public RouteCost CostToGo()
    {
        var capability = _envelope.CapabilityOf(_now);
        var later = Progress.IsDiverted ? RouteCost.Of(Progress.LaterLegs, _mission.Limits, capability) : _costFromLeg[Progress.Index + 1];
        var dwell = LegCost.Hover(Progress.DwellLeftS, capability);
        return RouteCost.Of(_leg.Outlook(_now).ToEnd, IsLanding) + new RouteCost(dwell.PropellantKg, dwell.TimeS, 0) + later;
    }

    /// <summary>Gives up the rest of the route, in the air.</summary>
    /// <returns>False while a landing is the better answer: the last one, one that is nearly made, or any if it must land.</returns>
    public bool TryDivert(Response response)
    {
        if (IsLanding && (!Progress.HasNextLeg || response == Response.LandNow || Mode is ThrustMode.FinalDescent or ThrustMode.Off))
        {
            return false;
        }

        // The leg's line is known to be clear, so the vehicle comes to rest on it: at once, or at its end if that is on the way.
        var (leg, outlook, capability) = (Progress.Leg, _leg.Outlook(_now), _envelope.CapabilityOf(_now));
        var retreat = new Retreat(_mission, _navigator.PositionSigmaM);
        var goesOn = response == Response.Return && !leg.Land && outlook.ToEnd.PropellantKg + retreat.HomeKg(leg.ToM, capability)
            < outlook.ToStop.PropellantKg + retreat.HomeKg(outlook.StopM, capability);
        var restM = goesOn ? leg.ToM : outlook.StopM;

        Span<RouteLeg> legs = stackalloc RouteLeg[Retreat.MostLegs];
        var count = response == Response.Return ? retreat.Home(restM, legs) : retreat.Nearest(restM, capability, legs);
        Progress.Divert(response, RouteLeg.Unplanned(leg.FromM, restM, lands: false), legs[..count]);
        _leg.EndAt(restM);
        return true;
    }

    /// <summary>Gives up the rest of the route, on the ground.</summary>
    public void StayDown() => Progress.Divert(Response.LandNow, RouteLeg.Unplanned(_now.PositionM, _now.PositionM, lands: true), []);

    private Kinematics Sense(in Agility agility)
    {
        var axis = _navigator.BodyToSite.AxisZ;
        var fullMps2 = _estimator.MainAccelerationMps2;
        ref readonly var times = ref _engine.Times;
        var valveMs = times.OpenDelayMs + _mission.Vehicle.ThrustLagMs + (times.MinOnMs + times.MinOffMs) / 4.0;
        return new(
            _navigator.PositionM,
            _navigator.VelocityMps + axis * (_engine.OwedS * fullMps2),
            axis,
            Command.Duty * fullMps2 + _estimator.SteeringLiftMps2,
            _estimator.MassKg,
            _estimator.MainThrustN,
            (Schedule.GuidancePeriodMs / 2.0 + valveMs) / 1000,
            _navigator.GroundUpM,
            _navigator.GroundSigmaM,
            agility);
    }
}

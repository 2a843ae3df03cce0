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

        var wantedMps2 = _leg.Update(_now) - _navigator.BodyToSite.Rotate(_estimator.SidePushMps2).Horizontal;
        Command = _envelope.Command(wantedMps2, _leg.Slope, _now, _estimator.SteeringLiftMps2);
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

    /// <summary>Gives up the rest of the route. A last landing, or one that is nearly made, is carried through instead.</summary>
    public void Divert(Response response)
    {
        if (IsLanding && !Progress.HasNextLeg)
        {
            return;
        }

        var leg = Progress.Leg;
        if (IsLanding && (response == Response.LandNow || Mode is ThrustMode.FinalDescent or ThrustMode.Off))
        {
            Progress.Divert(response, RouteLeg.Unplanned(leg.FromM, leg.ToM, lands: true), []);
            return;
        }

        // The leg's line is known to be clear, so the vehicle comes to rest on it: at once, or at its end if that is on the way.
        Span<RouteLeg> legs = stackalloc RouteLeg[Retreat.MostLegs];
        var (retreat, outlook, capability) = (new Retreat(_mission, _navigator.PositionSigmaM), _leg.Outlook(_now), _envelope.CapabilityOf(_now));
        var viaEndKg = outlook.ToEnd.PropellantKg + RouteCost.Of(legs[..retreat.Home(leg.ToM, legs)], _mission.Limits, capability).PropellantKg;
        var viaStopKg = outlook.ToStop.PropellantKg + RouteCost.Of(legs[..retreat.Home(outlook.StopM, legs)], _mission.Limits, capability).PropellantKg;
        var restM = response == Response.Return && !leg.Land && viaEndKg < viaStopKg ? leg.ToM : outlook.StopM;
        var count = response == Response.Return ? retreat.Home(restM, legs) : retreat.Nearest(restM, capability, legs);
        Progress.Divert(response, RouteLeg.Unplanned(leg.FromM, restM, lands: false), legs[..count]);
        _leg.EndAt(restM);
    }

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

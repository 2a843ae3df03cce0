using LunaFsw.Flight.Control;
using LunaFsw.Flight.Estimation;
using LunaFsw.Flight.Estimation.Propulsion;
using LunaFsw.Flight.Executive;
using LunaFsw.Flight.Planning;
using LunaFsw.Flight.Planning.Arcs;
using LunaFsw.Flight.Vehicles;
using LunaFsw.Maths;
using LunaFsw.Missions;
using LunaFsw.Signals;

namespace LunaFsw.Flight.Guidance;

/// <summary>Flies the route, leg by leg or by arcs, and gives the thrust axis and duty for it.</summary>
internal sealed class RouteGuidance
{
    private readonly Mission _mission;
    private readonly Navigator _navigator;
    private readonly VehicleEstimator _estimator;
    private readonly MainEngine _engine;
    private readonly ThrustEnvelope _envelope;
    private readonly LiftOffCeiling _ceiling;
    private readonly LegGuidance _leg;
    private readonly RouteCost[] _costFromLeg;
    private readonly Diverter _diverter;
    private readonly ArcGuidance? _arcs;
    private Kinematics _now;
    private double _airborneS;
    private bool _isHeldDown;

    public RouteGuidance(
        Mission mission, FlightPlan plan, Navigator navigator, VehicleEstimator estimator, MainEngine engine, EventQueue events)
    {
        (_mission, _navigator, _estimator, _engine) = (mission, navigator, estimator, engine);
        (_envelope, _ceiling) = (new(mission), new(mission));
        _leg = new(mission, _envelope, events);
        var route = Route.For(mission);
        _costFromLeg = RouteCost.FromEachLeg(route, plan.Manoeuvres);
        Progress = new(route, events);
        _diverter = new(mission, navigator, Progress);
        _arcs = mission.IsFuelOptimal ? new(mission, events) : null;
    }

    public RouteProgress Progress { get; }

    public ThrustMode Mode => _leg.Mode;

    public ThrustCommand Command { get; private set; } = ThrustCommand.None;

    /// <summary>On the way down to a landing.</summary>
    public bool IsLanding => Progress.Index >= 0 && Progress.Leg.Land && _arcs is not { IsFlying: true };

    /// <summary>False from a launch until its first leg.</summary>
    public bool HasBegun => !Progress.IsLegDone || Mode == ThrustMode.Hover;

    /// <summary>An arc is being solved, so the way on and its cost are not yet known.</summary>
    public bool IsPlanning => _arcs is { IsSolving: true } or { IsPending: true, IsFlying: true };

    public WayAhead WayAhead => _arcs is { IsFlying: true } ? _arcs.WayAhead(_now, _envelope.CapabilityOf(_now)) : _leg.WayAhead(_now);

    /// <summary>Every frame.</summary>
    public void Solve() => _arcs?.Solve();

    /// <summary>One cycle on the ground, from the arm command on.</summary>
    public void Stand(in Agility agility)
    {
        if (_arcs is not null)
        {
            (_now, _airborneS) = (Sense(agility), 0);
            PrepareArc(_arcs);
        }
    }

    /// <summary>One cycle in the air.</summary>
    /// <param name="liftOff">Null once the vehicle may climb.</param>
    public void Fly(in Agility agility, LiftOff? liftOff)
    {
        _now = Sense(agility);
        _airborneS += Schedule.GuidancePeriodS;
        if (_arcs is { IsFlying: true })
        {
            AdvanceArc(_arcs);
        }

        if (Mode == ThrustMode.Hover)
        {
            Progress.Hover(_now);
            PrepareArc(_arcs);
        }

        if (Progress.IsLegDone && Progress.HasNextLeg && !(IsPlanning && Mode == ThrustMode.Hover))
        {
            BeginNextLeg();
        }
        else if (Mode == ThrustMode.Off)
        {
            _leg.ResumeDescent();
        }

        var sidePushMps2 = _navigator.BodyToSite.Rotate(_estimator.SidePushMps2).Horizontal;
        var wanted = _arcs is { IsFlying: true }
            ? FollowArc(_arcs.Tracker, sidePushMps2)
            : _envelope.Command(_leg.Update(_now), _leg.Slope, _now, _estimator.SteeringLiftMps2, sidePushMps2);
        Command = liftOff is { } low ? _ceiling.Limit(wanted, low, _now, _estimator.SteeringLiftMps2) : wanted;
        _isHeldDown = Command != wanted && liftOff is { IsClear: true };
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
        var present = _arcs is { IsFlying: true, Tracker: var tracker }
            ? new(_now.MassKg * tracker.Arc.DeltaVAfterMps(tracker.TimeS) / capability.ExhaustSpeedMps, tracker.LeftS, 0)
            : _leg.Outlook(_now).ToEnd;
        var later = Progress.IsDiverted ? RouteCost.Of(Progress.LaterLegs, _mission.Limits, capability) : _costFromLeg[Progress.Index + 1];
        var dwell = LegCost.Hover(Progress.DwellLeftS, capability);
        return RouteCost.Of(present, Progress.Leg.Land) + new RouteCost(dwell.PropellantKg, dwell.TimeS, 0) + later;
    }

    /// <summary>Gives up the rest of the route, in the air.</summary>
    /// <returns>False while a landing is the better answer: the last one, one that is nearly made, or any if it must land.</returns>
    /// <param name="isBlocked">There is rock in the way, so the vehicle stops as soon as it can.</param>
    public bool TryDivert(Response response, bool isBlocked)
    {
        if (IsLanding && (!Progress.HasNextLeg || response == Response.LandNow || Mode is ThrustMode.FinalDescent or ThrustMode.Off))
        {
            return false;
        }

        _arcs?.Forget();
        if (isBlocked && _arcs is { IsFlying: true })
        {
            LeaveArc(_arcs);
        }

        if (_arcs is { IsFlying: true })
        {
            var ahead = _arcs.Tracker.Predict(_now, ArcGuidance.SolveS);
            var landing = _diverter.FromArc(response, ahead, _envelope.CapabilityOf(_now));
            if (_arcs.HasTimeToAskAhead)
            {
                Ask(_arcs, ahead, landing);
            }
        }
        else
        {
            _leg.EndAt(_diverter.FromLeg(response, isBlocked, _leg.Outlook(_now), _envelope.CapabilityOf(_now)));
        }

        return true;
    }

    /// <summary>Gives up the rest of the route, on the ground.</summary>
    public void StayDown() => Progress.Divert(Response.LandNow, RouteLeg.Unplanned(_now.PositionM, _now.PositionM, lands: true), []);

    private void BeginNextLeg()
    {
        var takesArc = _arcs is { IsPending: true } && _arcs.TryTake(out _);
        Progress.BeginNextLeg(wholeStage: takesArc);
        if (!takesArc)
        {
            _leg.Begin(Progress.Leg, _now);
        }
    }

    /// <summary>At rest, as the wait there draws to its end.</summary>
    private void PrepareArc(ArcGuidance? arcs)
    {
        if (arcs is not null && Progress.IsBetweenStages && Progress.WaitLeftS <= ArcGuidance.SolveS
            && (ArcTerms.GoalM(Progress.NextStageEnd) - _now.PositionM).Length >= ArcTerms.ShortestM
            && Route.MayArc(_mission, _now.PositionM, Progress.NextStageEnd.ToM))
        {
            arcs.PrepareFromRest(Progress.NextStageEnd, _now, _envelope.CapabilityOf(_now), _navigator.PositionSigmaM, _airborneS);
        }
    }

    private void AdvanceArc(ArcGuidance arcs)
    {
        if (arcs.IsDue && arcs.TryTake(out var last) && last != Progress.Leg)
        {
            Progress.ShortenDiversion(last);
        }
        else if (arcs.MayAskAhead && (arcs.Tracker.IsAstray || Progress is { IsDiverted: true, HasNextLeg: true }))
        {
            Ask(arcs, arcs.Tracker.Predict(_now, ArcGuidance.SolveS), arcs.Tracker.IsAstray ? Progress.Leg : Progress.NextStageEnd);
        }

        if (!arcs.Advance(_isHeldDown))
        {
            _leg.Begin(Progress.Leg with { FromM = ArcTerms.GoalM(Progress.Leg) }, _now);
        }
    }

    private ThrustCommand FollowArc(ArcTracker tracker, Vec3 sidePushMps2)
    {
        var leg = Progress.Leg;
        var seesLanding = leg.Land && _now.GroundSigmaM < 1 && _mission.Site.GroundHeightM(_now.PositionM) == leg.ToM.Z
            && (leg.ToM - _now.PositionM).Horizontal.Length < _now.PositionM.Z - leg.ToM.Z;
        var (nowMps2, soonMps2) = tracker.Update(_now, raiseM: seesLanding ? _now.GroundUpM - leg.ToM.Z : 0);
        _leg.Show(tracker.Mode);
        return _envelope.Lead(nowMps2, soonMps2, _now, _estimator.SteeringLiftMps2, sidePushMps2);
    }

    private void Ask(ArcGuidance arcs, in ArcPoint ahead, in RouteLeg last) =>
        arcs.Ask(ahead, last, _now, _envelope.CapabilityOf(_now), _navigator.PositionSigmaM, _airborneS);

    /// <summary>For a straight leg along the present velocity, long enough to stop on.</summary>
    private void LeaveArc(ArcGuidance arcs)
    {
        var way = WayAhead;
        arcs.Leave();
        _leg.Begin(RouteLeg.Unplanned(_now.PositionM, _now.PositionM + way.Direction * (way.StoppingM + 1), lands: false), _now);
        _leg.Update(_now);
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

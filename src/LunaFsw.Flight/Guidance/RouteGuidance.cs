using System.Runtime.CompilerServices;
using LunaFsw.Flight.Planning;
using LunaFsw.Flight.Planning.Arcs;
using LunaFsw.Maths;
using LunaFsw.Missions;
using LunaFsw.Signals;

namespace LunaFsw.Flight.Guidance;

/// <summary>The guidance stage: flies the route, leg by leg or by arcs, and gives the thrust axis and duty for it.</summary>
internal sealed class RouteGuidance
{
    private readonly Mission _mission;
    private readonly ThrustEnvelope _envelope;
    private readonly LiftOffCeiling _ceiling;
    private readonly LegGuidance _leg;
    private readonly RouteProgress _progress;
    private readonly RouteCost[] _costFromLeg;
    private readonly Diverter _diverter;
    private readonly IReadOnlyDictionary<int, string> _declinedArcs;
    private readonly TurnWait _turn;
    private readonly ArcGuidance? _arcs;
    private readonly SpotSeeker? _spots;
    private Demand _demand = new() { Thrust = ThrustCommand.None };
    private Kinematics _now;
    private Vec3 _sigmaM;
    private double _airborneS;
    private bool _isHeldDown;

    /// <param name="usersLaw">Null for the built-in one.</param>
    public RouteGuidance(Mission mission, FlightPlan plan, IGuidanceLaw? usersLaw, EventQueue events)
    {
        var route = Route.For(mission);
        (_mission, _envelope, _ceiling, _progress) = (mission, new(mission), new(mission), new(route, events));
        (_leg, _diverter) = (new(mission, _envelope, usersLaw, events), new(mission, _progress));
        _costFromLeg = RouteCost.FromEachLeg(route, plan.Manoeuvres);
        (_turn, _declinedArcs) = (new(mission), plan.DeclinedArcs);
        _arcs = mission.IsFuelOptimal ? new(mission, events) : null;
        _spots = SpotTerms.Of(mission) is { } terms ? new(mission, terms, _progress, _leg, events) : null;
        Publish();
    }

    public ref readonly Demand Demand => ref _demand;

    private ThrustMode Mode => _leg.Mode;

    private bool IsPlanning => _arcs is { IsSolving: true } or { IsPending: true, IsFlying: true };

    private Capability Capability => _envelope.CapabilityOf(_now);

    private WayAhead WayAhead => _arcs is { IsFlying: true } ? _arcs.WayAhead(_now, Capability) : _leg.WayAhead(_now);

    /// <param name="commands">Of the frame before, as is <paramref name="payload"/>.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref readonly Demand Guide(
        ref Frame frame, in Orders orders, in Estimate estimate, in Health health, in ValveCommands commands, in PayloadRequest payload)
    {
        if (orders.Route != RouteOrder.None || (!orders.IsAirborne && Mode != ThrustMode.Off))
        {
            Obey(orders, estimate.State.PositionSigmaM);
            Publish();
        }

        // In the frame before the supervisor's, so that it hears at once that the wait is over.
        if (orders.Mode == FlightMode.Landed && frame.IsDue(FlightTask.Monitor))
        {
            _progress.Stand(payload);
            Publish();
        }

        if (frame.Runs(FlightTask.Guide))
        {
            Cycle(orders, estimate, health, commands, payload);
        }

        if (frame.Runs(FlightTask.Budget) && orders.IsAirborne && Mode is not (ThrustMode.Off or ThrustMode.FinalDescent) && !IsPlanning)
        {
            _demand.Propellant = new(NeededKg(estimate), estimate.State.PropellantKg, _progress.IsDiverted);
        }

        if (_arcs is { IsSolving: true } && frame.Runs(FlightTask.Solve))
        {
            _arcs.Solve();
            _demand.IsPlanning = IsPlanning;
        }

        return ref _demand;
    }

    private void Obey(in Orders orders, Vec3 sigmaM)
    {
        _sigmaM = sigmaM;
        if (orders.Route == RouteOrder.StayDown)
        {
            _progress.Divert(Response.LandNow, RouteLeg.Unplanned(_now.PositionM, _now.PositionM, lands: true), []);
        }
        else if (orders.Route != RouteOrder.None)
        {
            Divert(orders.Response, isBlocked: orders.Route == RouteOrder.StopAndDivert || _spots is { IsOnDetour: true });
        }

        if (!orders.IsAirborne)
        {
            _leg.CutOff();
            _demand.Thrust = ThrustCommand.None;
        }
    }

    private void Cycle(in Orders orders, in Estimate estimate, in Health health, in ValveCommands commands, in PayloadRequest payload)
    {
        if (orders.IsAirborne && commands.IsEnginePrimed)
        {
            Sense(estimate, commands, _airborneS + Periods.GuidanceS);
            _turn.Update(_progress.Leg, _progress.LegsBegun, Mode == ThrustMode.Hover, estimate.State.BodyToSite, _now.Agility);
            Sequence(payload);
            _spots?.Update(_now, Capability, estimate, health, isOnArc: _arcs is { IsFlying: true });
            Fly(estimate, health.AreJetsChecked);
            Publish();
        }
        else if (_arcs is not null && orders.Mode is FlightMode.Aligning or FlightMode.Armed or FlightMode.Landed)
        {
            Sense(estimate, commands, airborneS: 0);
            PrepareArc();
            Publish();
        }
    }

    private void Sequence(in PayloadRequest payload)
    {
        if (_arcs is { IsFlying: true })
        {
            AdvanceArc(_arcs);
        }

        if (Mode == ThrustMode.Hover && !_turn.IsWaiting && _spots is not { IsOnDetour: true })
        {
            _progress.Hover(_now, payload);
            PrepareArc();
        }

        if (_progress.IsLegDone && _progress.HasNextLeg && !(IsPlanning && Mode == ThrustMode.Hover))
        {
            var takesArc = _arcs is { IsPending: true } && _arcs.TryTake(out _);
            _progress.BeginNextLeg(wholeStage: takesArc);
            if (!takesArc)
            {
                _leg.Begin(_progress.Leg, _now);
            }
        }
        else if (Mode == ThrustMode.Off)
        {
            _leg.ResumeDescent();
        }
    }

    private void Fly(in Estimate estimate, bool mayClimb)
    {
        var sidePushMps2 = estimate.State.BodyToSite.Rotate(estimate.Propulsion.SidePushMps2).Horizontal;
        sidePushMps2 *= Mode == ThrustMode.FinalDescent ? FinalDescent.TrimShare(_now) : 1;
        var liftMps2 = estimate.Propulsion.SteeringLiftMps2;
        var wanted = _arcs is { IsFlying: true }
            ? FollowArc(_arcs.Tracker, liftMps2, sidePushMps2)
            : _envelope.Command(AlongLeg(estimate.State), _leg.Slope, _now, liftMps2, sidePushMps2);
        _demand.Thrust = mayClimb ? wanted : _ceiling.Limit(wanted, estimate.LiftOff, _now, liftMps2);
        _isHeldDown = !mayClimb && _demand.Thrust != wanted && estimate.LiftOff.IsClear;
    }

    /// <summary>A user's law never flies a diversion, since it may be the reason for one.</summary>
    private Vec3 AlongLeg(in VehicleState state)
    {
        var now = _spots?.AsFlown(_now) ?? _now;
        return _progress.IsDiverted ? _leg.Update(now) : _leg.Consult(_leg.Update(now), now, state);
    }

    /// <summary>From here to the last landing: the ideal budget, the hovers, and what the jets have lately wasted.</summary>
    private double NeededKg(in Estimate estimate)
    {
        var capability = Capability;
        var present = _arcs is { IsFlying: true, Tracker: var tracker }
            ? new(_now.MassKg * tracker.Arc.DeltaVAfterMps(tracker.TimeS) / capability.ExhaustSpeedMps, tracker.LeftS, 0)
            : _leg.Outlook(_now).ToEnd;
        var later = _progress.IsDiverted
            ? RouteCost.Of(_progress.LaterLegs, _mission.Limits, capability)
            : _costFromLeg[_progress.Index + 1];
        var dwell = LegCost.Hover(_progress.DwellLeftS, capability);
        var toGo = RouteCost.Of(present, _progress.Leg.Land) + new RouteCost(dwell.PropellantKg, dwell.TimeS, 0) + later;
        var hoverKgps = estimate.State.MassKg * _mission.Site.GravityMps2 / _mission.Vehicle.ExhaustSpeedMps;
        return toGo.PropellantKg + toGo.SettlingS * hoverKgps + toGo.TimeS * estimate.Propulsion.WastedKgps;
    }

    /// <param name="isBlocked">There is rock in the way, so the vehicle stops as soon as it can.</param>
    private void Divert(Response response, bool isBlocked)
    {
        _arcs?.Forget();
        if (isBlocked && _arcs is { IsFlying: true })
        {
            // For a straight leg along the present velocity, long enough to stop on.
            var way = WayAhead;
            _arcs.Leave();
            _leg.Begin(RouteLeg.Unplanned(_now.PositionM, _now.PositionM + way.Direction * (way.StoppingM + 1), lands: false), _now);
            _leg.Update(_now);
        }

        if (_arcs is { IsFlying: true })
        {
            var ahead = _arcs.Tracker.Predict(_now, ArcGuidance.SolveS);
            var landing = _diverter.FromArc(response, ahead, Capability, _sigmaM);
            if (_arcs.HasTimeToAskAhead)
            {
                _arcs.Ask(ahead, landing, _now, Capability, _sigmaM, _airborneS);
            }
        }
        else
        {
            _leg.EndAt(_diverter.FromLeg(response, isBlocked, _leg.Outlook(_now), Capability, _sigmaM));
        }
    }

    /// <summary>At rest, as the wait there draws to its end.</summary>
    private void PrepareArc()
    {
        if (_arcs is not null && _progress.IsBetweenStages && _progress.WaitLeftS <= ArcGuidance.SolveS
            && !_declinedArcs.ContainsKey(_progress.NextStageEnd.Waypoint)
            && (ArcTerms.GoalM(_progress.NextStageEnd) - _now.PositionM).Length >= ArcTerms.ShortestM
            && Route.MayArc(_mission, _now.PositionM, _progress.NextStageEnd.ToM))
        {
            _arcs.PrepareFromRest(_progress.NextStageEnd, _now, Capability, _sigmaM, _airborneS);
        }
    }

    private void AdvanceArc(ArcGuidance arcs)
    {
        if (arcs.IsDue && arcs.TryTake(out var last) && last != _progress.Leg)
        {
            _progress.ShortenDiversion(last);
        }
        else if (arcs.MayAskAhead && (arcs.Tracker.IsAstray || _progress is { IsDiverted: true, HasNextLeg: true }))
        {
            var goal = arcs.Tracker.IsAstray ? _progress.Leg : _progress.NextStageEnd;
            arcs.Ask(arcs.Tracker.Predict(_now, ArcGuidance.SolveS), goal, _now, Capability, _sigmaM, _airborneS);
        }

        if (!arcs.Advance(_isHeldDown))
        {
            _leg.Begin(_progress.Leg with { FromM = ArcTerms.GoalM(_progress.Leg) }, _now);
        }
    }

    private ThrustCommand FollowArc(ArcTracker tracker, double liftMps2, Vec3 sidePushMps2)
    {
        var leg = _progress.Leg;
        var seesLanding = leg.Land && _now.GroundSigmaM < 1 && _mission.Site.GroundHeightM(_now.PositionM) == leg.ToM.Z
            && (leg.ToM - _now.PositionM).Horizontal.Length < _now.PositionM.Z - leg.ToM.Z;
        var (nowMps2, soonMps2) = tracker.Update(_now, raiseM: seesLanding ? _now.GroundUpM - leg.ToM.Z : 0);
        _leg.Show(tracker.Mode);
        return _envelope.Lead(nowMps2, soonMps2, _now, liftMps2, sidePushMps2);
    }

    private void Sense(in Estimate estimate, in ValveCommands commands, double airborneS) =>
        (_now, _sigmaM, _airborneS) = (Kinematics.Of(estimate, commands, _demand.Thrust.Duty), estimate.State.PositionSigmaM, airborneS);

    private void Publish()
    {
        (_demand.Mode, _demand.Leg, _demand.LegIndex) = (Mode, _spots?.Leg ?? _progress.Leg, Math.Max(0, _progress.Index));
        (_demand.LegsBegun, _demand.HeldSinceUs) = (_progress.LegsBegun, _progress.HeldSinceUs);
        (_demand.IsLegDone, _demand.HasNextLeg, _demand.IsPlanning) = (_progress.IsLegDone, _progress.HasNextLeg, IsPlanning);
        (_demand.IsBoundUnderground, _demand.IsRetreating) = (_progress.IsBoundUnderground, _progress.IsRetreating);
        _demand.IsLanding = _progress.Index >= 0 && _progress.Leg.Land && _arcs is not { IsFlying: true };
        _demand.HasLawFailed = _leg.HasLawFailed;
        if (_mission.Vehicle.Scanner is not null)
        {
            _demand.WayAhead = _spots!.Query is { } query ? new() { Landing = query } : WayAhead;
        }
    }
}

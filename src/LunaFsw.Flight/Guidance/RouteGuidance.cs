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
    /// <summary>Of the propellant that is left, less a share of the tank that may not be there: what a move may take by its ideal budget.</summary>
    private const double MoveShare = 0.6, UnusableShare = 0.05;

    /// <summary>A dwell may begin again, and a panorama be slow.</summary>
    private const double DwellPatience = 2;

    private readonly Mission _mission;
    private readonly ThrustEnvelope _envelope;
    private readonly LiftOffCeiling _ceiling;
    private readonly LegGuidance _leg;
    private readonly RouteProgress _progress;
    private readonly RouteCost[] _costFromLeg;
    private readonly PropellantBudget _budget;
    private readonly Diverter _diverter;
    private readonly IReadOnlyDictionary<int, string> _declinedArcs;
    private readonly GroundWatch _watch;
    private readonly TerrainFollower _follower;
    private readonly EventQueue _events;
    private readonly TurnWait _turn;
    private readonly Arrival _arrival;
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
        var home = new WayHome(mission, route);
        (_mission, _events, _envelope, _ceiling, _watch) = (mission, events, new(mission), new(mission), new(mission));
        (_progress, _follower) = (new(route, home.Track.MostLegs, Route.KeepM(mission), events), new(mission, _watch));
        (_leg, _diverter) = (new(mission, _envelope, usersLaw, events), new(mission, home, _progress, _watch, events));
        (_costFromLeg, _budget) = (RouteCost.FromEachLeg(route, plan.Manoeuvres), new(mission));
        (_turn, _arrival, _declinedArcs) = (new(mission), new(mission), plan.DeclinedArcs);
        _arcs = mission.IsFuelOptimal ? new(mission, events) : null;
        _spots = SpotTerms.Of(mission) is { } terms ? new(mission, terms, _progress, _leg, events) : null;
        Publish();
    }

    public ref readonly Demand Demand => ref _demand;

    /// <summary>Over rising ground, the level leg may have ended while the vehicle still makes for its height.</summary>
    private ThrustMode Mode => _leg.Mode == ThrustMode.Hover && !_follower.HasHeight(_now) ? ThrustMode.Brake : _leg.Mode;

    /// <summary>The vehicle is making for the top of a landing or for a waypoint by some other way than the route's leg.</summary>
    private bool IsOffLeg => _arcs is { IsFlying: true } || _follower.IsActive;

    private LegOutlook Outlook => _follower.Outlook(_leg.Outlook(_follower.Levelled(_now)), _now, Capability);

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
            _demand.Propellant = PropellantOutlook(estimate);
        }

        if (_arcs is { IsSolving: true } && frame.Runs(FlightTask.Solve))
        {
            _arcs.Solve();
            _demand.IsPlanning = IsPlanning;
        }

        return ref _demand;
    }

    /// <summary>As a spare, which knows nothing of the way flown: it stops on the line of its velocity, and asks for a route.</summary>
    public void TakeOver(int legIndex, in Estimate estimate, in ValveCommands commands)
    {
        Sense(estimate, commands, airborneS: 0);
        var direction = _now.VelocityMps == Vec3.Zero ? Vec3.UnitZ : _now.VelocityMps.Normalized();
        var stop = RouteLeg.Unplanned(_now.PositionM, _now.PositionM + direction * (_now.StoppingM(Capability) + 0.1), lands: false);
        _progress.TakeOver(legIndex, stop);
        _leg.Begin(stop, _now);
        Fly(estimate, mayClimb: true);
        _demand.NeedsRoute = true;
        Publish();
    }

    private void Obey(in Orders orders, Vec3 sigmaM)
    {
        (_sigmaM, _demand.NeedsRoute) = (sigmaM, _demand.NeedsRoute && orders.Route == RouteOrder.None);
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
            _follower.End();
            _demand.Thrust = ThrustCommand.None;
        }
    }

    private void Cycle(in Orders orders, in Estimate estimate, in Health health, in ValveCommands commands, in PayloadRequest payload)
    {
        if (orders.IsAirborne && commands.IsEnginePrimed)
        {
            Sense(estimate, commands, _airborneS + Periods.GuidanceS);
            _turn.Update(_progress.Leg, _progress.LegsBegun, Mode == ThrustMode.Hover, estimate.State.BodyToSite, _now.Agility);
            _diverter.Note(estimate);
            Sequence(payload, SpareKg(estimate, health));
            WatchGround();
            _spots?.Update(_now, Capability, estimate, health, IsOffLeg);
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

    private void Sequence(in PayloadRequest payload, double spareKg)
    {
        if (_arcs is { IsFlying: true })
        {
            AdvanceArc(_arcs);
        }

        if (_follower.IsActive && _progress.Leg.Land)
        {
            LandFromAbove();
        }
        else if (Mode == ThrustMode.Hover && !_turn.IsWaiting && _spots is not { IsOnDetour: true })
        {
            _progress.Hover(_now, _arrival, payload);
            PrepareArc();
        }

        if (_progress.IsLegDone && _progress.HasNextLeg && !(IsPlanning && Mode == ThrustMode.Hover))
        {
            var takesArc = _arcs is { IsPending: true } && _arcs.TryTake(out _);
            if (!takesArc && _progress is { IsDiverted: true, IsRetreating: false })
            {
                _diverter.Reconsider(Capability, _sigmaM, spareKg);
            }

            _diverter.Turn(_now.PositionM);
            _follower.End();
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

    /// <summary>What a land-now may spend on reaching level ground: nothing, unless the operator or a user's monitor called for it.</summary>
    private double SpareKg(in Estimate estimate, in Health health) =>
        (health.Stands(Condition.LandingCommanded) || health.Stands(Condition.MonitorLandNow) || health.Stands(Condition.RetreatBlocked))
        && !health.Stands(Condition.ImuLost) && !health.Stands(Condition.EngineFailing)
            ? MoveShare * (estimate.State.PropellantKg - UnusableShare * _mission.Vehicle.PropellantKg)
            : 0;

    /// <summary>Leaves a leg or an arc that the ground is in the way of, and keeps a landing's end on the ground that is there.</summary>
    private void WatchGround()
    {
        var (leg, arc) = (_progress.Leg, _arcs is { IsFlying: true, Tracker: var tracker } ? (tracker.Arc, tracker.TimeS) : default((Arc, double)?));
        if (_follower.IsActive || _progress.IsLegDone || _spots is { IsOnDetour: true })
        {
            return;
        }

        if (leg.Land && arc is null)
        {
            var groundUpM = Math.Min(_now.GroundUpM, _now.PositionM.Z);
            if (_watch.Covers(leg.ToM) && (_progress.IsEndMoved || Math.Abs(groundUpM - leg.ToM.Z) > Route.LandingWithinM))
            {
                _progress.MoveEnd(groundUpM);
            }
        }
        else if (_watch.IsInTheWay(_now, leg, arc))
        {
            _events.Raise(EventKind.GroundRising, value: _now.PositionM.Z - _watch.Ground.UpM(_now.PositionM));
            FollowTerrain();
        }
    }

    private void FollowTerrain()
    {
        var (leg, keepM) = (_progress.Leg, Route.KeepM(_mission));
        _arcs?.Forget();
        _arcs?.Leave();
        var level = _follower.Begin(_now, leg.Land ? leg.ToM + Vec3.UnitZ * keepM : leg.ToM, leg.Land ? keepM : _watch.KeepM(leg.ToM, leg));
        _leg.Begin(level, _follower.Levelled(_now));
        _leg.Update(_follower.Levelled(_now));
    }

    /// <summary>An arc to a landing has been left, and the vehicle comes straight down once it is over that.</summary>
    private void LandFromAbove()
    {
        if (_leg.Mode == ThrustMode.Hover && _follower.IsOverEnd(_now))
        {
            _follower.End();
            _leg.Begin(_progress.Leg with { FromM = _progress.Leg.ToM with { Z = _now.PositionM.Z } }, _now);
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
        _demand.CourseM = _arcs is { IsFlying: true } ? _arcs.Tracker.CourseM
            : _follower.IsActive ? _follower.CourseM(_now)
            : _leg.CourseM(_now);
        _isHeldDown = !mayClimb;
    }

    /// <summary>A user's law never flies a diversion, since it may be the reason for one, nor a climb over rising ground.</summary>
    private Vec3 AlongLeg(in VehicleState state)
    {
        if (_follower.IsActive)
        {
            var level = _follower.Levelled(_now);
            var overGroundMps2 = _follower.Steer(_leg.Update(level), _now, _leg.WayAhead(level).StoppingM);
            _progress.MoveEnd(_progress.Leg.Land ? _progress.Leg.ToM.Z : _follower.EndM.Z);
            return overGroundMps2;
        }

        var now = _spots?.AsFlown(_now) ?? _now;
        var wantedMps2 = _progress.IsDiverted ? _leg.Update(now) : _leg.Consult(_leg.Update(now), now, state);
        return _progress.Leg.Land ? _follower.Feel(wantedMps2, _now) : wantedMps2;
    }

    /// <returns>Null while a cold engine is too weak for the route, since it may be strong enough in a moment.</returns>
    private PropellantOutlook? PropellantOutlook(in Estimate estimate)
    {
        var neededKg = NeededKg(estimate);
        var landNowKg = _progress.Leg.Land || _budget.IsAmple(neededKg, estimate)
            ? 0
            : _budget.LandNowKg(_diverter.LandNowCost(_now, Capability, _sigmaM), _now, estimate);
        return double.IsInfinity(neededKg + landNowKg) && estimate.Propulsion.IsWarming
            ? null
            : new(neededKg, landNowKg, estimate.State.PropellantKg, _progress.IsDiverted);
    }

    /// <summary>From here to the last landing.</summary>
    private double NeededKg(in Estimate estimate)
    {
        var capability = Capability;
        var present = _arcs is { IsFlying: true, Tracker: var tracker }
            ? new(_now.MassKg * tracker.Arc.DeltaVAfterMps(tracker.TimeS) / capability.ExhaustSpeedMps, tracker.LeftS, 0)
            : Outlook.ToEnd;
        var later = _progress.IsDiverted
            ? RouteCost.Of(_progress.LaterLegs, _mission.Limits, capability)
            : _costFromLeg[_progress.Index + 1];
        var dwell = LegCost.Hover(_progress.DwellLeftS, capability);
        var toGo = RouteCost.Of(present, _progress.Leg.Land) + new RouteCost(dwell.PropellantKg, dwell.TimeS, 0) + later;
        return _budget.Kg(toGo, estimate);
    }

    /// <param name="isBlocked">There is rock in the way, so the vehicle stops as soon as it can.</param>
    private void Divert(Response response, bool isBlocked)
    {
        _arcs?.Forget();
        var mayArc = _diverter.Prepare(response, isBlocked, _now.PositionM);
        if (!isBlocked && !mayArc && _arcs is { IsFlying: true } && MayStopShort(response))
        {
            FollowTerrain();
        }
        else if (isBlocked && _arcs is { IsFlying: true })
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
            var landing = _diverter.FromArc(ahead, Capability, _sigmaM);
            if (mayArc && _arcs.HasTimeToAskAhead)
            {
                _arcs.Ask(ahead, landing, _now, Capability, _sigmaM, _airborneS);
            }
        }
        else if (_diverter.FromLeg(isBlocked, Outlook, Capability, _sigmaM) is { } restM)
        {
            _leg.EndAt(_follower.IsActive ? _follower.EndAt(restM) : restM);
        }
    }

    /// <summary>An arc that is already bound for the pad is the way home. One through the pit's mouth is safe only as a whole.</summary>
    private bool MayStopShort(Response response)
    {
        var (leg, site, sinkMps) = (_progress.Leg, _mission.Site, Math.Max(0, -_now.VelocityMps.Z));
        var lowestM = _now.PositionM.Z - sinkMps * sinkMps / GroundWatch.SpareMps2(_now, site.GravityMps2) / 2;
        return !(response == Response.Return && leg.Land && leg.ToM == Vec3.Zero)
            && (lowestM > Route.LowestTurnM || (site.GroundHeightM(leg.ToM) == 0 && site.GroundHeightM(_now.PositionM) == 0));
    }

    /// <summary>At rest, as the wait there draws to its end.</summary>
    private void PrepareArc()
    {
        if (!_diverter.AllowsArcs)
        {
            _arcs?.Forget();
        }
        else if (_arcs is not null && _progress.IsBetweenStages && _progress.WaitLeftS <= ArcGuidance.SolveS
            && !_declinedArcs.ContainsKey(_progress.NextStageEnd.Waypoint) && !_watch.Belies(_progress.NextStageEnd.ToM)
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
        else if (arcs.MayAskAhead && !_isHeldDown
            && (arcs.Tracker.IsAstray || (_progress is { IsDiverted: true, HasNextLeg: true } && _diverter.AllowsArcs)))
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
        var seesLanding = leg.Land && _now.GroundSigmaM < 1
            && _mission.Site.GroundHeightM(_now.PositionM) == _mission.Site.GroundHeightM(leg.ToM)
            && (leg.ToM - _now.PositionM).Horizontal.Length < _now.PositionM.Z - leg.ToM.Z;
        var (nowMps2, soonMps2) = tracker.Update(_now, raiseM: seesLanding ? _now.GroundUpM - leg.ToM.Z : 0);
        _leg.Show(tracker.Mode);
        return _envelope.Lead(nowMps2, soonMps2, _now, liftMps2, sidePushMps2);
    }

    private void Sense(in Estimate estimate, in ValveCommands commands, double airborneS)
    {
        (_now, _sigmaM, _airborneS) = (Kinematics.Of(estimate, commands, _demand.Thrust.Duty), estimate.State.PositionSigmaM, airborneS);
        _watch.Note(estimate, _progress.Leg.ToM);
    }

    private void Publish()
    {
        (_demand.Mode, _demand.Leg, _demand.LegIndex) = (Mode, _spots?.Leg ?? _progress.Leg, Math.Max(0, _progress.Index));
        (_demand.LegsBegun, _demand.HeldSinceUs) = (_progress.LegsBegun, _progress.HeldSinceUs);
        (_demand.IsLegDone, _demand.HasNextLeg, _demand.IsPlanning) = (_progress.IsLegDone, _progress.HasNextLeg, IsPlanning);
        (_demand.IsBoundUnderground, _demand.IsRetreating) = (_progress.IsBoundUnderground, _progress.IsRetreating);
        _demand.IsLanding = _progress.Index >= 0 && _progress.Leg.Land && !IsOffLeg;
        _demand.BarredInM = _follower.BarredInM;
        if (_follower.IsActive)
        {
            _demand.Leg = _demand.Leg with { FromM = _follower.CourseM(_now), ToM = _follower.EndM };
        }

        (_demand.HasLawFailed, _demand.IsDiverted) = (_leg.HasLawFailed, _progress.IsDiverted);
        _demand.LongestHoverS = Mode == ThrustMode.Hover ? DwellPatience * _progress.Leg.DwellS + _turn.MostS : 0;
        if (_mission.Vehicle.Scanner is not null)
        {
            _demand.WayAhead = _spots!.Query is { } query ? new() { Landing = query } : WayAhead;
        }
    }
}

using LunaFsw.Flight.Planning;
using LunaFsw.Maths;
using LunaFsw.Missions;

namespace LunaFsw.Flight.Guidance;

/// <summary>
/// Flies the rest of a leg over ground that is in its way. <see cref="LegGuidance"/> is left a level leg, and the height is set here:
/// a clearance above the ground, and never lower again until the vehicle is over the leg's end.
/// </summary>
internal sealed class TerrainFollower(Mission mission, GroundWatch watch)
{
    /// <summary>From this near, seen from above, the vehicle is over the end.</summary>
    private const double OverM = 3;

    /// <summary>From this near in height, it has arrived.</summary>
    private const double ArrivedM = 2;

    /// <summary>17°. Once the ground has proved untold, the speed allows for such a slope at any moment.</summary>
    private const double LeastSlope = 0.3;

    /// <summary>No slope slows the vehicle to less than this, or it would hover its propellant away.</summary>
    private const double LeastSpeedMps = 2;

    /// <summary>Of gravity: what a climb is stopped with. The rest of the weight is borne, so that the vehicle can steer.</summary>
    private const double DropShare = 0.5;

    /// <summary>30°. At full thrust, to lean back by the slope's angle gains most on the ground, but much more would give up lift.</summary>
    private const double MostLeanTan = 0.58;

    /// <summary>Of the touchdown limit: the speed through heights at which the ground could be, if the altimeter reads long.</summary>
    private const double FeelingShare = 0.6;

    private readonly double _gravityMps2 = mission.Site.GravityMps2;
    private readonly double _keepM = Route.KeepM(mission);
    private RouteLeg _level;
    private double _goalUpM;
    private double _goalKeepM;
    private double _heldUpM;
    private double _highestUpM;
    private bool _mayDescend;
    private double _mostSpeedMps;

    public bool IsActive { get; private set; }

    /// <summary>The leg's end, at the height that the vehicle is making for.</summary>
    public Vec3 EndM { get; private set; }

    /// <summary>How far ahead the ground leaves no room under the ceiling or the tube's roof; null if it does not.</summary>
    public double? BarredInM { get; private set; }

    /// <param name="keepM">Over the ground at the goal.</param>
    /// <returns>The level leg that is left to fly.</returns>
    public RouteLeg Begin(in Kinematics now, Vec3 goalM, double keepM)
    {
        var sinkMps = Math.Max(0, -now.VelocityMps.Z);
        var isOver = (goalM - now.PositionM).Horizontal.Length < OverM;
        _level = RouteLeg.Unplanned(isOver ? goalM with { Z = now.PositionM.Z } : now.PositionM, goalM with { Z = now.PositionM.Z }, false);
        _heldUpM = Math.Max(goalM.Z, now.PositionM.Z - sinkMps * sinkMps / (2 * GroundWatch.SpareMps2(now, _gravityMps2)));
        (IsActive, _goalUpM, _goalKeepM, _mayDescend, EndM) = (true, goalM.Z, keepM, false, goalM with { Z = _heldUpM });
        var climbMps = Math.Max(0, now.VelocityMps.Z);
        (_mostSpeedMps, _highestUpM) = (double.PositiveInfinity, now.PositionM.Z + climbMps * climbMps / (2 * DropShare * _gravityMps2));
        return _level;
    }

    /// <summary>Cuts the leg short, at no less than the height that is held.</summary>
    /// <returns>The end of the level leg.</returns>
    public Vec3 EndAt(Vec3 pointM)
    {
        (_level, _goalUpM, _goalKeepM) = (_level with { ToM = pointM with { Z = _level.ToM.Z } }, pointM.Z, _keepM);
        (_heldUpM, EndM) = (pointM.Z, pointM);
        return _level.ToM;
    }

    public void End() => (IsActive, BarredInM) = (false, null);

    /// <summary>The vehicle as the level leg sees it.</summary>
    public Kinematics Levelled(in Kinematics now) =>
        IsActive ? now with { PositionM = now.PositionM with { Z = _level.ToM.Z }, VelocityMps = now.VelocityMps.Horizontal } : now;

    /// <summary>The way that is left: from the level leg at the vehicle's height, to the end.</summary>
    public Vec3 CourseM(in Kinematics now) =>
        Trail.NearestM(_level.FromM, _level.ToM, now.PositionM) with { Z = Math.Min(now.PositionM.Z, _highestUpM) };

    public bool IsOverEnd(in Kinematics now) => (EndM - now.PositionM).Horizontal.Length < OverM;

    public bool HasHeight(in Kinematics now) => !IsActive || Math.Abs(EndM.Z - now.PositionM.Z) < ArrivedM;

    /// <summary>The level leg's outlook, with the heights. A climb or a fall is stopped first, since that takes the thrust.</summary>
    public LegOutlook Outlook(in LegOutlook level, in Kinematics now, in Capability capability)
    {
        if (!IsActive)
        {
            return level;
        }

        var climbMps = now.VelocityMps.Z;
        var stopMps2 = climbMps > 0 ? DropShare * _gravityMps2 : LegGuidance.BrakeShare * GroundWatch.SpareMps2(now, _gravityMps2);
        var stopS = Math.Abs(climbMps) / stopMps2;
        var stopM = level.StopM + (_level.ToM - level.StopM).Limited(now.VelocityMps.Horizontal.Length * stopS / 2);
        var upM = Math.Max(now.PositionM.Z + climbMps * stopS / 2, Math.Min(EndM.Z, now.PositionM.Z));
        return new(stopM with { Z = upM }, level.ToStop, WithHeight(level.ToEnd, now, capability));
    }

    /// <param name="levelMps2">What the level leg asks for.</param>
    /// <param name="stoppingM">On that leg.</param>
    public Vec3 Steer(Vec3 levelMps2, in Kinematics now, double stoppingM)
    {
        var (ground, atM, isKnown) = (watch.Ground, now.PositionM, watch.Covers(now.PositionM));
        var gradient = isKnown && ground.IsFresh ? ground.Gradient : Vec3.Zero;
        var groundUpM = !isKnown ? now.GroundUpM : ground.IsFresh ? ground.UpM(atM) : ground.PointM.Z;
        _mayDescend |= IsOverEnd(now) || (IsInShaft(atM) && IsInShaft(EndM));

        // The ceiling gives way to the ground, since only one of them is hard.
        var (keepM, ceilingM) = (IsOverEnd(now) ? _goalKeepM : _keepM, CeilingM(atM));
        var clearUpM = Math.Max(Math.Min(groundUpM + keepM, ceilingM), groundUpM + Math.Min(keepM, Route.LowestTurnM));
        _heldUpM = _mayDescend ? _goalUpM : Math.Max(_heldUpM, Math.Min(atM.Z, clearUpM));
        EndM = EndM with { Z = Math.Max(_heldUpM, clearUpM) };
        _highestUpM = Math.Max(_highestUpM, EndM.Z + _keepM);

        var direction = (EndM - atM).Horizontal.Normalized();
        var (slope, riseMps) = (Math.Max(0, gradient.Dot(direction)), Math.Max(0, gradient.Dot(now.VelocityMps)));
        var reachM = Math.Min(stoppingM + _keepM, (EndM - atM).Horizontal.Length);
        BarredInM = groundUpM + slope * reachM + keepM / 2 > ceilingM ? reachM : null;

        var upMps2 = Math.Max(Approach(_heldUpM, 0, now), Approach(clearUpM, clearUpM < ceilingM ? riseMps : 0, now));
        return Slowed(levelMps2.Horizontal, upMps2, direction, slope, now);
    }

    /// <summary>On the way down to a landing: keeps a fall slow enough for the legs, wherever a doubted ground could be.</summary>
    public Vec3 Feel(Vec3 wantedMps2, in Kinematics now)
    {
        if (watch.Ground.DoubtM == 0)
        {
            return wantedMps2;
        }

        var (mostMps, sinkMps) = (FeelingShare * mission.Vehicle.TouchdownLimits.VerticalMps, -now.VelocityMps.Z);
        var roomM = now.PositionM.Z - now.GroundUpM - watch.Ground.DoubtM - GroundSighting.ToleranceM - sinkMps * now.EngineLatencyS;
        var brakeMps2 = LegGuidance.BrakeShare * GroundWatch.SpareMps2(now, _gravityMps2);
        var allowedMps = Math.Sqrt(mostMps * mostMps + 2 * brakeMps2 * Math.Max(0, roomM));
        var leastMps2 = (sinkMps - allowedMps) * PositionHold.DampingPerS(Vec3.UnitZ, now) + (roomM > 0 ? brakeMps2 : 0);
        return wantedMps2 with { Z = Math.Max(wantedMps2.Z, leastMps2) };
    }

    /// <summary>Adds what the change of height and the lower speed cost.</summary>
    private LegCost WithHeight(in LegCost level, in Kinematics now, in Capability capability)
    {
        var slowS = Math.Max(0, (EndM - now.PositionM).Horizontal.Length / _mostSpeedMps - level.TimeS);
        var hover = LegCost.Hover(slowS, capability);
        var last = LegCost.Of(EndM with { Z = now.PositionM.Z }, EndM with { Z = _mayDescend ? EndM.Z : _goalUpM }, mission.Limits, capability);
        return new(level.PropellantKg + hover.PropellantKg + last.PropellantKg, level.TimeS + slowS + last.TimeS, level.PeakSpeedMps);
    }

    private bool IsInShaft(Vec3 pointM) => mission.Site.Pit?.InsideRimM(pointM) > _keepM;

    private double CeilingM(Vec3 atM) => mission.Site.Tube is { } tube && (Route.IsInTube(mission, atM) || IsGoalInTube)
        ? Math.Max(_goalUpM, new TubeClearance(tube, _keepM).AtSafeHeight(atM.Horizontal).Z)
        : Route.CeilingM(mission);

    private bool IsGoalInTube => Route.IsInTube(mission, EndM with { Z = _goalUpM });

    /// <summary>The upward acceleration that closes on a height which is itself rising.</summary>
    private double Approach(double upM, double riseMps, in Kinematics now)
    {
        var (offsetM, dampingPerS) = (upM - now.PositionM.Z, PositionHold.DampingPerS(Vec3.UnitZ, now));
        var (gentleMps2, closingMps) = (GroundWatch.ClimbShare * GroundWatch.SpareMps2(now, _gravityMps2), riseMps - now.VelocityMps.Z);
        var law = offsetM > 0
            ? new SquareRootLaw(dampingPerS / 4, DropShare * _gravityMps2, mission.Limits.ClimbSpeedMps ?? double.MaxValue)
            : new SquareRootLaw(dampingPerS / 4, gentleMps2, mission.Limits.DescentSpeedMps ?? double.MaxValue);
        var wantedMps2 = Math.Max((law.RateFor(offsetM) + closingMps) * dampingPerS, (ThrustEnvelope.SteeringLiftShare - 1) * _gravityMps2);

        // A fall that is too fast for the gentle law gets the braking that it needs and no more, which leaves thrust to steer with.
        var roomM = -offsetM - closingMps * now.DelayToS(Vec3.UnitZ);
        return roomM > 0 && closingMps > 0 ? Math.Min(wantedMps2, Math.Max(gentleMps2, closingMps * closingMps / (2 * roomM))) : wantedMps2;
    }

    /// <summary>No faster than the vehicle could climb the slope, should it come at the clearance.</summary>
    private Vec3 Slowed(Vec3 levelMps2, double upMps2, Vec3 direction, double slope, in Kinematics now)
    {
        var climbMps = Math.Sqrt(2 * GroundWatch.SpareMps2(now, _gravityMps2) * _keepM);
        _mostSpeedMps = Math.Max(LeastSpeedMps, Math.Min(
            climbMps / Math.Max(slope, LeastSlope), (mission.Limits.ClimbSpeedMps ?? double.PositiveInfinity) / slope));
        var mostMps2 = (_mostSpeedMps - now.VelocityMps.Dot(direction)) * PositionHold.DampingPerS(direction, now);
        levelMps2 += IsOverEnd(now) ? Vec3.Zero : direction * Math.Min(0, mostMps2 - levelMps2.Dot(direction));

        var leanTan = levelMps2.Dot(direction) < 0 ? Math.Min(slope, MostLeanTan) : 0;
        var liftMps2 = Math.Max(now.MaxThrustN / now.MassKg / Math.Sqrt(1 + leanTan * leanTan), _gravityMps2);
        return levelMps2 with { Z = Math.Min(upMps2, liftMps2 - _gravityMps2) };
    }
}

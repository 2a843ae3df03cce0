using LunaFsw.Flight.Planning;
using LunaFsw.Maths;
using LunaFsw.Missions;

namespace LunaFsw.Flight.Guidance;

/// <summary>Carries the ground's slope forward along the way ahead, for as long as the vehicle would need to climb away from it.</summary>
internal sealed class GroundWatch(Mission mission)
{
    /// <summary>Of the acceleration that the engine has over gravity. The rest is for ground that steepens, and for steering.</summary>
    public const double ClimbShare = 0.5;

    /// <summary>Of the clearance: a way that keeps this much is flown as planned.</summary>
    private const double LeastShare = 0.6;

    /// <summary>To see a slope, and to bring the thrust upright.</summary>
    private const double ReactionS = 1;

    /// <summary>Ground is higher than the map's from this much and some sigmas of the height: many, unless it is known to be uneven.</summary>
    private const double RoughM = 0.5, LevelSigmas = 4, UnevenSigmas = 1;

    /// <summary>However unsure the height, the ground may not come nearer than this.</summary>
    private const double LeastGapM = 1;

    /// <summary>A way that gains this much on the ground is leaving it.</summary>
    private const double LeavingM = 0.3;

    /// <summary>A braking vehicle looks past the end of its leg. Ground that is this far past it is not in the way.</summary>
    private const double BeyondM = 2;

    /// <summary>Places on the way ahead at which the clearance is taken.</summary>
    private const int Looks = 3;

    /// <summary>An arc from the ground has left it by this time.</summary>
    private const double LiftOffS = 5;

    /// <summary>Of gravity. An engine that can barely hover is given this much credit.</summary>
    private const double LeastSpareShare = 0.02;

    private readonly double _keepM = Route.KeepM(mission);
    private double _surplusM;

    /// <summary>The last sighting that bears on the way.</summary>
    public GroundSighting Ground { get; private set; }

    /// <summary>The site is level, and the altimeter has shown that all the way.</summary>
    public bool IsAsTold { get; private set; } = !mission.Site.IsUneven;

    /// <summary>How much higher than the map's the ground is, beyond what noise and drift explain.</summary>
    public bool IsHigher => Ground.PointM.Z - ChartedUpM > _surplusM;

    private double ChartedUpM => Ground.IsFloor ? -mission.Site.Pit!.DepthM : 0;

    /// <summary>What the engine can add to the climb rate in a second.</summary>
    public static double SpareMps2(in Kinematics now, double gravityMps2) =>
        Math.Max(now.MaxThrustN / now.MassKg - gravityMps2, LeastSpareShare * gravityMps2);

    /// <summary>Every guidance period.</summary>
    public void Note(in Estimate estimate, Vec3 endM)
    {
        var (seen, toGoM) = (estimate.Ground, (endM - estimate.State.PositionM).Horizontal);
        var isBeyond = (seen.PointM - endM).Horizontal.Length > BeyondM && (seen.PointM - endM).Dot(toGoM) > 0 && Ground.IsFresh
            && seen.IsFloor == Ground.IsFloor && seen.PointM.Z > Ground.PointM.Z;
        Ground = isBeyond ? Ground : seen;
        _surplusM = RoughM + (mission.Site.IsUneven ? UnevenSigmas : LevelSigmas) * estimate.State.PositionSigmaM.Z;
        IsAsTold &= !(seen.IsFresh && !seen.IsFloor && IsHigher);
    }

    /// <summary>The sighting is of the plain if the point is over that, and of the floor if it is not.</summary>
    public bool Covers(Vec3 pointM) => Ground.IsFloor == mission.Site.GroundHeightM(pointM) < 0;

    /// <summary>The ground here is higher than an arc to this point would take it to be.</summary>
    public bool Belies(Vec3 pointM) => IsHigher && Covers(pointM) && (Ground.IsFloor || !mission.Site.IsUneven);

    /// <summary>The clearance to keep at a point of a leg: the mission's, or less if the leg was planned lower.</summary>
    public double KeepM(Vec3 pointM, in RouteLeg leg)
    {
        var plannedM = pointM.Z - (leg.Land ? leg.ToM.Z : mission.Site.GroundHeightM(pointM));
        return plannedM < LeastGapM / 2 && !leg.Land ? _keepM : Math.Min(_keepM, plannedM);
    }

    /// <param name="arc">The one being flown to the leg's end, and the time along it.</param>
    public bool IsInTheWay(in Kinematics now, in RouteLeg leg, (Arc Arc, double TimeS)? arc)
    {
        if (!Ground.IsFresh)
        {
            return false;
        }

        var closingMps = Math.Max(0, Ground.Gradient.Dot(now.VelocityMps) - now.VelocityMps.Z);
        var aheadS = ReactionS + now.EngineLatencyS + closingMps / (2 * ClimbShare * SpareMps2(now, mission.Site.GravityMps2));
        var toGoM = leg.ToM - now.PositionM;
        var hereM = now.PositionM.Z - Ground.UpM(now.PositionM);
        for (var look = 1; look <= Looks; look++)
        {
            var laterS = aheadS * look / Looks;
            var pointM = arc is var (path, timeS) ? path.At(Math.Min(timeS + laterS, path.TimeS)).PositionM
                : now.PositionM + toGoM.Limited(Math.Max(0, now.VelocityMps.Dot(toGoM.Normalized())) * laterS);
            var (clearM, keepM) = (pointM.Z - Ground.UpM(pointM), KeepM(pointM, leg));
            var isLiftingOff = arc is null
                ? toGoM.Z > LeastGapM && toGoM.Horizontal.Length < BeyondM
                : arc.Value.TimeS < LiftOffS && (pointM - now.PositionM) is var stepM && stepM.Z > -LeavingM && stepM.Horizontal.Length < BeyondM;
            if (clearM < Math.Min(LeastShare * keepM, hereM + LeavingM) && !isLiftingOff && Covers(pointM) && IsUntold(pointM, leg))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Ground that rises only to where the mission has it, as the far side of a hollow does, is no news.</summary>
    private bool IsUntold(Vec3 pointM, in RouteLeg leg)
    {
        var plannedM = pointM.Z - ChartedUpM;
        return plannedM < LeastGapM / 2 ? mission.Site.IsUneven
            : IsHigher || (!leg.Land && Ground.PointM.Z - ChartedUpM > Math.Max(RoughM, plannedM - LeastGapM));
    }
}

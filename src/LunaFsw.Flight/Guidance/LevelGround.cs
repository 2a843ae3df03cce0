using LunaFsw.Flight.Planning;
using LunaFsw.Maths;
using LunaFsw.Missions;

namespace LunaFsw.Flight.Guidance;

/// <summary>Remembers where on the plain the altimeter has swept a level stretch. It sees no slope across its track.</summary>
internal sealed class LevelGround(Mission mission)
{
    /// <summary>Long enough to hold a drifting vehicle, and for the flank of a hill to show its curve.</summary>
    private const double StretchM = 16;

    /// <summary>From the lowest to the highest point of a level stretch: 3°.</summary>
    private const double ReliefM = 0.8;

    /// <summary>Two sightings that are further apart than this say nothing of what lies between.</summary>
    private const double GapM = 6;

    /// <summary>Of the touchdown's tilt limit. The rest is for the vehicle's own lean, and for the slope across the track.</summary>
    private const double SteepShare = 0.55;

    /// <summary>Ground that is neither steep nor known to be level is left only for a spot this near.</summary>
    private const double NearM = 60;

    private readonly double _steepSlope = Portable.Tan(SteepShare * mission.Vehicle.TouchdownLimits.TiltDeg * Units.RadPerDeg);
    private readonly Vec3[] _spotsM = new Vec3[64];
    private int _count;
    private Vec3 _startM, _lastM;
    private double _lowestM, _highestM;

    public void Note(in GroundSighting ground)
    {
        if (!ground.IsFresh || ground.IsFloor)
        {
            return;
        }

        var pointM = ground.PointM;
        (_lowestM, _highestM) = (Math.Min(_lowestM, pointM.Z), Math.Max(_highestM, pointM.Z));
        var isLevel = _highestM - _lowestM < ReliefM && (pointM - _lastM).Length < GapM;
        var isLong = (pointM - _startM).Horizontal.Length >= StretchM;
        if (isLevel && isLong && IsClearOfPit((pointM + _startM) / 2))
        {
            _spotsM[_count++ % _spotsM.Length] = (pointM + _startM) / 2;
        }

        (_startM, _lowestM, _highestM) = isLevel && !isLong ? (_startM, _lowestM, _highestM) : (pointM, pointM.Z, pointM.Z);
        _lastM = pointM;
    }

    /// <returns>How far it is worth going, rather than land under a point; 0 if the ground there will do.</returns>
    public double ReachM(GroundWatch watch, Vec3 pointM)
    {
        var ground = watch.Ground;
        var isSeenLevel = FirstOn(RouteLeg.Unplanned(pointM, pointM, lands: false), StretchM / 2) is not null;
        return ground.IsFloor || !watch.Covers(pointM) ? 0
            : ground.Gradient.Length > _steepSlope || (ground.IsOutOfRange && IsInRange(pointM, ground)) ? double.PositiveInfinity
            : isSeenLevel || watch.IsAsTold ? 0
            : NearM;
    }

    /// <summary>Ends a way home with a landing on the first level spot that it passes.</summary>
    public Span<RouteLeg> CutShort(Span<RouteLeg> way, double widthM)
    {
        for (var at = 0; at < way.Length - 1; at++)
        {
            if (way[at].FromM.Horizontal != way[at].ToM.Horizontal && FirstOn(way[at], widthM) is { } spotM)
            {
                var overM = Trail.NearestM(way[at].FromM, way[at].ToM, spotM);
                (way[at], way[at + 1]) = (way[at] with { ToM = overM }, RouteLeg.Unplanned(overM, overM with { Z = spotM.Z }, true));
                return way[..(at + 2)];
            }
        }

        return way;
    }

    /// <summary>The last ground seen would give an echo from here, so a hole lies below.</summary>
    private bool IsInRange(Vec3 pointM, in GroundSighting ground) => pointM.Z - ground.PointM.Z < mission.Vehicle.Altimeter.MaxRangeM / 2;

    private bool IsClearOfPit(Vec3 spotM) =>
        mission.Site.Pit is not { } pit || -pit.InsideRimM(spotM) > pit.FunnelRadiusM - pit.RadiusM + StretchM;

    /// <summary>Of the spots within a width of a leg, the first that it passes.</summary>
    private Vec3? FirstOn(in RouteLeg leg, double widthM)
    {
        Vec3? firstM = null;
        foreach (var spotM in _spotsM.AsSpan(0, Math.Min(_count, _spotsM.Length)))
        {
            var isNear = (Trail.NearestM(leg.FromM, leg.ToM, spotM) - spotM).Horizontal.Length <= widthM;
            firstM = isNear && !((firstM - leg.FromM)?.Horizontal.Length <= (spotM - leg.FromM).Horizontal.Length) ? spotM : firstM;
        }

        return firstM;
    }
}

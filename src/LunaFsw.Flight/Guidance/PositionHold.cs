using LunaFsw.Flight.Vehicles;
using LunaFsw.Maths;

namespace LunaFsw.Flight.Guidance;

/// <summary>
/// Feedback on position and velocity, critically damped. Height answers as fast as the engine does;
/// the level axes only as fast as the vehicle can lean.
/// </summary>
internal sealed class PositionHold(double gravityMps2)
{
    /// <summary>Far from its target the loop approaches at this share of gravity, which is a lean of 11°.</summary>
    private const double ApproachShare = 0.2;

    /// <summary>The trim takes out a lean of up to a degree: a crooked engine, or the attitude's deadband.</summary>
    private const double MostTrimShare = 0.02;

    /// <summary>The trim learns only near the target, and this many times slower than the loop, so it adds no swing.</summary>
    private const double TrimSlowness = 8, TrimWithinM = 1;

    private Vec3 _trimMps2;

    public static double LevelRadps(in Kinematics now) => Handling.LevelRadpsOf(now.Agility);

    public static double VerticalRadps(in Kinematics now) => Handling.VerticalRadpsOf(now.EngineLatencyS);

    /// <summary>The acceleration for each m/s of error along a direction.</summary>
    public static double DampingPerS(Vec3 direction, in Kinematics now) =>
        2 / (direction.Horizontal.Length / LevelRadps(now) + Math.Abs(direction.Z) / VerticalRadps(now));

    /// <summary>Towards a point, with each axis at its own pace.</summary>
    public Vec3 Hold(Vec3 offsetM, Vec3 velocityMps, in Kinematics now, double mostSpeedMps)
    {
        double level = LevelRadps(now), vertical = VerticalRadps(now);
        if (offsetM.Length < TrimWithinM)
        {
            _trimMps2 += offsetM.Horizontal * (level * level * level / TrimSlowness * Periods.GuidanceS);
            _trimMps2 = _trimMps2.Limited(MostTrimShare * gravityMps2);
        }

        return _trimMps2 + Close(offsetM.Horizontal, velocityMps.Horizontal, level, mostSpeedMps)
            + Close(Vec3.UnitZ * offsetM.Z, Vec3.UnitZ * velocityMps.Z, vertical, mostSpeedMps);
    }

    /// <summary>Back onto a line. Offset and velocity lie across it, and one pace serves both of their axes.</summary>
    public Vec3 Track(Vec3 offsetM, Vec3 velocityMps, in Kinematics now, double mostSpeedMps) =>
        _trimMps2 + Close(offsetM, velocityMps, Math.Min(LevelRadps(now), VerticalRadps(now)), mostSpeedMps);

    private Vec3 Close(Vec3 offsetM, Vec3 velocityMps, double naturalRadps, double mostSpeedMps)
    {
        var approach = new SquareRootLaw(naturalRadps / 2, ApproachShare * gravityMps2, mostSpeedMps);
        return (approach.RateFor(offsetM) - velocityMps) * (2 * naturalRadps);
    }
}

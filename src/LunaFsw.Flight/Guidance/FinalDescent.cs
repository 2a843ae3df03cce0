using LunaFsw.Flight.Planning;
using LunaFsw.Maths;
using LunaFsw.Missions;

namespace LunaFsw.Flight.Guidance;

/// <summary>The last metres: slowly down, upright, and with no drift. Where the feet come down now matters least.</summary>
internal sealed class FinalDescent(Mission mission)
{
    private const double MostHeightM = 8;

    /// <summary>Shares of the sideways touchdown limit: the speed of a correction, and the drift that stops the descent.</summary>
    private const double CorrectionShare = 0.15, DriftShare = 0.3;

    /// <summary>Of gravity: a correction on the way down is planned to end with a lean of 4°.</summary>
    private const double SettlingShare = 0.07;

    /// <summary>Shares of the tilt limit at touchdown: the lean allowed at the ground, and at the top of the descent.</summary>
    private const double LowLeanShare = 0.15, HighLeanShare = 0.7;

    /// <summary>The descent gains speed on this share of gravity, so that the engine always gives lift to steer with.</summary>
    private const double MostDropShare = 0.5;

    /// <summary>A drift that this long has not cured will not be, and the propellant is running out.</summary>
    private const double MostWaitS = 10;

    private readonly double _gravityMps2 = mission.Site.GravityMps2;
    private readonly double _sidewaysLimitMps = mission.Vehicle.TouchdownLimits.HorizontalMps;
    private readonly double _tiltLimitRad = mission.Vehicle.TouchdownLimits.TiltDeg * Units.RadPerDeg;

    private double _waitedS;

    public double SinkSpeedMps { get; } = Approach.SinkSpeedMps(mission);

    /// <summary>The height in the site frame at which it begins.</summary>
    public static double TopM(in Kinematics now) => now.GroundUpM + Math.Min(Approach.LeastHeightM + 3 * now.GroundSigmaM, MostHeightM);

    /// <summary>
    /// How much of the lean against a side push is kept. It is halved in the last second, which gives little drift, since on sloping
    /// ground it would add to the slope.
    /// </summary>
    public static double TrimShare(in Kinematics now) => now.PositionM.Z - now.GroundUpM < Approach.LeastHeightM ? 0.5 : 1;

    /// <summary>On the way down to it: the fastest correction that will have died away at its top.</summary>
    public double MostCorrectionMps(in Kinematics now)
    {
        var leftS = 2 * (now.PositionM.Z - TopM(now)) / (Math.Max(0, -now.VelocityMps.Z) + SinkSpeedMps);
        return CorrectionShare * _sidewaysLimitMps + SettlingShare * _gravityMps2 * Math.Max(0, leftS - 1 / PositionHold.LevelRadps(now));
    }

    public void Reset() => _waitedS = 0;

    /// <param name="offsetM">Level, to the landing point.</param>
    public Vec3 Acceleration(Vec3 offsetM, in Kinematics now, PositionHold hold)
    {
        // 1 at the top, falling to 0 half way down the least height.
        var room = Math.Clamp(1 + (now.PositionM.Z - TopM(now)) / (Approach.LeastHeightM / 2), 0, 1);
        var drifts = now.VelocityMps.Horizontal.Length > DriftShare * _sidewaysLimitMps && _waitedS < MostWaitS;
        _waitedS += drifts && now.PositionM.Z < TopM(now) + Approach.LeastHeightM ? Periods.GuidanceS : 0;
        var sinkMps = drifts && room > 0 ? Math.Min(SinkSpeedMps, now.PositionM.Z - TopM(now)) : SinkSpeedMps;
        var upMps2 = (-sinkMps - now.VelocityMps.Z) * PositionHold.DampingPerS(Vec3.UnitZ, now);
        upMps2 = Math.Max(upMps2, -MostDropShare * _gravityMps2);

        var leanRad = _tiltLimitRad * (LowLeanShare + (drifts ? room : 0) * (HighLeanShare - LowLeanShare));
        var levelMps2 = hold.Track(offsetM, now.VelocityMps.Horizontal, now, room * CorrectionShare * _sidewaysLimitMps);
        return levelMps2.Limited(leanRad * (_gravityMps2 + upMps2)) with { Z = upMps2 };
    }
}

using LunaFsw.Maths;
using LunaFsw.Signals;

namespace LunaFsw.Flight.Planning.Arcs;

/// <summary>Holds an arc, as it will be flown, against its request and the rock. It takes nothing on trust from the solver.</summary>
internal static class ArcCheck
{
    private const int SamplesPerStep = 4;

    /// <summary>Of the full thrust, or of a speed limit.</summary>
    private const double Tolerance = 0.02;

    /// <summary>An arc may end this far from its goal.</summary>
    private const double RoundingM = 0.05;

    /// <summary>Every test is written so that a NaN fails it.</summary>
    public static ArcFailure Of(Arc arc, in ArcRequest request, ICorridor corridor)
    {
        var (sampleS, slackMps2) = (arc.StepS / SamplesPerStep, Tolerance * request.FullMps2);
        var (fullMps2, cosTilt, last) = (request.FullMps2, Portable.Cos(request.TiltRad ?? Math.PI), arc.At(0));
        var mostShare = Math.Max(request.MostShare.Early, request.MostShare.Late);
        for (var sample = 0; sample <= arc.Steps * SamplesPerStep; sample++)
        {
            var point = arc.At(sample * sampleS);
            var (thrust, velocity, thrustMps2) = (point.ThrustMps2, point.VelocityMps, point.ThrustMps2.Length);
            var keepsLimits = thrustMps2 <= mostShare * fullMps2 + slackMps2
                && thrust.Z >= cosTilt * thrustMps2 - slackMps2
                && !((thrust - last.ThrustMps2).Horizontal.Length / sampleS > request.LevelJerkMps3 + slackMps2 / arc.StepS)
                && !(thrust.Horizontal.Length > request.LevelThrustMps2 + slackMps2)
                && IsWithin(velocity.Horizontal.Length, request.LevelSpeedMps)
                && IsWithin(velocity.Z, request.ClimbSpeedMps)
                && IsWithin(-velocity.Z, request.DescentSpeedMps);
            if (!keepsLimits)
            {
                return ArcFailure.BreaksLimit;
            }

            if (!corridor.IsClear(point.PositionM))
            {
                return ArcFailure.TooNearRock;
            }

            if (request.Geofence is not null && !IsInsideFence(point.PositionM, request))
            {
                return ArcFailure.LeavesFence;
            }

            (fullMps2, last) = (fullMps2 * (1 + request.Growth * thrustMps2 * sampleS / request.ExhaustSpeedMps), point);
        }

        return ArcFailure.None;
    }

    /// <summary>With room to stray, but no more than the arc's ends have.</summary>
    private static bool IsInsideFence(Vec3 pointM, in ArcRequest request)
    {
        var (startM, goalM) = (FenceChecks.RoomM(request.Geofence, request.StartM), FenceChecks.RoomM(request.Geofence, request.GoalM));
        var (roomM, isInside) = (FenceChecks.RoomM(request.Geofence, pointM), true);
        for (var bound = 0; bound < 3; bound++)
        {
            isInside &= roomM[bound] >= Math.Min(request.GeofenceMarginM, Math.Min(startM[bound], goalM[bound])) - RoundingM;
        }

        return isInside;
    }

    private static bool IsWithin(double speedMps, double? limitMps) => speedMps <= (limitMps * (1 + Tolerance) ?? double.MaxValue);
}

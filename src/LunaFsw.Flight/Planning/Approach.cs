using LunaFsw.Missions;

namespace LunaFsw.Flight.Planning;

/// <summary>Where and how fast the final descent of a landing begins.</summary>
internal static class Approach
{
    /// <summary>Of the top of the descent, to which three sigma of the ground's height is added.</summary>
    public const double LeastHeightM = 0.8;

    /// <summary>Soft, and at most a third of what the legs can take.</summary>
    public static double SinkSpeedMps(Mission mission) =>
        Math.Min(Math.Min(0.6, mission.Vehicle.TouchdownLimits.VerticalMps / 3), mission.Limits.DescentSpeedMps ?? double.MaxValue);
}

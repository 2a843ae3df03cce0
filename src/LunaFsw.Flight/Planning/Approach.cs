using LunaFsw.Flight.Vehicles;
using LunaFsw.Missions;

namespace LunaFsw.Flight.Planning;

/// <summary>Where and how fast the final descent of a landing begins.</summary>
internal static class Approach
{
    /// <summary>Of the top of the descent, to which three sigma of the ground's height is added.</summary>
    public const double LeastHeightM = 0.8;

    public static double SinkSpeedMps(Mission mission) => Handling.SinkSpeedOfMps(mission);
}

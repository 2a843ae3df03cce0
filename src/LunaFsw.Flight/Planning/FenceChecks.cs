using LunaFsw.Flight.Vehicles;
using LunaFsw.Maths;
using LunaFsw.Missions;
using static System.FormattableString;

namespace LunaFsw.Flight.Planning;

/// <summary>Holds the route against the bounds that <c>[fence]</c> states. A cylinder is convex, so a leg's ends decide.</summary>
internal static class FenceChecks
{
    private const double LeastMarginM = 3;

    /// <summary>A fence that drops the vehicle is given this much more room.</summary>
    private const double ShuttingFactor = 1.5;

    private static readonly string[] Keys = ["fence.radius_m", "fence.ceiling_m", "fence.floor_m"];

    /// <summary>What the vehicle may overshoot a waypoint by, or stray from an arc.</summary>
    public static double MarginM(Mission mission) => mission.Fence is { } fence
        ? Math.Max(LeastMarginM, Handling.Of(mission).TrackingErrorM) * (fence.ShutsValves ? ShuttingFactor : 1)
        : 0;

    /// <summary>How far a point is inside the radius, the ceiling and the floor; infinite for a bound that is not stated.</summary>
    public static Vec3 RoomM(Geofence? fence, Vec3 pointM) => new(
        fence?.RadiusM - pointM.Horizontal.Length ?? double.PositiveInfinity,
        fence?.CeilingM - pointM.Z ?? double.PositiveInfinity,
        pointM.Z - fence?.FloorM ?? double.PositiveInfinity);

    public static IEnumerable<string> Refusals(Mission mission, RouteLeg[] route) => Nearest(mission, route)
        .Where(near => near.RoomM < 0)
        .Select(near => Invariant($"The way to waypoint {near.Leg.Waypoint + 1} goes {-near.RoomM:0.##} m outside the fence; ")
            + Advice(near.Bound, near.Leg.ToM, MarginM(mission)));

    /// <summary>The ground itself keeps a vehicle above a floor at the height of a landing.</summary>
    public static IEnumerable<string> Warnings(Mission mission, RouteLeg[] route) => Nearest(mission, route)
        .Where(near => near.RoomM >= 0 && near.RoomM < MarginM(mission) && !(near.Bound == 2 && near.Leg.Land))
        .Select(near => Invariant($"The way to waypoint {near.Leg.Waypoint + 1} comes within {near.RoomM:0.##} m of the fence, ")
            + $"and an overshoot may cross it; {Advice(near.Bound, near.Leg.ToM, MarginM(mission))}");

    private static IEnumerable<(int Bound, RouteLeg Leg, double RoomM)> Nearest(Mission mission, RouteLeg[] route) =>
        Enumerable.Range(0, mission.Fence is null ? 0 : Keys.Length)
            .Select(bound => route.Select(leg => (bound, leg, RoomM: RoomM(mission.Fence, leg.ToM)[bound])).MinBy(near => near.RoomM));

    private static string Advice(int bound, Vec3 pointM, double marginM)
    {
        var boundM = bound switch
        {
            0 => Math.Ceiling(pointM.Horizontal.Length + marginM),
            1 => Math.Ceiling(pointM.Z + marginM),
            _ => Math.Floor(pointM.Z - marginM),
        };
        return Invariant($"move it, or set {Keys[bound]} to {boundM}.");
    }
}

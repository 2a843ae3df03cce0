using LunaFsw.Maths;
using LunaFsw.Missions;

namespace LunaFsw.Flight.Planning;

/// <summary>How far a route goes from the pad: out, up and down.</summary>
internal readonly record struct RouteExtent(double OutM, double TopM, double BottomM)
{
    /// <summary>Past where a slow vehicle is far off its course, so that the fence is the last monitor to speak.</summary>
    private const double LeastMarginM = 10;

    /// <summary>Of the route's size: a longer route is flown faster, and its errors are larger.</summary>
    private const double MarginShare = 0.1;

    /// <summary>Of the arcs, and of the straight legs that the vehicle falls back on.</summary>
    public static RouteExtent Of(FlightPlan plan) => plan.Manoeuvres.Concat(plan.StraightLegs)
        .SelectMany(manoeuvre => manoeuvre.PathM)
        .Aggregate(default(RouteExtent), (extent, pointM) => extent.With(pointM));

    public RouteExtent With(Vec3 pointM) =>
        new(Math.Max(OutM, pointM.Horizontal.Length), Math.Max(TopM, pointM.Z), Math.Min(BottomM, pointM.Z));

    /// <summary>The stated bounds, and for the others this extent with a margin.</summary>
    public (double RadiusM, double CeilingM, double FloorM) Fence(Geofence stated)
    {
        var marginM = LeastMarginM + MarginShare * Math.Max(OutM, TopM - BottomM);
        return (stated.RadiusM ?? OutM + marginM, stated.CeilingM ?? TopM + marginM, stated.FloorM ?? BottomM - marginM);
    }
}

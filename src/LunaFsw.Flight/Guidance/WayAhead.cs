using LunaFsw.Maths;

namespace LunaFsw.Flight.Guidance;

/// <summary>Where the vehicle is about to fly. The default is nowhere: it hovers, lands or stands.</summary>
/// <param name="RemainingM">To where it means to stop.</param>
internal readonly record struct WayAhead(Vec3 FromM, Vec3 Direction, double StoppingM, double RemainingM)
{
    /// <summary>The arc being flown, if the way is no straight line.</summary>
    public ArcTracker? Tracker { get; init; }

    /// <param name="speedMps">Along an arc, the distance is taken to be covered at this speed.</param>
    public Vec3 PointM(double distanceM, double speedMps) => Tracker is { } tracker
        ? tracker.Arc.At(Math.Min(tracker.TimeS + distanceM / Math.Max(speedMps, 1), tracker.Arc.TimeS)).PositionM
        : FromM + Direction * distanceM;
}

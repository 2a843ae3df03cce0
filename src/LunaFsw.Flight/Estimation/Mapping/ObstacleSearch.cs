using LunaFsw.Maths;
using LunaFsw.Missions;

namespace LunaFsw.Flight.Estimation.Mapping;

/// <summary>
/// Searches the map along the way ahead for rock that the mission does not show, a stretch in each frame.
/// It goes by the map since a vehicle that leans into its leg is not scanning where it is going.
/// </summary>
internal sealed class ObstacleSearch(Mission mission, RockMap map)
{
    /// <summary>Searched in one frame. No surfel can hide between two such places.</summary>
    private const double StepM = 1.5;

    /// <summary>A wall that the line meets has the middle of a surfel this near it.</summary>
    private const double OffLineM = 0.75 * Surfel.SizeM;

    /// <summary>Rock this near to the mission's is the mission's, only rougher or a little out of place.</summary>
    private const double ExpectedWithinM = 2;

    /// <summary>
    /// A search of 100 m and a cycle of guidance, twice over: while the vehicle gains speed, so does its stopping distance.
    /// </summary>
    private const double LatencyS = 0.2;

    private readonly double _radiusM = OffLineM + mission.Vehicle.Legs.SpanM / Math.Sqrt(2);
    private readonly double _keepM = Math.Max(mission.Limits.ClearanceM, Surfel.SizeM);
    private double _searchedM;

    /// <summary>Every frame.</summary>
    /// <returns>How far ahead it has found such rock, if it has.</returns>
    public double? Search(in WayAhead way, double speedMps)
    {
        var reachM = Math.Min(way.StoppingM + speedMps * LatencyS, way.RemainingM) + _keepM;
        _searchedM = _searchedM < reachM ? Math.Min(_searchedM + StepM, reachM) : StepM;
        if (way.Direction == Vec3.Zero)
        {
            return null;
        }

        var pointM = way.PointM(_searchedM, speedMps);
        return Find(Submaps.Open, pointM, way, reachM) ?? Find(map.Submaps.Latest, pointM, way, reachM);
    }

    /// <returns>How far ahead of the vehicle there is uncharted rock near the point, if there is.</returns>
    private double? Find(int submap, Vec3 pointM, in WayAhead way, double reachM)
    {
        foreach (var rockM in map.RockRound(submap, pointM, stackalloc Vec3[27]))
        {
            var (aheadM, offsetM) = ((rockM - way.FromM).Dot(way.Direction), rockM - pointM);
            var alongM = offsetM.Dot(way.Direction);
            var isInTheWay = Math.Abs(alongM) < StepM && (offsetM - way.Direction * alongM).Length < _radiusM;
            if (isInTheWay && aheadM > 0 && aheadM < reachM && mission.Site.RoomM(rockM) > ExpectedWithinM)
            {
                return aheadM;
            }
        }

        return null;
    }
}

using LunaFsw.Maths;
using LunaFsw.Plant.Ground;

namespace LunaFsw.Campaigns.Runs;

internal static class Clearance
{
    /// <summary>Nearer than this to a landing place, horizontally, the vehicle is meant to come close to rock.</summary>
    private const double LandingZoneM = 10;

    private const double FarthestM = 100_000;
    private const double ResolutionM = 0.001;

    /// <summary>The largest ball that the terrain vouches for all along a path: never more than the true distance to rock.</summary>
    /// <returns>Null if the path never leaves the landing places.</returns>
    public static double? LeastM(ITerrain terrain, IEnumerable<Vec3> pathM, IReadOnlyList<Vec3> landingPlacesM)
    {
        double? leastM = null;
        foreach (var pointM in pathM)
        {
            if (!terrain.IsClear(pointM, leastM ?? FarthestM) && IsAway(pointM, landingPlacesM))
            {
                leastM = LargestClearM(terrain, pointM, leastM ?? FarthestM);
            }
        }

        return leastM;
    }

    private static bool IsAway(Vec3 pointM, IReadOnlyList<Vec3> placesM) =>
        placesM.All(placeM => (pointM - placeM).Horizontal.Length > LandingZoneM);

    private static double LargestClearM(ITerrain terrain, Vec3 pointM, double blockedM)
    {
        var clearM = 0.0;
        while (blockedM - clearM > ResolutionM)
        {
            var middleM = (clearM + blockedM) / 2;
            (clearM, blockedM) = terrain.IsClear(pointM, middleM) ? (middleM, blockedM) : (clearM, middleM);
        }

        return clearM;
    }
}

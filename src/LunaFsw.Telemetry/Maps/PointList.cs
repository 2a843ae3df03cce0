using LunaFsw.Flight;
using LunaFsw.Maths;

namespace LunaFsw.Telemetry.Maps;

/// <summary>A cloud that is no longer the core's: read from a log, say.</summary>
internal sealed class PointList(IReadOnlyList<Vec3> pointsM) : IPointCloud
{
    public int Count => pointsM.Count;

    public Vec3 PointM(int index) => pointsM[index];
}

internal static class PointClouds
{
    public static IEnumerable<Vec3> PointsM(this IPointCloud cloud) => Enumerable.Range(0, cloud.Count).Select(cloud.PointM);
}

using LunaFsw.Maths;
using LunaFsw.Plant.Ground.Maps;

namespace LunaFsw.Simulation.Forecasting;

/// <summary>How a height map lies about a place.</summary>
internal static class MapRoom
{
    /// <summary>The ground is looked at in every pixel, within these counts from a place to the edge of its ball.</summary>
    private const int LeastLooks = 5, MostLooks = 16;

    public static double GroundM(this HeightMap map, Vec3 placeM) => map.HeightM(placeM, out _);

    /// <returns>The distance to the ground or the radius, whichever is less; and the lowest height that has that radius clear.</returns>
    public static (double NearestM, double ClearUpM) RoomAt(this HeightMap map, Vec3 placeM, double radiusM)
    {
        var looks = (int)Math.Clamp(Math.Ceiling(radiusM / Math.Min(map.Pixel.EastM, map.Pixel.SouthM)), LeastLooks, MostLooks);
        var (nearestM2, clearUpM) = (radiusM * radiusM, double.NegativeInfinity);
        for (var i = -looks; i <= looks; i++)
        {
            for (var j = -looks; j <= looks; j++)
            {
                if (i * i + j * j <= looks * looks)
                {
                    var asideM = new Vec3(i, j, 0) * (radiusM / looks);
                    var groundM = map.GroundM(placeM + asideM);
                    nearestM2 = Math.Min(nearestM2, (asideM with { Z = Math.Max(0, placeM.Z - groundM) }).LengthSquared);
                    clearUpM = Math.Max(clearUpM, groundM + radiusM / looks * Math.Sqrt(looks * looks - i * i - j * j));
                }
            }
        }

        return (Math.Sqrt(nearestM2), clearUpM);
    }

    /// <summary>The steepest that legs of this span would stand, at a place or <paramref name="withinM"/> to any side of it.</summary>
    public static double SteepestRad(this HeightMap map, Vec3 placeM, double spanM, double withinM)
    {
        return Enumerable.Range(0, 9).Select(look => placeM + new Vec3(look % 3 - 1, look / 3 - 1, 0).Normalized() * withinM)
            .Max(atM => Math.Atan2(double.Hypot(RiseM(atM, Vec3.UnitX), RiseM(atM, Vec3.UnitY)), spanM));

        double RiseM(Vec3 atM, Vec3 axis) => map.GroundM(atM + axis * (spanM / 2)) - map.GroundM(atM - axis * (spanM / 2));
    }
}

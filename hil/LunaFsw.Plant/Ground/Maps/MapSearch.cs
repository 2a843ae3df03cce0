using LunaFsw.Maths;

namespace LunaFsw.Plant.Ground.Maps;

/// <summary>Rays and balls against a height map. Both skip every square of cells whose highest point they pass over.</summary>
internal static class MapSearch
{
    /// <summary>The first rock between two distances along a ray; infinite if there is none.</summary>
    public static double CastRayM(this HeightMap map, Vec3 originM, Vec3 direction, double fromM, double toM) =>
        new Ray(map, map.ToGrid(originM), map.ToGridStep(direction)).Cast(map.TopLevel, 0, 0, fromM, toM);

    /// <summary>Takes each cell as high as its highest corner.</summary>
    public static bool IsClear(this HeightMap map, Vec3 centreM, double radiusM) =>
        IsClear(map, map.ToGrid(centreM), radiusM * radiusM, map.TopLevel, 0, 0);

    private static bool IsClear(HeightMap map, in Vec3 centre, double radiusM2, int level, int i, int j)
    {
        if (i << level > map.Columns || j << level > map.Rows)
        {
            return true;
        }

        var gapM = new Vec3(
            Outside(centre.X, i << level, (i + 1) << level, map.Columns) * map.Pixel.EastM,
            Outside(centre.Y, j << level, (j + 1) << level, map.Rows) * map.Pixel.SouthM,
            Math.Max(0, centre.Z - map.TopM(level, i, j)));
        return gapM.LengthSquared > radiusM2
            || (level > 0
                && IsClear(map, centre, radiusM2, level - 1, 2 * i, 2 * j)
                && IsClear(map, centre, radiusM2, level - 1, 2 * i + 1, 2 * j)
                && IsClear(map, centre, radiusM2, level - 1, 2 * i, 2 * j + 1)
                && IsClear(map, centre, radiusM2, level - 1, 2 * i + 1, 2 * j + 1));
    }

    /// <summary>The first and the last cell have no outer end.</summary>
    private static double Outside(double place, int low, int high, int lastCell) =>
        place < low && low > 0 ? low - place : place > high && high <= lastCell ? place - high : 0;

    private readonly struct Ray(HeightMap map, Vec3 origin, Vec3 step)
    {
        /// <summary>Between the two distances, the ray is over this square.</summary>
        public double Cast(int level, int i, int j, double fromM, double toM)
        {
            if (origin.Z + step.Z * (step.Z < 0 ? toM : fromM) > map.TopM(level, i, j))
            {
                return double.PositiveInfinity;
            }

            if (level-- == 0)
            {
                return InCell(i, j, fromM, toM);
            }

            var (east, eastTurnM) = Half(origin.X, step.X, (2 * i + 1) << level, map.Columns, fromM);
            var (south, southTurnM) = Half(origin.Y, step.Y, (2 * j + 1) << level, map.Rows, fromM);
            while (true)
            {
                var endM = Math.Min(toM, Math.Min(eastTurnM, southTurnM));
                var hitM = Cast(level, 2 * i + east, 2 * j + south, fromM, endM);
                if (double.IsFinite(hitM) || !(endM < toM))
                {
                    return hitM;
                }

                (east, eastTurnM) = eastTurnM == endM ? (1 - east, double.PositiveInfinity) : (east, eastTurnM);
                (south, southTurnM) = southTurnM == endM ? (1 - south, double.PositiveInfinity) : (south, southTurnM);
                fromM = endM;
            }
        }

        /// <summary>Which half of a square the ray starts in, and where it crosses to the other.</summary>
        private static (int Half, double TurnM) Half(double start, double perM, int middle, int lastCell, double fromM)
        {
            if (middle > lastCell || perM == 0)
            {
                return (middle <= lastCell && start >= middle ? 1 : 0, double.PositiveInfinity);
            }

            var (first, turnM) = (perM > 0 ? 0 : 1, (middle - start) / perM);
            return turnM > fromM ? (first, turnM) : (1 - first, double.PositiveInfinity);
        }

        /// <summary>The ray's height over a bilinear cell is a quadratic in the distance.</summary>
        private double InCell(int i, int j, double fromM, double toM)
        {
            var (cornerM, eastM, southM, twistM) = map.Patch(i, j);
            var (x, y, z) = (origin.X + step.X * fromM - i, origin.Y + step.Y * fromM - j, origin.Z + step.Z * fromM);
            var gapM = z - (cornerM + eastM * x + southM * y + twistM * x * y);
            if (gapM <= 0)
            {
                return fromM;
            }

            var closing = (eastM + twistM * y) * step.X + (southM + twistM * x) * step.Y - step.Z;
            var divisor = closing + Math.Sqrt(closing * closing + 4 * twistM * step.X * step.Y * gapM);
            return divisor > 0 && fromM + 2 * gapM / divisor is var hitM && hitM <= toM ? hitM : double.PositiveInfinity;
        }
    }
}

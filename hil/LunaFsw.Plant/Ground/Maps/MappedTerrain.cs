using LunaFsw.Maths;

namespace LunaFsw.Plant.Ground.Maps;

/// <summary>A height map as rock, with the pad blended into it.</summary>
/// <param name="padUpM">Where the pad's pixel lies in the site frame, whose origin is above it.</param>
internal sealed class MappedTerrain(double padUpM, Pad pad, HeightMap map) : ITerrain
{
    /// <summary>Steeper than 45° is wall. The feet already slip at 39°.</summary>
    private const double WallGradient = 1;

    /// <summary>Above the pad.</summary>
    private const double LowestHillM = 2;

    private const double FarthestM = 1e6;

    // Over the pad a ray is walked, and its last stride is halved to under a micrometre.
    private const double StrideM = 0.1;
    private const int Halvings = 18;

    public double HeightM(Vec3 positionM) => padUpM + RiseM(positionM, out _);

    // The blend is never higher than both the map and the pad's plane.
    public bool IsClear(in Vec3 centreM, double radiusM)
    {
        var onMapM = centreM - Vec3.UnitZ * padUpM;
        var fromPadM = new Vec3(Math.Max(0, onMapM.Horizontal.Length - pad.RadiusM), 0, Math.Max(0, onMapM.Z - pad.ReliefM));
        return fromPadM.Length > radiusM && map.IsClear(onMapM, radiusM);
    }

    public Penetration Probe(in Vec3 positionM)
    {
        var belowM = padUpM + RiseM(positionM, out var gradient) - positionM.Z;
        var normal = (Vec3.UnitZ - gradient).Normalized();
        return new(belowM * normal.Z, normal, gradient.Length > WallGradient ? Surface.Wall : Surface.Ground);
    }

    public double CastRayM(Vec3 originM, Vec3 direction)
    {
        originM -= Vec3.UnitZ * padUpM;
        if (InRock(originM))
        {
            return 0;
        }

        var (enterM, leaveM) = OverPadM(originM, direction);
        if (!(enterM < leaveM))
        {
            return map.CastRayM(originM, direction, 0, FarthestM);
        }

        var hitM = enterM > 0 ? map.CastRayM(originM, direction, 0, enterM) : double.PositiveInfinity;
        hitM = double.IsFinite(hitM) ? hitM : WalkM(originM, direction, enterM, leaveM);
        return double.IsFinite(hitM) ? hitM : map.CastRayM(originM, direction, leaveM, FarthestM);
    }

    public Feature FeatureAt(Vec3 positionM)
    {
        var ground = Probe(positionM);
        var open = Features.Open(positionM, ground.Normal, pad);
        return ground.Surface == Surface.Wall ? Feature.Cliff
            : open == Feature.Slope && RiseM(positionM, out _) > LowestHillM ? Feature.Hill
            : open;
    }

    private double RiseM(Vec3 positionM, out Vec3 gradient)
    {
        var mapM = map.HeightM(positionM, out var mapGradient);
        var share = 1 - pad.Weight(positionM, out var weightGradient);
        var padM = pad.RiseM(positionM, out gradient);
        gradient += mapGradient * share - weightGradient * mapM;
        return padM + mapM * share;
    }

    private bool InRock(Vec3 positionM) => positionM.Z <= RiseM(positionM, out _);

    /// <summary>The stretch of a ray that is over the pad; empty or NaN if there is none.</summary>
    private (double EnterM, double LeaveM) OverPadM(Vec3 originM, Vec3 direction)
    {
        double across = direction.Horizontal.LengthSquared, outwardM = originM.Horizontal.Dot(direction);
        var roomM2 = pad.RadiusM * pad.RadiusM - originM.Horizontal.LengthSquared;
        var halfM = Math.Sqrt(outwardM * outwardM + across * roomM2);
        return across == 0
            ? (0, roomM2 > 0 ? FarthestM : 0)
            : (Math.Max(0, (-outwardM - halfM) / across), Math.Min(FarthestM, (halfM - outwardM) / across));
    }

    private double WalkM(Vec3 originM, Vec3 direction, double fromM, double toM)
    {
        // There is no rock before the ray has met the map or come down to the pad's highest point.
        var overM = originM.Z + direction.Z * fromM - pad.ReliefM;
        var downM = overM <= 0 ? fromM : direction.Z < 0 ? fromM - overM / direction.Z : double.PositiveInfinity;
        var openM = Math.Min(downM, map.CastRayM(originM, direction, fromM, toM));
        var ceilingM = Math.Max(pad.ReliefM, map.TopM(map.TopLevel, 0, 0));
        while (openM < toM && (direction.Z <= 0 || originM.Z + direction.Z * openM <= ceilingM))
        {
            var nextM = Math.Min(toM, openM + StrideM);
            if (InRock(originM + direction * nextM))
            {
                for (var round = 0; round < Halvings; round++)
                {
                    var middleM = (openM + nextM) / 2;
                    (openM, nextM) = InRock(originM + direction * middleM) ? (openM, middleM) : (middleM, nextM);
                }

                return nextM;
            }

            openM = nextM;
        }

        return double.PositiveInfinity;
    }
}

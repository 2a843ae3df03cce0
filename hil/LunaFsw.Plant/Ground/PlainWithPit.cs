using LunaFsw.Maths;
using LunaFsw.Missions.Sites;

namespace LunaFsw.Plant.Ground;

/// <summary>The mission's map as rock: a level plain, the pad on it, and at most one round pit with an upright wall.</summary>
/// <param name="plainUpM">Where the plain lies in the site frame, whose origin is above it.</param>
internal sealed class PlainWithPit(double plainUpM, Pad pad, Pit? pit) : ITerrain
{
    /// <summary>A strike this near the top of the wall is called the rim's.</summary>
    public const double RimDepthM = 1;

    // A ray is followed onto the pad until it is far finer than any sensor resolves; a few rounds do it.
    private const double RayToleranceM = 1e-6;
    private const int MaxRayRounds = 40;

    public double HeightM(Vec3 positionM) =>
        plainUpM + (pit is not null && pit.InsideRimM(positionM) > 0 ? -pit.DepthM : pad.RiseM(positionM, out _));

    public bool IsClear(in Vec3 centreM, double radiusM)
    {
        var lowestM = centreM.Z - radiusM - plainUpM;
        return lowestM > pad.ReliefM
            || (pit is not null && lowestM > -pit.DepthM && pit.InsideRimM(centreM) > radiusM)
            || (pad.IsHillside && lowestM > pad.HighestM(centreM, radiusM));
    }

    public Penetration Probe(in Vec3 positionM)
    {
        var outsideRimM = pit is null ? double.PositiveInfinity : -pit.InsideRimM(positionM);
        if (outsideRimM < 0)
        {
            return new(plainUpM - pit!.DepthM - positionM.Z, Vec3.UnitZ, Surface.Ground);
        }

        var belowM = plainUpM + pad.RiseM(positionM, out var gradient) - positionM.Z;
        if (belowM > outsideRimM)
        {
            var inwards = (pit!.CentreM - positionM).Horizontal.Normalized();
            return new(outsideRimM, inwards, belowM < RimDepthM ? Surface.Rim : Surface.Wall);
        }

        var normal = pad.NormalOf(gradient);
        return new(belowM * normal.Z, normal, Surface.Ground);
    }

    public double CastRayM(Vec3 originM, Vec3 direction)
    {
        if (originM.Z <= HeightM(originM))
        {
            return 0;
        }

        if (pit is not null && AbovePlainM(originM) <= 0)
        {
            // In the pit. A ray that passes the wall above its top has escaped.
            var insideM = AcrossPitM(pit, originM, direction);
            var meetsRock = double.IsFinite(insideM) && AbovePlainM(originM + direction * insideM) <= 0;
            return meetsRock ? insideM : double.PositiveInfinity;
        }

        var plainM = ToPlainM(originM, direction);
        var hitM = originM + direction * plainM;
        return double.IsFinite(plainM) && pit?.InsideRimM(hitM) > 0 ? plainM + AcrossPitM(pit, hitM, direction) : plainM;
    }

    public Feature FeatureAt(Vec3 positionM) => Probe(positionM) switch
    {
        { Surface: Surface.Rim } => Feature.PitRim,
        { Surface: Surface.Wall } => Feature.PitWall,
        _ when pit?.InsideRimM(positionM) > 0 => Feature.PitFloor,
        _ when pit?.InsideRimM(positionM) > -RimDepthM => Feature.PitRim,
        var ground => Features.Open(positionM, ground.Normal, pad),
    };

    private double AbovePlainM(in Vec3 positionM) => positionM.Z - plainUpM - pad.RiseM(positionM, out _);

    /// <summary>As if there were no pit. False position, between the planes that bound the pad's relief.</summary>
    private double ToPlainM(Vec3 originM, Vec3 direction)
    {
        if (direction.Z >= 0)
        {
            return double.PositiveInfinity;
        }

        var nearM = Math.Max(0, (plainUpM + pad.ReliefM - originM.Z) / direction.Z);
        var farM = (plainUpM - pad.ReliefM - originM.Z) / direction.Z;
        double nearGapM = AbovePlainM(originM + direction * nearM), farGapM = AbovePlainM(originM + direction * farM);
        var rangeM = nearM;
        for (var round = 0; round < MaxRayRounds && nearGapM > farGapM; round++)
        {
            rangeM = nearM + (farM - nearM) * nearGapM / (nearGapM - farGapM);
            var gapM = AbovePlainM(originM + direction * rangeM);
            if (Math.Abs(gapM) < RayToleranceM)
            {
                break;
            }

            (nearM, nearGapM, farM, farGapM) = gapM > 0 ? (rangeM, gapM, farM, farGapM) : (nearM, nearGapM, rangeM, gapM);
        }

        return rangeM;
    }

    /// <summary>From inside the shaft to its wall or floor.</summary>
    private double AcrossPitM(Pit shaft, Vec3 originM, Vec3 direction)
    {
        var floorM = direction.Z < 0 ? (plainUpM - shaft.DepthM - originM.Z) / direction.Z : double.PositiveInfinity;
        var offsetM = (originM - shaft.CentreM).Horizontal;
        double across = direction.Horizontal.LengthSquared, outwardM = offsetM.Dot(direction);
        var roomM2 = Math.Max(0, shaft.RadiusM * shaft.RadiusM - offsetM.LengthSquared);
        return across == 0 ? floorM : Math.Min(floorM, (Math.Sqrt(outwardM * outwardM + across * roomM2) - outwardM) / across);
    }
}

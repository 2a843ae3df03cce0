using LunaFsw.Maths;
using LunaFsw.Missions.Sites;
using LunaFsw.Plant.Chance;

namespace LunaFsw.Plant.Ground.Caves;

/// <summary>The level plain, less a <see cref="Hollow"/>, which has a floor and boulders in it.</summary>
internal sealed class RuggedPit : ITerrain
{
    /// <summary>The cosine of 45°: a steeper face is wall, as on a height map.</summary>
    private const double GentlestWall = 0.7071;

    /// <summary>A probe gives a distance to a boulder only if it is about this near.</summary>
    private const double BoulderNoticeM = 2;

    private const double NudgeM = 1e-5;

    private readonly PlainWithPit _plain;
    private readonly Roughness _roughness;
    private readonly Hollow _hollow;
    private readonly BoulderField _boulders;
    private readonly double _plainUpM;
    private readonly double _floorUpM;
    private readonly double _floorReliefM;

    /// <param name="plainUpM">Where the plain lies in the site frame, whose origin is above it.</param>
    public RuggedPit(double plainUpM, Pad pad, Pit pit, Tube? tube, RockShape shape, ulong seed)
    {
        (_plain, _plainUpM, _floorUpM) = (new(plainUpM, pad, null), plainUpM, plainUpM - pit.DepthM);
        _roughness = new(shape.RoughnessM, new RandomStream(seed, "roughness"));
        _floorReliefM = Hollow.GroundRoughness * _roughness.ReliefM;
        _hollow = new(pit, tube, shape, _roughness, plainUpM);
        var talus = new Talus(_hollow, tube, shape, new RandomStream(seed, "boulders"));
        _boulders = new(talus.Strew(_floorUpM, placeM => plainUpM + 1 - ToBareRockM(placeM with { Z = plainUpM + 1 }, -Vec3.UnitZ)));
    }

    public IReadOnlyList<Boulder> Boulders => _boulders.All;

    /// <summary>From inside the rock it is the floor or boulder just above, or else the ground that the sky sees.</summary>
    public double HeightM(Vec3 positionM)
    {
        var liftM = 2 * (_floorReliefM + _boulders.LargestRadiusM) + 0.1;
        ReadOnlySpan<double> startsUpM = [positionM.Z, Math.Max(positionM.Z, _floorUpM) + liftM, _plain.HeightM(positionM) + liftM];
        foreach (var upM in startsUpM)
        {
            if (CastRayM(positionM with { Z = upM }, -Vec3.UnitZ) is > 0 and var dropM)
            {
                return upM - dropM;
            }
        }

        return _plain.HeightM(positionM);
    }

    public bool IsClear(in Vec3 centreM, double radiusM) =>
        centreM.Z - radiusM > _floorUpM + _floorReliefM
        && (_plain.IsClear(centreM, radiusM) || _hollow.RoomM(centreM, _roughness.SteepestSlope) > radiusM)
        && _boulders.OpenM(centreM, radiusM) > radiusM;

    public Penetration Probe(in Vec3 positionM)
    {
        var plain = _plain.Probe(positionM);
        var openM = OpenM(positionM);
        if (openM == -plain.DepthM)
        {
            return plain;
        }

        var placeM = positionM;
        var slope = new Vec3(SlopeAlong(Vec3.UnitX), SlopeAlong(Vec3.UnitY), SlopeAlong(Vec3.UnitZ));
        var normal = slope.LengthSquared > 0 ? slope.Normalized() : Vec3.UnitZ;
        var wall = Math.Abs(plain.DepthM) < PlainWithPit.RimDepthM ? Surface.Rim : Surface.Wall;

        // The slope vanishes midway between two faces.
        return new(-openM / Math.Max(0.5, slope.Length), normal, normal.Z < GentlestWall ? wall : Surface.Ground);

        double SlopeAlong(Vec3 axis) => (OpenM(placeM + axis * NudgeM) - openM) / NudgeM;
    }

    public double CastRayM(Vec3 originM, Vec3 direction) => _boulders.CastRayM(originM, direction, ToBareRockM(originM, direction));

    /// <summary>The face that is nearest, of those that <see cref="OpenM"/> joins.</summary>
    public Feature FeatureAt(Vec3 positionM)
    {
        var (openM, probe, hollow) = (OpenM(positionM), Probe(positionM), _hollow.PartAt(positionM));
        return openM == _boulders.OpenM(positionM, BoulderNoticeM) ? Feature.Boulder
            : openM == AboveFloorM(positionM) ? (hollow == Feature.TubeWall ? Feature.TubeFloor : Feature.PitFloor)
            : openM == -_plain.Probe(positionM).DepthM ? _plain.FeatureAt(positionM)
            : hollow switch
            {
                Feature.TubeWall when probe.Normal.Z < -GentlestWall => Feature.TubeRoof,
                Feature.PitWall when positionM.Z > _plainUpM - PlainWithPit.RimDepthM => Feature.PitRim,
                _ => hollow,
            };
    }

    private double OpenM(Vec3 positionM) => Math.Min(
        Math.Max(-_plain.Probe(positionM).DepthM, _hollow.OpenM(positionM)),
        Math.Min(AboveFloorM(positionM), _boulders.OpenM(positionM, BoulderNoticeM)));

    private double AboveFloorM(in Vec3 positionM) => positionM.Z - _floorUpM + Hollow.GroundRoughness * _roughness.AtM(positionM);

    private double ToBareRockM(Vec3 originM, Vec3 direction)
    {
        var plainM = _plain.CastRayM(originM, direction);
        if (double.IsInfinity(plainM))
        {
            return plainM;
        }

        // From here on the ray is under the plain, until it leaves for the sky or has sunk through all the floor's relief.
        var endUpM = direction.Z > 0 ? _plainUpM : _floorUpM - _floorReliefM - NudgeM;
        var endM = direction.Z == 0 ? double.PositiveInfinity : (endUpM - originM.Z) / direction.Z;
        var roughSlope = _roughness.SteepestSlopeAlong(direction);
        var wallM = RayWalk.ToFaceM(new Walls(_hollow, originM, direction, roughSlope), plainM, endM);

        var overFloorM = originM.Z - _floorUpM - _floorReliefM;
        var nearFloorM = overFloorM <= 0 ? 0 : direction.Z < 0 ? overFloorM / -direction.Z : double.PositiveInfinity;
        var floor = new Floor(this, originM, direction, Math.Abs(direction.Z) + Hollow.GroundRoughness * roughSlope);
        return nearFloorM < wallM ? Math.Min(wallM, RayWalk.ToFaceM(floor, nearFloorM, Math.Min(wallM, endM))) : wallM;
    }

    private readonly struct Walls(Hollow hollow, Vec3 originM, Vec3 direction, double roughSlope) : IFaceAlongRay
    {
        public double RoomM(double rangeM) => hollow.RoomM(originM + direction * rangeM, roughSlope);
    }

    private readonly struct Floor(RuggedPit pit, Vec3 originM, Vec3 direction, double steepestSlope) : IFaceAlongRay
    {
        public double RoomM(double rangeM) => pit.AboveFloorM(originM + direction * rangeM) / Math.Max(steepestSlope, NudgeM);
    }
}

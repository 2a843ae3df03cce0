using LunaFsw.Maths;

namespace LunaFsw.Plant.Ground;

/// <summary>The rock, in the site frame: all that the legs and the sensors know of it.</summary>
internal interface ITerrain
{
    /// <summary>The <c>up</c> of the surface under a point.</summary>
    double HeightM(Vec3 positionM);

    /// <summary>A quick test that no rock lies within a ball. It may say no when it is unsure.</summary>
    bool IsClear(in Vec3 centreM, double radiusM);

    /// <summary>How a point lies to the surface nearest to it.</summary>
    Penetration Probe(in Vec3 positionM);

    /// <summary>The distance to the first rock along a unit vector: infinite if there is none, zero from inside it.</summary>
    double CastRayM(Vec3 originM, Vec3 direction);

    /// <summary>What the rock is called, at a point on it or just in it.</summary>
    Feature FeatureAt(Vec3 positionM);
}

internal enum Surface
{
    /// <summary>Something to stand on.</summary>
    Ground,
    Wall,

    /// <summary>The top of a wall.</summary>
    Rim,
}

/// <param name="DepthM">Along the normal; not above zero for a point in the open.</param>
/// <param name="Normal">Out of the rock.</param>
internal readonly record struct Penetration(double DepthM, Vec3 Normal, Surface Surface);

internal static class Terrains
{
    /// <summary>Far enough past the end of a ray to be in the rock.</summary>
    public const double SkinM = 0.002;

    /// <summary>Out of the rock, where a ray along <paramref name="direction"/> has met it.</summary>
    public static Vec3 NormalAt(this ITerrain terrain, Vec3 rockM, Vec3 direction) => terrain.Probe(rockM + direction * SkinM).Normal;
}

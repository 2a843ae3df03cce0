using LunaFsw.Maths;

namespace LunaFsw.Plant.Ground.Caves;

/// <summary>An ellipsoid.</summary>
/// <param name="RadiiM">The longest first and the shortest last.</param>
internal readonly record struct Boulder(Vec3 CentreM, Vec3 RadiiM, Quat ToSite)
{
    /// <summary>The distance to its face, or less; negative inside.</summary>
    public double OpenM(in Vec3 positionM) => (ToUnitBall(positionM - CentreM).Length - 1) * RadiiM.Z;

    /// <summary>From outside it.</summary>
    public double CastRayM(Vec3 originM, Vec3 direction)
    {
        Vec3 origin = ToUnitBall(originM - CentreM), perM = ToUnitBall(direction);
        var inward = -origin.Dot(perM);
        var discriminant = inward * inward - perM.LengthSquared * (origin.LengthSquared - 1);
        return inward > 0 && discriminant >= 0 ? (inward - Math.Sqrt(discriminant)) / perM.LengthSquared : double.PositiveInfinity;
    }

    private Vec3 ToUnitBall(Vec3 offsetM) => ToSite.RotateBack(offsetM).Over(RadiiM);
}

using System.Runtime.CompilerServices;
using LunaFsw.Maths;

namespace LunaFsw.Plant.Dynamics;

/// <summary>A three-by-three matrix, as its rows.</summary>
internal readonly record struct Mat3(Vec3 X, Vec3 Y, Vec3 Z)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vec3 operator *(in Mat3 m, Vec3 v) => new(m.X.Dot(v), m.Y.Dot(v), m.Z.Dot(v));

    /// <summary>Of a symmetric matrix.</summary>
    public Mat3 Inverse()
    {
        var determinant = X.Dot(Y.Cross(Z));
        return new(Y.Cross(Z) / determinant, Z.Cross(X) / determinant, X.Cross(Y) / determinant);
    }
}

using System.Runtime.CompilerServices;
using LunaFsw.Maths;

namespace LunaFsw.Plant.Dynamics;

/// <summary>A three-by-three matrix, as its rows.</summary>
internal readonly record struct Mat3(Vec3 X, Vec3 Y, Vec3 Z)
{
    public Mat3 Transposed => new(new(X.X, Y.X, Z.X), new(X.Y, Y.Y, Z.Y), new(X.Z, Y.Z, Z.Z));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vec3 operator *(in Mat3 m, Vec3 v) => new(m.X.Dot(v), m.Y.Dot(v), m.Z.Dot(v));
}

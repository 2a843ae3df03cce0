using System.Runtime.CompilerServices;
using LunaFsw.Maths;

namespace LunaFsw.Plant.Dynamics;

/// <summary>A force, and its torque about the centre of mass, in body axes.</summary>
internal readonly record struct Load(Vec3 ForceN, Vec3 TorqueNm)
{
    // Fields, to be passed on without a copy.
    public readonly Vec3 ForceN = ForceN;
    public readonly Vec3 TorqueNm = TorqueNm;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Load operator +(in Load a, in Load b) => new(a.ForceN + b.ForceN, a.TorqueNm + b.TorqueNm);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Load operator *(in Load a, double k) => new(a.ForceN * k, a.TorqueNm * k);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Load At(Vec3 armM, Vec3 forceN) => new(forceN, armM.Cross(forceN));
}

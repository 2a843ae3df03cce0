using System.Runtime.CompilerServices;
using LunaFsw.Maths;

namespace LunaFsw.Flight.Estimation.Inertial;

/// <summary>A rate and a specific force in body axes; or a difference, a sum or an integral of such.</summary>
internal readonly record struct InertialReading(Vec3 Rate, Vec3 Force)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static InertialReading operator +(in InertialReading a, in InertialReading b) => new(a.Rate + b.Rate, a.Force + b.Force);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static InertialReading operator -(in InertialReading a, in InertialReading b) => new(a.Rate - b.Rate, a.Force - b.Force);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static InertialReading operator *(in InertialReading a, double k) => new(a.Rate * k, a.Force * k);
}

using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using LunaFsw.Maths;

namespace LunaFsw.Plant.Emulators;

/// <summary>A <see cref="SensedMotion"/> as two SIMD vectors, since a chip does the same to every axis in every step.</summary>
/// <param name="Force">x, y and z, and then the temperature less <see cref="RoomC"/>.</param>
/// <param name="Rate">x, y, z and zero.</param>
internal readonly record struct ImuLanes(Vector256<double> Force, Vector256<double> Rate)
{
    public const double RoomC = 25;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ImuLanes operator +(in ImuLanes one, in ImuLanes other) => new(one.Force + other.Force, one.Rate + other.Rate);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ImuLanes operator -(in ImuLanes one, in ImuLanes other) => new(one.Force - other.Force, one.Rate - other.Rate);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ImuLanes operator *(in ImuLanes lanes, double factor)
    {
        var factors = Vector256.Create(factor);
        return new(lanes.Force * factors, lanes.Rate * factors);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ImuLanes Of(in SensedMotion sensed) =>
        new(sensed.SpecificForceMps2.Lanes.WithW(sensed.TemperatureC - RoomC), sensed.RateRadps.Lanes.WithW(0));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public SensedMotion ToMotion() => new(new(Force), new(Rate)) { TemperatureC = RoomC + Force[3] };
}

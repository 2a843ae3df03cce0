using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace LunaFsw.Maths;

/// <summary>
/// Rearranges the four lanes x, y, z and w that vectors and quaternions are kept in. Their arithmetic is lane by lane and never fused,
/// so it gives the bits of the scalar formulas on any processor.
/// </summary>
internal static class Lanes
{
    [MethodImpl(AggressiveInlining)]
    public static Vector256<double> Xxxx(this Vector256<double> v) => Vector256.Create(v.ToScalar());

    [MethodImpl(AggressiveInlining)]
    public static Vector256<double> Yyyy(this Vector256<double> v) =>
        Vector256.IsHardwareAccelerated ? Vector256.Shuffle(v, Vector256.Create(1L, 1, 1, 1)) : Vector256.Create(v[1]);

    [MethodImpl(AggressiveInlining)]
    public static Vector256<double> Zzzz(this Vector256<double> v) =>
        Vector256.IsHardwareAccelerated ? Vector256.Shuffle(v, Vector256.Create(2L, 2, 2, 2)) : Vector256.Create(v[2]);

    [MethodImpl(AggressiveInlining)]
    public static Vector256<double> Wwww(this Vector256<double> v) =>
        Vector256.IsHardwareAccelerated ? Vector256.Shuffle(v, Vector256.Create(3L, 3, 3, 3)) : Vector256.Create(v[3]);

    [MethodImpl(AggressiveInlining)]
    public static Vector256<double> Yzxw(this Vector256<double> v) =>
        Vector256.IsHardwareAccelerated ? Vector256.Shuffle(v, Vector256.Create(1L, 2, 0, 3)) : Vector256.Create(v[1], v[2], v[0], v[3]);

    [MethodImpl(AggressiveInlining)]
    public static Vector256<double> Zxyw(this Vector256<double> v) =>
        Vector256.IsHardwareAccelerated ? Vector256.Shuffle(v, Vector256.Create(2L, 0, 1, 3)) : Vector256.Create(v[2], v[0], v[1], v[3]);

    [MethodImpl(AggressiveInlining)]
    public static Vector256<double> Wzyx(this Vector256<double> v) =>
        Vector256.IsHardwareAccelerated ? Vector256.Shuffle(v, Vector256.Create(3L, 2, 1, 0)) : Vector256.Create(v[3], v[2], v[1], v[0]);

    [MethodImpl(AggressiveInlining)]
    public static Vector256<double> Zwxy(this Vector256<double> v) =>
        Vector256.IsHardwareAccelerated ? Vector256.Shuffle(v, Vector256.Create(2L, 3, 0, 1)) : Vector256.Create(v[2], v[3], v[0], v[1]);

    [MethodImpl(AggressiveInlining)]
    public static Vector256<double> Yxwz(this Vector256<double> v) =>
        Vector256.IsHardwareAccelerated ? Vector256.Shuffle(v, Vector256.Create(1L, 0, 3, 2)) : Vector256.Create(v[1], v[0], v[3], v[2]);

    /// <summary>Any other order. The lanes must be constants.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Vector256<double> Pick(this Vector256<double> v, int a, int b, int c, int d) =>
        Vector256.IsHardwareAccelerated
            ? Vector256.Shuffle(v, Vector256.Create(a, b, c, (long)d))
            : Vector256.Create(v[a], v[b], v[c], v[d]);

    /// <summary>A blend, which is quicker than <c>WithElement</c>.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Vector256<double> WithW(this Vector256<double> v, double w) =>
        Vector256.ConditionalSelect(Vector256.Create(0L, 0, 0, -1).AsDouble(), Vector256.Create(w), v);
}

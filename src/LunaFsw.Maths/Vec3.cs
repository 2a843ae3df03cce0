using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace LunaFsw.Maths;

/// <summary>A vector in the site frame (east, north, up) or in body axes (forward, left, along the main thrust).</summary>
/// <param name="X">East, or forward.</param>
/// <param name="Y">North, or left.</param>
/// <param name="Z">Up, or along the main thrust.</param>
public readonly record struct Vec3(double X, double Y, double Z)
{
    /// <summary>The vector of no length.</summary>
    public static Vec3 Zero => default;

    /// <summary>East, or forward.</summary>
    public static Vec3 UnitX => new(1, 0, 0);

    /// <summary>North, or left.</summary>
    public static Vec3 UnitY => new(0, 1, 0);

    /// <summary>Up, or along the main thrust.</summary>
    public static Vec3 UnitZ { [MethodImpl(AggressiveInlining)] get => new(0, 0, 1); }

    /// <summary>The dot product with itself.</summary>
    public double LengthSquared { [MethodImpl(AggressiveInlining)] get => Dot(this); }

    /// <summary>The Euclidean norm.</summary>
    public double Length { [MethodImpl(AggressiveInlining)] get => Math.Sqrt(LengthSquared); }

    /// <summary>The part across z: level in the site frame.</summary>
    public Vec3 Horizontal { [MethodImpl(AggressiveInlining)] get => new(X, Y, 0); }

    internal static Vec3 NaN => new(double.NaN, double.NaN, double.NaN);

    internal bool IsFinite => double.IsFinite(X + Y + Z);

    internal double this[int axis] => axis switch { 0 => X, 1 => Y, _ => Z };

    /// <summary>The sum.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Vec3 operator +(Vec3 a, Vec3 b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    /// <summary>The difference.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Vec3 operator -(Vec3 a, Vec3 b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    /// <summary>The opposite.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Vec3 operator -(Vec3 a) => new(-a.X, -a.Y, -a.Z);

    /// <summary>The vector scaled.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Vec3 operator *(Vec3 a, double k) => new(a.X * k, a.Y * k, a.Z * k);

    /// <summary>The vector scaled.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Vec3 operator *(double k, Vec3 a) => a * k;

    /// <summary>The vector scaled by the reciprocal.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Vec3 operator /(Vec3 a, double k) => a * (1 / k);

    internal static Vec3 Axis(int axis) => axis switch { 0 => UnitX, 1 => UnitY, _ => UnitZ };

    /// <summary>The scalar product.</summary>
    [MethodImpl(AggressiveInlining)]
    public double Dot(Vec3 b) => X * b.X + Y * b.Y + Z * b.Z;

    /// <summary>The right-handed vector product.</summary>
    [MethodImpl(AggressiveInlining)]
    public Vec3 Cross(Vec3 b) => new(Y * b.Z - Z * b.Y, Z * b.X - X * b.Z, X * b.Y - Y * b.X);

    /// <summary>Axis by axis, as a diagonal matrix would multiply.</summary>
    [MethodImpl(AggressiveInlining)]
    public Vec3 Times(Vec3 b) => new(X * b.X, Y * b.Y, Z * b.Z);

    /// <summary>Axis by axis, as the inverse of a diagonal matrix would multiply.</summary>
    [MethodImpl(AggressiveInlining)]
    public Vec3 Over(Vec3 b) => new(X / b.X, Y / b.Y, Z / b.Z);

    /// <summary>The unit vector, or zero for the zero vector.</summary>
    public Vec3 Normalized() => Length is > 0 and var length ? this / length : Zero;

    /// <summary>The same direction, no longer than <paramref name="maxLength"/>.</summary>
    public Vec3 Limited(double maxLength) => LengthSquared > maxLength * maxLength ? this * (maxLength / Length) : this;

    /// <summary>Each part to six figures, whatever the locale.</summary>
    public override string ToString() => FormattableString.Invariant($"({X:G6}, {Y:G6}, {Z:G6})");
}

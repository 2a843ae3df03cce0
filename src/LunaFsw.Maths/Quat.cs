using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace LunaFsw.Maths;

/// <summary>A rotation. Hamilton convention, scalar first; an attitude turns body axes into the site frame.</summary>
/// <param name="W">The cosine of half the angle.</param>
/// <param name="X">The axis's x, times the sine of half the angle.</param>
/// <param name="Y">Likewise for y.</param>
/// <param name="Z">Likewise for z.</param>
public readonly record struct Quat(double W, double X, double Y, double Z)
{
    /// <summary>Below this squared angle, two terms of the series are exact to rounding.</summary>
    private const double SmallAngleSquared = 1e-4;

    /// <summary>No turn.</summary>
    public static Quat Identity => new(1, 0, 0, 0);

    internal Vec3 Vector { [MethodImpl(AggressiveInlining)] get => new(X, Y, Z); }

    /// <summary>The opposite turn.</summary>
    public Quat Inverse { [MethodImpl(AggressiveInlining)] get => new(W, -X, -Y, -Z); }

    /// <summary>Where the rotation takes z: for an attitude, the thrust axis in the site frame.</summary>
    public Vec3 AxisZ
    {
        [MethodImpl(AggressiveInlining)]
        get => new(2 * (X * Z + W * Y), 2 * (Y * Z - W * X), 1 - 2 * (X * X + Y * Y));
    }

    /// <summary>The angle between the thrust axis and the vertical.</summary>
    public double TiltRad => Portable.Atan2(AxisZ.Horizontal.Length, AxisZ.Z);

    /// <summary>The turn <paramref name="b"/>, and then <paramref name="a"/>.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Quat operator *(Quat a, Quat b) => new(
        a.W * b.W - a.X * b.X - a.Y * b.Y - a.Z * b.Z,
        a.W * b.X + a.X * b.W + a.Y * b.Z - a.Z * b.Y,
        a.W * b.Y - a.X * b.Z + a.Y * b.W + a.Z * b.X,
        a.W * b.Z + a.X * b.Y - a.Y * b.X + a.Z * b.W);

    /// <summary>The turn about the vector's direction by its length in radians.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Quat FromRotationVector(Vec3 rotationRad)
    {
        var squared = rotationRad.LengthSquared;
        if (squared > SmallAngleSquared)
        {
            return FromLargeRotation(rotationRad);
        }

        var axis = rotationRad * (0.5 - squared * (1.0 / 48 - squared * (1.0 / 3840)));
        return new(1 - squared * (1.0 / 8 - squared * (1.0 / 384)), axis.X, axis.Y, axis.Z);
    }

    /// <summary>The shortest turn from one unit vector to another that is not its opposite.</summary>
    internal static Quat Between(Vec3 from, Vec3 to)
    {
        var axis = from.Cross(to);
        return new Quat(1 + from.Dot(to), axis.X, axis.Y, axis.Z).Normalized();
    }

    /// <summary>Upright, with body x along a compass heading (clockwise from north).</summary>
    internal static Quat FromHeading(double headingRad) => FromRotationVector(Vec3.UnitZ * (Math.PI / 2 - headingRad));

    /// <summary>For an attitude: from body axes into the site frame.</summary>
    [MethodImpl(AggressiveInlining)]
    public Vec3 Rotate(Vec3 v)
    {
        var twice = Vector.Cross(v) * 2;
        return v + twice * W + Vector.Cross(twice);
    }

    /// <summary>For an attitude: from the site frame into body axes.</summary>
    [MethodImpl(AggressiveInlining)]
    public Vec3 RotateBack(Vec3 v) => Inverse.Rotate(v);

    /// <summary>The same turn, with rounding taken out of its length.</summary>
    [MethodImpl(AggressiveInlining)]
    public Quat Normalized()
    {
        var scale = 1 / Math.Sqrt(W * W + X * X + Y * Y + Z * Z);
        return new(W * scale, X * scale, Y * scale, Z * scale);
    }

    /// <summary>Axis times angle, the short way round.</summary>
    public Vec3 ToRotationVector()
    {
        var sine = Vector.Length;
        return sine == 0 ? Vec3.Zero : Vector * (2 * Portable.Atan2(sine, Math.Abs(W)) / (W < 0 ? -sine : sine));
    }

    /// <summary>Each part to six figures, whatever the locale.</summary>
    public override string ToString() => FormattableString.Invariant($"({W:G6}; {X:G6}, {Y:G6}, {Z:G6})");

    private static Quat FromLargeRotation(Vec3 rotationRad)
    {
        var angle = rotationRad.Length;
        var axis = rotationRad * (Portable.Sin(angle / 2) / angle);
        return new(Portable.Cos(angle / 2), axis.X, axis.Y, axis.Z);
    }
}

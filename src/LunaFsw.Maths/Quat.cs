using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace LunaFsw.Maths;

/// <summary>A rotation. Hamilton convention, scalar first; an attitude turns body axes into the site frame.</summary>
public readonly record struct Quat
{
    /// <summary>Below this squared angle, two terms of the series are exact to rounding.</summary>
    private const double SmallAngleSquared = 1e-4;

    /// <summary>From its four parts.</summary>
    [MethodImpl(AggressiveInlining)]
    public Quat(double W, double X, double Y, double Z) => Lanes = Vector256.Create(X, Y, Z, W);

    [MethodImpl(AggressiveInlining)]
    internal Quat(Vector256<double> lanes) => Lanes = lanes;

    /// <summary>The cosine of half the angle.</summary>
    public double W { [MethodImpl(AggressiveInlining)] get => Lanes[3]; init => Lanes = Lanes.WithElement(3, value); }

    /// <summary>The axis's x, times the sine of half the angle.</summary>
    public double X { [MethodImpl(AggressiveInlining)] get => Lanes.ToScalar(); init => Lanes = Lanes.WithElement(0, value); }

    /// <summary>Likewise for y.</summary>
    public double Y { [MethodImpl(AggressiveInlining)] get => Lanes[1]; init => Lanes = Lanes.WithElement(1, value); }

    /// <summary>Likewise for z.</summary>
    public double Z { [MethodImpl(AggressiveInlining)] get => Lanes[2]; init => Lanes = Lanes.WithElement(2, value); }

    /// <summary>No turn.</summary>
    public static Quat Identity => new(1, 0, 0, 0);

    internal bool IsFinite => double.IsFinite(Vector256.Sum(Lanes));

    internal Vec3 Vector { [MethodImpl(AggressiveInlining)] get => new(Lanes); }

    /// <summary>x, y, z and w.</summary>
    internal Vector256<double> Lanes { get; private init; }

    /// <summary>The opposite turn.</summary>
    public Quat Inverse { [MethodImpl(AggressiveInlining)] get => new(Lanes ^ Vector256.Create(-0.0, -0.0, -0.0, 0)); }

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
        a.Lanes.Wwww() * b.Lanes
        + a.Lanes.Xxxx() * (b.Lanes.Wzyx() ^ Vector256.Create(0, -0.0, 0, -0.0))
        + a.Lanes.Yyyy() * (b.Lanes.Zwxy() ^ Vector256.Create(0, 0, -0.0, -0.0))
        + a.Lanes.Zzzz() * (b.Lanes.Yxwz() ^ Vector256.Create(-0.0, 0, 0, -0.0)));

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
        return new(axis.Lanes.WithW(1 - squared * (1.0 / 8 - squared * (1.0 / 384))));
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
        // v + w·t + q × t, where t = 2q × v. t is left in the order z, x, y, which saves both products a shuffle.
        var half = Lanes * v.Lanes.Yzxw() - Lanes.Yzxw() * v.Lanes;
        var t = half + half;
        return new(v.Lanes + t.Yzxw() * Lanes.Wwww() + (Lanes.Yzxw() * t - Lanes.Zxyw() * t.Zxyw()));
    }

    /// <summary>For an attitude: from the site frame into body axes.</summary>
    [MethodImpl(AggressiveInlining)]
    public Vec3 RotateBack(Vec3 v) => Inverse.Rotate(v);

    /// <summary>The same turn, with rounding taken out of its length.</summary>
    [MethodImpl(AggressiveInlining)]
    public Quat Normalized()
    {
        var squares = Lanes * Lanes;
        return new(Lanes * (1 / Math.Sqrt(squares[3] + squares[0] + squares[1] + squares[2])));
    }

    /// <summary>Axis times angle, the short way round.</summary>
    public Vec3 ToRotationVector()
    {
        var sine = Vector.Length;
        return sine == 0 ? Vec3.Zero : Vector * (2 * Portable.Atan2(sine, Math.Abs(W)) / (W < 0 ? -sine : sine));
    }

    /// <summary>Into its four parts.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Deconstruct(out double W, out double X, out double Y, out double Z) => (W, X, Y, Z) = (this.W, this.X, this.Y, this.Z);

    /// <summary>Each part to six figures, whatever the locale.</summary>
    public override string ToString() => FormattableString.Invariant($"({W:G6}; {X:G6}, {Y:G6}, {Z:G6})");

    private static Quat FromLargeRotation(Vec3 rotationRad)
    {
        var angle = rotationRad.Length;
        var axis = rotationRad * (Portable.Sin(angle / 2) / angle);
        return new(Portable.Cos(angle / 2), axis.X, axis.Y, axis.Z);
    }
}

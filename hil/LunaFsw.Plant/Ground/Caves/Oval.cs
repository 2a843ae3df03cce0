using System.Runtime.CompilerServices;
using LunaFsw.Maths;

namespace LunaFsw.Plant.Ground.Caves;

/// <summary>Two half circles joined by straight sides, seen from above. Unlike an ellipse, its distance is exact and quick.</summary>
/// <param name="Axis">Level, along the long diameter.</param>
internal readonly record struct Oval(Vec3 CentreM, Vec3 Axis, double ShortRadiusM, double LongRadiusM)
{
    public double HalfSideM => LongRadiusM - ShortRadiusM;

    /// <summary>Negative outside.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double InsideM(in Vec3 positionM)
    {
        double eastM = positionM.X - CentreM.X, northM = positionM.Y - CentreM.Y;
        var beyondSideM = double.MaxNative(0, Math.Abs(eastM * Axis.X + northM * Axis.Y) - HalfSideM);
        var acrossM = northM * Axis.X - eastM * Axis.Y;
        return ShortRadiusM - Math.Sqrt(beyondSideM * beyondSideM + acrossM * acrossM);
    }

    /// <summary>The point of the outline that faces along a level unit vector.</summary>
    public Vec3 EdgeM(Vec3 outward) => CentreM + outward * ShortRadiusM + Axis * (HalfSideM * Math.Sign(outward.Dot(Axis)));
}

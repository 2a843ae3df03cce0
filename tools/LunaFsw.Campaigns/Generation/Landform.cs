using LunaFsw.Maths;

namespace LunaFsw.Campaigns.Generation;

/// <summary>A hill, or a hollow if its height is negative. One that is drawn out along a line is a ridge.</summary>
/// <param name="FlankM">From the edge of its top to its foot.</param>
internal sealed record Landform(Vec3 CentreM, double HeightM, double FlankM)
{
    /// <summary>The steepest slope of (1 − r²)², at r = 1/√3.</summary>
    private const double SteepestSlope = 1.5396;

    /// <summary>From the centre to one end of a ridge.</summary>
    public Vec3 HalfLineM { get; init; }

    /// <summary>The radius of a level top, or of a pit's floor.</summary>
    public double TopM { get; init; }

    public static Landform Sloping(Vec3 centreM, double heightM, double slopeDeg) =>
        new(centreM, heightM, SteepestSlope * Math.Abs(heightM) / Portable.Tan(slopeDeg * Units.RadPerDeg));

    /// <summary>Seen from above, from the edge of its top.</summary>
    public double DistanceM(Vec3 pointM)
    {
        var offM = (pointM - CentreM).Horizontal;
        offM -= HalfLineM == Vec3.Zero ? Vec3.Zero : HalfLineM * Math.Clamp(offM.Dot(HalfLineM) / HalfLineM.LengthSquared, -1, 1);
        return offM.Length - TopM;
    }

    public double UpM(Vec3 pointM)
    {
        var outward = Math.Clamp(DistanceM(pointM) / FlankM, 0, 1);
        return HeightM * (1 - outward * outward) * (1 - outward * outward);
    }
}

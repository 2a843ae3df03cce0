using LunaFsw.Maths;

namespace LunaFsw.Missions.Sites;

/// <summary>The map: level ground at the pad's height, and at most one pit.</summary>
/// <param name="HeadingDeg">Of body x on the pad, clockwise from north.</param>
internal sealed record Site(double GravityMps2, Pit? Pit = null, double HeadingDeg = 90)
{
    /// <summary>
    /// The height of the ground under a point, counted from the pad's surface.
    /// It is also the <c>up</c> of a vehicle that stands there.
    /// </summary>
    public double GroundHeightM(Vec3 positionM) => Pit is { } pit && pit.InsideRimM(positionM) > 0 ? -pit.DepthM : 0;
}

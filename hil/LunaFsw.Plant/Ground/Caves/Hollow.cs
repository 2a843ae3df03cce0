using System.Runtime.CompilerServices;
using LunaFsw.Maths;
using LunaFsw.Missions.Sites;

namespace LunaFsw.Plant.Ground.Caves;

/// <summary>
/// The space that funnel, shaft and tube take out of the rock, without top or floor. It is a function of place that is positive
/// in the open and has a known steepest slope, so its value tells how far a ray can safely stride.
/// </summary>
internal sealed class Hollow
{
    /// <summary>Ground that regolith covers has this share of the walls' roughness.</summary>
    public const double GroundRoughness = 0.25;

    /// <summary>The funnel's roughness grows from nothing over this much of its edge, so the plain stays level.</summary>
    private const double FadeM = 5;

    /// <summary>Edges are rounded over this much, so that none is thin enough for a ray's shortest stride to cross.</summary>
    private const double RoundingM = 0.5;

    private readonly Roughness _roughness;
    private readonly double _overhangM;
    private readonly double _overhangUpM;
    private readonly double _perOverhangBandM;
    private readonly double _smoothSlope;

    public Hollow(Pit pit, Tube? tube, RockShape shape, Roughness roughness, double plainUpM)
    {
        var axis = Quat.FromHeading(shape.LongBearingDeg * Units.RadPerDeg).Rotate(Vec3.UnitX);
        Shaft = new(pit.CentreM, axis, pit.RadiusM, shape.LongDiameterM / 2 ?? pit.RadiusM);
        Funnel = pit.FunnelDiameterM is not null && new Funnel(pit, shape, Shaft, plainUpM) is { HasWidth: true } funnel ? funnel : null;
        Arch = tube is null ? null : new(tube, shape.BlockageM, plainUpM - pit.DepthM);
        (_roughness, _overhangM) = (roughness, shape.OverhangM);
        (_overhangUpM, _perOverhangBandM) = (plainUpM - pit.DepthM + shape.OverhangHeightIn(pit), 2 / shape.OverhangHeightIn(pit));
        var lean = 1.5 * _overhangM * _perOverhangBandM;
        _smoothSlope = Math.Sqrt(1 + lean * lean);
    }

    public Oval Shaft { get; }

    public Funnel? Funnel { get; }

    public Arch? Arch { get; }

    public double OpenM(in Vec3 positionM) => OpenM(positionM, SmoothAt(positionM));

    /// <summary>No wall is nearer than this. Its sign is that of <see cref="OpenM(in Vec3)"/>.</summary>
    /// <param name="roughSlope">The roughness's steepest, in the directions that matter.</param>
    public double RoomM(in Vec3 positionM, double roughSlope)
    {
        var smooth = SmoothAt(positionM);
        var sureM = double.MaxNative(smooth.WallM - _roughness.ReliefM, smooth.FunnelM - GroundRoughness * _roughness.ReliefM);

        // Far from the rock, the roughness is not worth working out.
        if (sureM > _roughness.ReliefM)
        {
            return sureM / _smoothSlope;
        }

        var steepest = _smoothSlope + roughSlope + _roughness.ReliefM * (GroundRoughness / FadeM);
        var roomM = OpenM(positionM, smooth) / steepest;
        return roomM > 0 ? double.MaxNative(roomM, sureM / _smoothSlope) : roomM;
    }

    /// <summary>Whose side a point is nearest to, or in whose room it lies: the funnel's, the shaft's or the tube's.</summary>
    public Feature PartAt(Vec3 positionM)
    {
        var (smooth, shaftM) = (SmoothAt(positionM), InShaftM(positionM, Shaft.InsideM(positionM)));
        return smooth.FunnelM > smooth.WallM ? Feature.Funnel
            : Arch?.OpenM(positionM) > shaftM && shaftM < 0 ? Feature.TubeWall
            : Feature.PitWall;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double RoundedMax(double a, double b)
    {
        var nearM = double.MaxNative(0, RoundingM - Math.Abs(a - b));
        return double.MaxNative(a, b) + nearM * nearM * (0.25 / RoundingM);
    }

    private double OpenM(in Vec3 positionM, in Smooth smooth)
    {
        var roughM = _roughness.AtM(positionM);
        var fade = double.MinNative(double.MaxNative(smooth.InsideEdgeM * (1 / FadeM), 0), 1);
        return RoundedMax(smooth.WallM + roughM, smooth.FunnelM + GroundRoughness * fade * roughM);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double InShaftM(in Vec3 positionM, double insideM)
    {
        var down = double.MinNative(double.MaxNative((_overhangUpM - positionM.Z) * _perOverhangBandM, 0), 1);
        return insideM + _overhangM * down * down * (3 - 2 * down);
    }

    private Smooth SmoothAt(in Vec3 positionM)
    {
        var insideM = Shaft.InsideM(positionM);
        var wallM = InShaftM(positionM, insideM);
        wallM = Arch is null ? wallM : RoundedMax(wallM, Arch.OpenM(positionM));
        if (Funnel is null)
        {
            return new(wallM, double.NegativeInfinity, 0);
        }

        var insideEdgeM = Funnel.Edge.InsideM(positionM);
        return new(wallM, Funnel.OpenM(positionM, insideEdgeM, insideM), insideEdgeM);
    }

    private readonly record struct Smooth(double WallM, double FunnelM, double InsideEdgeM);
}

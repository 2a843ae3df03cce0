using LunaFsw.Maths;
using LunaFsw.Missions.Sites;

namespace LunaFsw.Plant.Ground.Caves;

/// <summary>The slope from an oval on the plain down to the shaft's.</summary>
internal sealed class Funnel
{
    /// <summary>30°, about as steep as regolith lies.</summary>
    private const double UsualSlope = 0.577;

    private readonly Oval _shaft;
    private readonly double _plainUpM;
    private readonly double _widthM;
    private readonly double _perSlantM;

    public Funnel(Pit pit, RockShape shape, Oval shaft, double plainUpM)
    {
        (_shaft, _plainUpM) = (shaft, plainUpM);
        var shortRadiusM = shape.FunnelShortDiameterM / 2 ?? pit.FunnelRadiusM - shaft.HalfSideM;
        Edge = shaft with { ShortRadiusM = shortRadiusM, LongRadiusM = pit.FunnelRadiusM };
        _widthM = Math.Max(Edge.ShortRadiusM - shaft.ShortRadiusM, Edge.LongRadiusM - shaft.LongRadiusM);
        DepthM = shape.FunnelDepthM ?? Math.Min(UsualSlope * _widthM, pit.DepthM / 3);
        _perSlantM = 1 / Math.Sqrt(DepthM * DepthM + _widthM * _widthM);
    }

    public Oval Edge { get; }

    public double DepthM { get; }

    public bool HasWidth => _widthM > 0;

    /// <summary>How far a point is above the slope, or a little less. The slope runs on past both of its ends.</summary>
    public double OpenM(in Vec3 positionM, double insideEdgeM, double insideShaftM)
    {
        var belowM = _plainUpM - positionM.Z;
        var withinM = double.MinNative(double.MaxNative(belowM, 0), DepthM);
        return ((DepthM - withinM) * insideEdgeM + withinM * insideShaftM + (withinM - belowM) * _widthM) * _perSlantM;
    }

    /// <param name="share">Of the way from the shaft to the edge.</param>
    public Vec3 PlaceM(Vec3 outward, double share) => _shaft.EdgeM(outward) * (1 - share) + Edge.EdgeM(outward) * share;
}

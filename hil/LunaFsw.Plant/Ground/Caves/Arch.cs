using LunaFsw.Maths;
using LunaFsw.Missions.Sites;

namespace LunaFsw.Plant.Ground.Caves;

/// <summary>The tube's smooth shape: the map's box, grown and rounded as far as leaves its two top corners on the rock.</summary>
internal sealed class Arch
{
    private readonly Vec3 _startM;
    private readonly Vec3 _direction;
    private readonly double _radiusM;
    private readonly double _halfCrownM;
    private readonly double _springingM;
    private readonly double _endM;

    public Arch(Tube tube, double? blockageM, double floorUpM)
    {
        (_startM, _direction) = (tube.Pit.CentreM with { Z = floorUpM }, tube.Direction);
        var cornerM = Math.Min(tube.WidthM / 2, tube.HeightM);
        (_radiusM, _halfCrownM, _springingM) = (cornerM * Math.Sqrt(2), tube.WidthM / 2 - cornerM, tube.HeightM - cornerM);
        _endM = tube.Pit.RadiusM + (blockageM ?? tube.LengthM);
    }

    public double HalfWidthM => _halfCrownM + _radiusM;

    /// <summary>To the sides, the roof or the end; negative in the rock. It has no floor.</summary>
    public double OpenM(in Vec3 positionM)
    {
        var offsetM = positionM - _startM;
        var alongM = offsetM.X * _direction.X + offsetM.Y * _direction.Y;
        var outM = double.MaxNative(0, Math.Abs(offsetM.Y * _direction.X - offsetM.X * _direction.Y) - _halfCrownM);
        var upM = double.MaxNative(0, offsetM.Z - _springingM);
        return double.MinNative(_radiusM - Math.Sqrt(outM * outM + upM * upM), double.MinNative(alongM, _endM - alongM));
    }
}

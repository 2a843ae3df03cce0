using LunaFsw.Maths;

namespace LunaFsw.Plant.Ground;

/// <summary>The ground about the origin: a sloping plane under the vehicle, which fades smoothly into the level plain.</summary>
internal sealed class Pad
{
    /// <summary>The plane of a hillside reaches this far, which takes in a usual miss.</summary>
    public const double HillsideM = 12;

    private const double LeastFadeWidthM = 3;

    /// <summary>A fade this many times as wide as the plane's radius is at most a fifth steeper than the plane.</summary>
    private const double HillsideFade = 3;

    /// <summary>The plane reaches this far past the feet.</summary>
    private const double ApronM = 1;

    private readonly Vec3 _gradient;
    private readonly double _centreM;
    private readonly double _planeRadiusM;
    private readonly double _fadeWidthM;

    /// <param name="slopeRad">How steeply the plane rises to the east and to the north.</param>
    /// <param name="standingHeightM">The plane lies this far from the origin, along its normal.</param>
    /// <param name="roomM">If it is more than a pad needs, the slope is a hillside that ends within this distance.</param>
    public Pad(Vec3 slopeRad, double standingHeightM, double footprintRadiusM, double roomM = 0)
    {
        _gradient = new(Portable.Tan(slopeRad.X), Portable.Tan(slopeRad.Y), 0);
        Normal = (Vec3.UnitZ - _gradient).Normalized();
        _centreM = standingHeightM * (1 - 1 / Normal.Z);
        var hillsideM = Math.Min(HillsideM, roomM / (1 + HillsideFade));
        IsHillside = hillsideM > footprintRadiusM + ApronM;
        (_planeRadiusM, _fadeWidthM) = IsHillside ? (hillsideM, HillsideFade * hillsideM) : (footprintRadiusM + ApronM, LeastFadeWidthM);
        ReliefM = _gradient.Length * (_planeRadiusM + _fadeWidthM) - _centreM;
    }

    public Vec3 Normal { get; }

    public bool IsHillside { get; }

    /// <summary>No point is further than this above or below the plain.</summary>
    public double ReliefM { get; }

    /// <summary>Beyond this, the pad has faded out.</summary>
    public double RadiusM => _planeRadiusM + _fadeWidthM;

    /// <summary>No point this near to a place is higher above the plain. Nowhere is the ground twice as steep as the plane.</summary>
    public double HighestM(Vec3 positionM, double withinM) => RiseM(positionM, out _) + 2 * _gradient.Length * withinM;

    /// <summary>The pad's share in the ground's height: 1 under the vehicle, and 0 from <see cref="RadiusM"/> on.</summary>
    public double Weight(Vec3 positionM, out Vec3 gradient)
    {
        var radiusM = Math.Max(_planeRadiusM, positionM.Horizontal.Length);
        var fade = Math.Min(1, (radiusM - _planeRadiusM) / _fadeWidthM);
        gradient = positionM.Horizontal * (-6 * fade * (1 - fade) / (_fadeWidthM * radiusM));
        return 1 - fade * fade * (3 - 2 * fade);
    }

    /// <summary>The height above the plain.</summary>
    public double RiseM(Vec3 positionM, out Vec3 gradient)
    {
        var radiusM = positionM.Horizontal.Length;
        var fade = (radiusM - _planeRadiusM) / _fadeWidthM;
        var planeM = _centreM + _gradient.Dot(positionM);
        if (fade is <= 0 or >= 1)
        {
            gradient = fade <= 0 ? _gradient : Vec3.Zero;
            return fade <= 0 ? planeM : 0;
        }

        var weight = 1 - fade * fade * (3 - 2 * fade);
        gradient = _gradient * weight - positionM.Horizontal * (planeM * 6 * fade * (1 - fade) / (_fadeWidthM * radiusM));
        return planeM * weight;
    }
}

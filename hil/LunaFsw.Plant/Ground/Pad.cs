using LunaFsw.Maths;

namespace LunaFsw.Plant.Ground;

/// <summary>The ground about the origin: a sloping plane under the vehicle, which fades smoothly into the level plain.</summary>
internal sealed class Pad
{
    private const double FadeWidthM = 3;

    /// <summary>The plane reaches this far past the feet.</summary>
    private const double ApronM = 1;

    private readonly Vec3 _gradient;
    private readonly double _centreM;
    private readonly double _planeRadiusM;

    /// <param name="slopeRad">How steeply the plane rises to the east and to the north.</param>
    /// <param name="standingHeightM">The plane lies this far from the origin, along its normal.</param>
    public Pad(Vec3 slopeRad, double standingHeightM, double footprintRadiusM)
    {
        _gradient = new(Portable.Tan(slopeRad.X), Portable.Tan(slopeRad.Y), 0);
        Normal = (Vec3.UnitZ - _gradient).Normalized();
        _centreM = standingHeightM * (1 - 1 / Normal.Z);
        _planeRadiusM = footprintRadiusM + ApronM;
        ReliefM = _gradient.Length * (_planeRadiusM + FadeWidthM) - _centreM;
    }

    public Vec3 Normal { get; }

    /// <summary>No point is further than this above or below the plain.</summary>
    public double ReliefM { get; }

    /// <summary>Beyond this, the pad has faded out.</summary>
    public double RadiusM => _planeRadiusM + FadeWidthM;

    /// <summary>The pad's share in the ground's height: 1 under the vehicle, and 0 from <see cref="RadiusM"/> on.</summary>
    public double Weight(Vec3 positionM, out Vec3 gradient)
    {
        var radiusM = Math.Max(_planeRadiusM, positionM.Horizontal.Length);
        var fade = Math.Min(1, (radiusM - _planeRadiusM) / FadeWidthM);
        gradient = positionM.Horizontal * (-6 * fade * (1 - fade) / (FadeWidthM * radiusM));
        return 1 - fade * fade * (3 - 2 * fade);
    }

    /// <summary>The height above the plain.</summary>
    public double RiseM(Vec3 positionM, out Vec3 gradient)
    {
        var radiusM = positionM.Horizontal.Length;
        var fade = (radiusM - _planeRadiusM) / FadeWidthM;
        var planeM = _centreM + _gradient.Dot(positionM);
        if (fade is <= 0 or >= 1)
        {
            gradient = fade <= 0 ? _gradient : Vec3.Zero;
            return fade <= 0 ? planeM : 0;
        }

        var weight = 1 - fade * fade * (3 - 2 * fade);
        gradient = _gradient * weight - positionM.Horizontal * (planeM * 6 * fade * (1 - fade) / (FadeWidthM * radiusM));
        return planeM * weight;
    }
}

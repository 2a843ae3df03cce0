using System.Runtime.CompilerServices;
using LunaFsw.Maths;

namespace LunaFsw.Plant.Ground;

/// <summary>
/// The ground about the origin: a sloping plane under the vehicle, which fades smoothly into the level plain. A hillside is a wide such
/// plane, folded into ridges, so that a landing anywhere near meets the whole slope and yet the ground keeps near the map's height.
/// </summary>
internal sealed class Pad
{
    /// <summary>From the pad to a hillside's first ridge, and half the way from there to the next valley.</summary>
    private const double MostFoldM = 12;

    /// <summary>A hillside reaches this many folds, past any usual miss. It fades over as many, at most a sixth more steeply.</summary>
    private const double HillsideFolds = 4;

    private const double PadFadeWidthM = 3;

    /// <summary>The plane reaches this far past the feet.</summary>
    private const double ApronM = 1;

    private readonly Vec3 _gradient;
    private readonly double _centreM;
    private readonly double _planeRadiusM;
    private readonly double _fadeWidthM;

    /// <summary>Of a hillside's ridges above the pad, and of its valleys below.</summary>
    private readonly double _ridgeM;

    /// <param name="slopeRad">How steeply the plane rises to the east and to the north.</param>
    /// <param name="standingHeightM">The plane lies this far from the origin, along its normal.</param>
    /// <param name="roomM">If it is more than a pad needs, the slope is a hillside that ends within this distance.</param>
    public Pad(Vec3 slopeRad, double standingHeightM, double footprintRadiusM, double roomM = 0)
    {
        _gradient = new(Portable.Tan(slopeRad.X), Portable.Tan(slopeRad.Y), 0);
        Normal = (Vec3.UnitZ - _gradient).Normalized();
        _centreM = standingHeightM * (1 - 1 / Normal.Z);
        var (padM, foldM) = (footprintRadiusM + ApronM, Math.Min(MostFoldM, roomM / (2 * HillsideFolds)));
        ApronRadiusM = padM;
        _ridgeM = foldM > padM ? _gradient.Length * foldM : 0;
        (_planeRadiusM, _fadeWidthM) = IsHillside ? (HillsideFolds * foldM, HillsideFolds * foldM) : (padM, PadFadeWidthM);
        ReliefM = (IsHillside ? _ridgeM : _gradient.Length * RadiusM) - _centreM;
    }

    public Vec3 Normal { get; }

    /// <summary>This much of the ground is the pad itself.</summary>
    public double ApronRadiusM { get; }

    public bool IsHillside => _ridgeM > 0;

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
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double RiseM(in Vec3 positionM, out Vec3 gradient)
    {
        var radiusM2 = positionM.X * positionM.X + positionM.Y * positionM.Y;
        if (radiusM2 >= RadiusM * RadiusM)
        {
            gradient = Vec3.Zero;
            return 0;
        }

        var planeM = _centreM + Folded(_gradient.X * positionM.X + _gradient.Y * positionM.Y, out gradient);
        if (radiusM2 <= _planeRadiusM * _planeRadiusM)
        {
            return planeM;
        }

        var radiusM = Math.Sqrt(radiusM2);
        var fade = (radiusM - _planeRadiusM) / _fadeWidthM;
        var weight = 1 - fade * fade * (3 - 2 * fade);
        gradient = gradient * weight - positionM.Horizontal * (planeM * 6 * fade * (1 - fade) / (_fadeWidthM * radiusM));
        return planeM * weight;
    }

    /// <summary>Of ground with this gradient, which under the feet is mostly the plane's.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vec3 NormalOf(Vec3 gradient) =>
        gradient.X == _gradient.X && gradient.Y == _gradient.Y ? Normal : (Vec3.UnitZ - gradient).Normalized();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Folded(double riseM, out Vec3 gradient)
    {
        gradient = _gradient;
        if (!IsHillside || Math.Abs(riseM) <= _ridgeM)
        {
            return riseM;
        }

        var folds = Math.Round(riseM / (2 * _ridgeM));
        var sign = (long)folds % 2 == 0 ? 1 : -1;
        gradient *= sign;
        return sign * (riseM - 2 * _ridgeM * folds);
    }
}

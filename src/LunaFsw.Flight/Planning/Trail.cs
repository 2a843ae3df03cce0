using LunaFsw.Maths;
using LunaFsw.Missions;

namespace LunaFsw.Flight.Planning;

/// <summary>
/// A way from the pad that is known to be clear, seen from above: straight stretches, each with the height at which it is clear.
/// Loops, returns along it and corners that hardly turn are cut out as it grows.
/// </summary>
/// <param name="mostTurns">How often it may be turned.</param>
internal sealed class Trail(Mission mission, int mostTurns)
{
    /// <summary>A hovering vehicle wanders by less than this, so a climb on the spot raises no stretch.</summary>
    private const double StrideM = 1.5;

    /// <summary>The first is the pad. Each has the height of the stretch that leads to it, and how far that may be off the way.</summary>
    private readonly (Vec3 AtM, double OffM)[] _corners = new (Vec3, double)[mostTurns + 1];
    private int _count = 1;
    private double _stretchUpM;
    private Vec3 _passedM;

    /// <summary>Ground this near to the side is taken to be like that below: half the clearance lasts to a slope of 45°.</summary>
    public double WidthM { get; } = Math.Max(mission.Limits.ClearanceM / 2, StrideM);

    /// <summary>That a way home along it may take, with those out of the tube and the pit, and the landing.</summary>
    public int MostLegs => _corners.Length + 4;

    public Vec3 this[int corner] => _corners[corner].AtM;

    /// <summary>Seen from above, the point of a stretch that is nearest to another.</summary>
    public static Vec3 NearestM(Vec3 fromM, Vec3 toM, Vec3 pointM)
    {
        var runM = (toM - fromM).Horizontal;
        return runM == Vec3.Zero ? fromM : fromM + (toM - fromM) * Math.Clamp((pointM - fromM).Dot(runM) / runM.LengthSquared, 0, 1);
    }

    public void Clear() => (_count, _stretchUpM, _passedM) = (1, 0, Vec3.Zero);

    /// <summary>The way goes through this point. Within the pit's rim any height is clear.</summary>
    public void Pass(Vec3 pointM)
    {
        if ((pointM - _passedM).Horizontal.Length >= StrideM)
        {
            _passedM = pointM;
            Raise(mission.Site.Pit?.InsideRimM(pointM) > mission.Limits.ClearanceM ? 0 : pointM.Z);
        }
    }

    /// <summary>The stretch from the last corner is clear only at this height.</summary>
    public void Raise(double upM) => _stretchUpM = Math.Max(_stretchUpM, upM);

    /// <summary>The way may change its direction here. The tube is no part of it, since that is left by its mouth.</summary>
    public void Turn(Vec3 pointM)
    {
        if (CornerNear(pointM) is { } near)
        {
            _count = near + 1;
        }
        else if (!mission.Site.IsUnderRoof(pointM))
        {
            var (corner, upM, offM) = Join(pointM);
            corner = Math.Min(corner, _corners.Length - 2);
            (_corners[corner + 1], _count) = ((pointM with { Z = upM }, offM), corner + 2);
        }

        (_stretchUpM, _passedM) = (0, pointM);
    }

    /// <summary>Of a point on the stretch from the last corner.</summary>
    /// <returns>The earliest corner that can be reached straight from it, at what height, and how far off the way that may be.</returns>
    public (int Corner, double UpM, double OffM) Join(Vec3 pointM)
    {
        if (CornerNear(pointM) is { } near)
        {
            return (Math.Max(0, near - 1), this[near].Z, WidthM);
        }

        var last = _count - 1;
        for (var corner = 0; corner < last; corner++)
        {
            if (OffM(this[corner], this[corner + 1], pointM) + _corners[corner + 1].OffM is var offM && offM <= WidthM)
            {
                return (corner, this[corner + 1].Z, offM);
            }
        }

        return last > 0 && OffM(this[last - 1], pointM, this[last]) + _corners[last].OffM is var bendM && bendM <= WidthM
            ? (last - 1, Math.Max(_stretchUpM, this[last].Z), bendM)
            : (last, _stretchUpM, 0);
    }

    private static double OffM(Vec3 fromM, Vec3 toM, Vec3 pointM) => (NearestM(fromM, toM, pointM) - pointM).Horizontal.Length;

    private int? CornerNear(Vec3 pointM)
    {
        for (var corner = 0; corner < _count; corner++)
        {
            if ((pointM - this[corner]).Horizontal.Length <= WidthM)
            {
                return corner;
            }
        }

        return null;
    }
}

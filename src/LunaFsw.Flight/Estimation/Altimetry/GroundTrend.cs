using LunaFsw.Maths;

namespace LunaFsw.Flight.Estimation.Altimetry;

/// <summary>The slope of the ground along the beam's path. It must hold over two stretches in a row, as no boulder or ledge does.</summary>
/// <param name="isUneven">Slopes are expected, so one that follows level ground counts at once.</param>
internal sealed class GroundTrend(bool isUneven)
{
    /// <summary>About a large boulder, and long enough for the altimeter's noise to be under a degree of slope.</summary>
    private const double StretchM = 2;

    /// <summary>45°. Anything steeper is a wall, and soon ends.</summary>
    private const double SteepestSlope = 1;

    /// <summary>30°. A greater change from one stretch to the next is a rock or an edge.</summary>
    private const double SuddenSlope = 0.58;

    private const double SpacingM = StretchM / 4;

    private readonly Vec3[] _pointsM = new Vec3[16];
    private int _count;

    public Vec3 Gradient { get; private set; }

    public void Clear() => (_count, Gradient) = (0, Vec3.Zero);

    public void Add(Vec3 pointM)
    {
        var (at, oldest) = (_count, Math.Max(0, _count - _pointsM.Length));
        if (Stretch(pointM, ref at, oldest) is { } near && Stretch(Point(at), ref at, oldest) is { } far)
        {
            var held = near.Dot(far) <= 0 ? Vec3.Zero : near.Length < far.Length ? near : far;
            Gradient = (isUneven && (near - held).Length < SuddenSlope ? near : held).Limited(SteepestSlope);
        }

        if (_count == 0 || (pointM - Point(_count - 1)).Horizontal.Length >= SpacingM)
        {
            _pointsM[_count++ % _pointsM.Length] = pointM;
        }
    }

    private Vec3 Point(int at) => _pointsM[at % _pointsM.Length];

    /// <summary>Goes back to the latest point that is a stretch away, and gives the gradient from there.</summary>
    private Vec3? Stretch(Vec3 endM, ref int at, int oldest)
    {
        while (--at >= oldest)
        {
            var stepM = endM - Point(at);
            if (stepM.Horizontal.Length >= StretchM)
            {
                return stepM.Horizontal * (stepM.Z / stepM.Horizontal.LengthSquared);
            }
        }

        return null;
    }
}

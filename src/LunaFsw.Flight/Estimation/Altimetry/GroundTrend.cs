using LunaFsw.Maths;

namespace LunaFsw.Flight.Estimation.Altimetry;

/// <summary>The slope of the ground along the beam's path. It must hold over two stretches in a row, as no boulder or ledge does.</summary>
/// <param name="isUneven">Slopes are expected, so one that follows level ground counts at once.</param>
internal sealed class GroundTrend(bool isUneven)
{
    /// <summary>About a large boulder, and long enough for the altimeter's noise to be under a degree of slope.</summary>
    private const double StretchM = 2;

    /// <summary>Long enough to hold a terrace and its step.</summary>
    private const double LongStretchM = 24;

    /// <summary>45°. Anything steeper is a wall, and soon ends.</summary>
    private const double SteepestSlope = 1;

    /// <summary>30°. A greater change from one stretch to the next is a rock or an edge, and so is a long stretch that steep.</summary>
    private const double SuddenSlope = 0.58;

    /// <summary>3°. Ground that falls by more is past its top.</summary>
    private const double FallingSlope = 0.05;

    private readonly Path _near = new(StretchM), _far = new(LongStretchM);
    private Vec3 _meanGradient;

    /// <summary>At the footprint.</summary>
    public Vec3 Gradient { get; private set; }

    /// <summary>That, or the mean over a long stretch if the ground has risen faster by steps.</summary>
    public Vec3 Outlook => _meanGradient.Length > Gradient.Length && Gradient.Dot(_meanGradient.Normalized()) > -FallingSlope
        ? _meanGradient
        : Gradient;

    /// <summary>The ground has stepped, which is no slope.</summary>
    public void Break() => (_near.Count, Gradient) = (0, Vec3.Zero);

    public void Clear() => (_near.Count, _far.Count, Gradient, _meanGradient) = (0, 0, Vec3.Zero, Vec3.Zero);

    public void Add(Vec3 pointM)
    {
        var at = _near.Count;
        if (_near.Stretch(pointM, ref at) is { } last && _near.Stretch(_near[at], ref at) is { } before)
        {
            var held = last.Dot(before) <= 0 ? Vec3.Zero : last.Length < before.Length ? last : before;
            Gradient = (isUneven && (last - held).Length < SuddenSlope ? last : held).Limited(SteepestSlope);
        }

        at = _far.Count;
        _meanGradient = _far.Stretch(pointM, ref at) is { Length: < SuddenSlope } mean && pointM.Z > _far[at].Z ? mean : Vec3.Zero;
        _near.Add(pointM);
        _far.Add(pointM);
    }

    /// <summary>The latest footprints, at least a quarter of a stretch apart.</summary>
    private sealed class Path(double stretchM)
    {
        private readonly Vec3[] _pointsM = new Vec3[16];

        public int Count { get; set; }

        public Vec3 this[int at] => _pointsM[at % _pointsM.Length];

        public void Add(Vec3 pointM)
        {
            if (Count == 0 || (pointM - this[Count - 1]).Horizontal.Length >= stretchM / 4)
            {
                _pointsM[Count++ % _pointsM.Length] = pointM;
            }
        }

        /// <summary>Goes back to the latest point that is a stretch away, and gives the gradient from there.</summary>
        public Vec3? Stretch(Vec3 endM, ref int at)
        {
            while (--at >= Math.Max(0, Count - _pointsM.Length))
            {
                var stepM = endM - this[at];
                if (stepM.Horizontal.Length >= stretchM)
                {
                    return stepM.Horizontal * (stepM.Z / stepM.Horizontal.LengthSquared);
                }
            }

            return null;
        }
    }
}

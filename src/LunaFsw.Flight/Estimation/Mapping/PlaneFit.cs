using LunaFsw.Maths;

namespace LunaFsw.Flight.Estimation.Mapping;

/// <param name="Gradient">The rise for each metre east and north.</param>
/// <param name="ScatterM">Of the heights about it, root mean square.</param>
internal readonly record struct GroundPlane(Vec3 ThroughM, Vec3 Gradient, double ScatterM)
{
    /// <summary>How far a point is above it.</summary>
    public double RiseM(Vec3 pointM) => pointM.Z - ThroughM.Z - Gradient.Dot(pointM - ThroughM);
}

/// <summary>Least squares of height against level position, summed one point at a time.</summary>
internal struct PlaneFit
{
    /// <summary>Added to the level spread, so that points along a line give a plane that is level across it.</summary>
    private const double RidgeM2 = 0.05;

    // Sums of the points, and of their products: xx, yy, zz, and xy, yz, zx.
    private Vec3 _sumM;
    private Vec3 _squaresM2;
    private Vec3 _productsM2;

    public int Points { get; private set; }

    public void Add(Vec3 pointM)
    {
        Points++;
        _sumM += pointM;
        _squaresM2 += pointM.Times(pointM);
        _productsM2 += pointM.Times(new(pointM.Y, pointM.Z, pointM.X));
    }

    /// <summary>There must be a point.</summary>
    public readonly GroundPlane Solve()
    {
        var meanM = _sumM / Points;
        var (xx, yy, zz) = _squaresM2 - _sumM.Times(meanM) + new Vec3(RidgeM2, RidgeM2, 0);
        var (xy, yz, zx) = _productsM2 - _sumM.Times(new(meanM.Y, meanM.Z, meanM.X));
        var gradient = new Vec3(zx * yy - yz * xy, yz * xx - zx * xy, 0) / (xx * yy - xy * xy);
        return new(meanM, gradient, Math.Sqrt(Math.Max(0, zz - gradient.X * zx - gradient.Y * yz) / Points));
    }
}

using LunaFsw.Maths;

namespace LunaFsw.Flight;

/// <param name="ThrustMps2">Over the mass: the acceleration with gravity taken out.</param>
internal readonly record struct ArcPoint(Vec3 PositionM, Vec3 VelocityMps, Vec3 ThrustMps2);

/// <summary>
/// A powered flight in equal steps, each with a steady acceleration. That is a quadratic B-spline, so its control points give
/// position, velocity and thrust as sums of neighbours, and the dynamics need no constraint of their own.
/// </summary>
internal sealed class Arc(int steps)
{
    private readonly Vec3[] _controls = new Vec3[steps + 2];

    public int Steps => steps;

    public Span<Vec3> Controls => _controls;

    public double TimeS { get; set; }

    public double GravityMps2 { get; set; }

    /// <summary>The integral of thrust over mass: the cost.</summary>
    public double DeltaVMps { get; set; }

    public double StepS => TimeS / steps;

    public Vec3 NodeM(int node) => (_controls[node] + _controls[node + 1]) / 2;

    public Vec3 ThrustMps2(int step)
    {
        step = Math.Clamp(step, 0, steps - 1);
        return (_controls[step] - _controls[step + 1] * 2 + _controls[step + 2]) / (StepS * StepS) + Vec3.UnitZ * GravityMps2;
    }

    public double DeltaVAfterMps(double timeS)
    {
        double sum = 0;
        for (var step = 0; step < steps; step++)
        {
            sum += ThrustMps2(step).Length * Math.Clamp((step + 1) * StepS - timeS, 0, StepS);
        }

        return sum;
    }

    /// <summary>
    /// The arc as it is flown: averaged over one step, so that the thrust has no jumps. A mean of thrusts keeps their limits.
    /// </summary>
    public ArcPoint At(double timeS)
    {
        var place = Math.Clamp(timeS / StepS, 0, steps) + 0.5;
        var node = (int)place;
        var (share, stepS) = (place - node, StepS);

        // From the middle of the step before this node to the middle of the one after, the acceleration goes from one's to the other's.
        var down = Vec3.UnitZ * GravityMps2;
        Vec3 before = ThrustMps2(node - 1) - down, after = ThrustMps2(node) - down;
        var nodeMps = (_controls[node + 1] - _controls[node]) / stepS;
        Vec3 fromMps = nodeMps - before * (stepS / 2), fromM = _controls[node] + before * (stepS * stepS / 6);
        var (t, change) = (share * stepS, (after - before) * share);
        return new(
            fromM + (fromMps + (before / 2 + change / 6) * t) * t, fromMps + (before + change / 2) * t, before + change + down);
    }

    public void CopyTo(Arc other)
    {
        _controls.CopyTo(other._controls, 0);
        (other.TimeS, other.GravityMps2, other.DeltaVMps) = (TimeS, GravityMps2, DeltaVMps);
    }
}

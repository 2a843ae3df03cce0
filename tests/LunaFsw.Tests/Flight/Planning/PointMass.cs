using LunaFsw.Flight.Planning;
using LunaFsw.Maths;

namespace LunaFsw.Tests.Flight.Planning;

/// <summary>A leg flown in steps of 1 ms, asking only for the acceleration of the moment.</summary>
internal readonly record struct PointMass(
    Capability Capability, Vec3 Direction, double SpeedMps = 0, double DistanceM = 0, double TimeS = 0)
{
    private const double StepS = 0.001;

    public PointMass PushedTo(double speedMps)
    {
        var mass = this;
        while (mass.SpeedMps < speedMps - 1e-12)
        {
            var accelerationMps2 = mass.Capability.Hardest(Direction).AccelerationMps2;
            mass = mass.After(Math.Min(StepS, (speedMps - mass.SpeedMps) / accelerationMps2), accelerationMps2);
        }

        return mass;
    }

    public PointMass HeldFor(double seconds)
    {
        var mass = this;
        for (var leftS = seconds; leftS > 0; leftS -= StepS)
        {
            mass = mass.After(Math.Min(StepS, leftS), 0);
        }

        return mass;
    }

    public PointMass BrakedToRest()
    {
        var mass = this;
        while (mass.SpeedMps > 1e-12)
        {
            var accelerationMps2 = mass.Capability.Hardest(-Direction).AccelerationMps2;
            mass = mass.After(Math.Min(StepS, mass.SpeedMps / accelerationMps2), -accelerationMps2);
        }

        return mass;
    }

    private PointMass After(double seconds, double accelerationMps2)
    {
        var thrustN = Capability.MassKg * (Direction * accelerationMps2 + Vec3.UnitZ * Capability.GravityMps2).Length;
        return new PointMass(
            Capability with { MassKg = Capability.MassKg - thrustN * seconds / Capability.ExhaustSpeedMps },
            Direction,
            SpeedMps + accelerationMps2 * seconds,
            DistanceM + (SpeedMps + accelerationMps2 * seconds / 2) * seconds,
            TimeS + seconds);
    }
}

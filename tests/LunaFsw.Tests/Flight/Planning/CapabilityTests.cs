using CsCheck;
using LunaFsw.Flight.Planning;
using LunaFsw.Maths;
using static LunaFsw.Tests.Flight.Planning.Sorties;

namespace LunaFsw.Tests.Flight.Planning;

public sealed class CapabilityTests
{
    [Fact]
    public void The_hardest_burn_keeps_every_limit_and_any_harder_breaks_one() => Gen.Select(Capabilities, Directions).Check(
        sample =>
        {
            var (capability, direction) = sample;
            var hardestMps2 = capability.Hardest(direction).AccelerationMps2;
            Assert.True(KeepsLimits(capability, direction * (hardestMps2 * (1 - 1e-9))));
            Assert.False(KeepsLimits(capability, direction * (hardestMps2 * (1 + 1e-9))));
        },
        count: 2000);

    [Fact]
    public void With_no_lateral_limit_a_translation_pushes_at_root_three_g() =>
        Assert.Equal(Math.Sqrt(3) * 1.62, Study(15, 250).Hardest(Vec3.UnitX).AccelerationMps2, 1e-12);

    [Fact]
    public void A_copy_with_another_tilt_obeys_it() =>
        Assert.Equal(1.62, (Study(15, 250) with { TiltRad = Math.PI / 4 }).Hardest(Vec3.UnitY).AccelerationMps2, 1e-12);

    [Fact]
    public void An_engine_weaker_than_the_weight_can_fall_but_not_climb_or_cross()
    {
        var weak = Study(15, 20);
        Assert.Equal(1.62, weak.Hardest(-Vec3.UnitZ).AccelerationMps2);
        Assert.Equal(0, weak.Hardest(Vec3.UnitX).AccelerationMps2);
        Assert.Equal(double.PositiveInfinity, weak.Hardest(Vec3.UnitZ).StoppingDistanceM(1));
    }

    private static bool KeepsLimits(Capability limits, Vec3 accelerationMps2)
    {
        var weightN = limits.MassKg * limits.GravityMps2;
        var thrustN = accelerationMps2 * limits.MassKg + Vec3.UnitZ * weightN;
        var lateralN = double.IsFinite(limits.LateralThrustN) ? limits.LateralThrustN : Math.Sqrt(3) * weightN;
        return thrustN.Length <= limits.MaxThrustN
            && Math.Atan2(thrustN.Horizontal.Length, thrustN.Z) <= limits.TiltRad
            && thrustN.Horizontal.Length <= lateralN
            && thrustN.Z >= limits.MinLiftShare * weightN;
    }
}

using LunaFsw.Maths;
using LunaFsw.Plant;
using static LunaFsw.Tests.Plant.Bench;

namespace LunaFsw.Tests.Plant;

/// <summary>The legs' constants must serve vehicles and worlds far from the reference.</summary>
public sealed class OddVehicleTests
{
    [Theory]
    [InlineData(4, 0.01, 0.1, 0.3, 1.62)]
    [InlineData(15, 0.02, 0.3, 1.5, 1.62)]
    [InlineData(15, 0.16, 0.2, 0.5, 0.1)]
    [InlineData(15, 0.16, 0.2, 0.5, 9.81)]
    [InlineData(15, 0.16, 0.02, 0.5, 3.71)]
    [InlineData(15, 5, 0.2, 0.5, 1.62)]
    [InlineData(2000, 3000, 1.5, 4, 3.71)]
    public void It_lands_askew_on_a_slope_and_comes_to_rest(
        double massKg, double inertiaKgm2, double heightM, double spanM, double gravityMps2)
    {
        var inertia = new Vec3(1, 1, 0.8) * inertiaKgm2;
        var vehicle = Drone with { WetMassKg = massKg, InertiaKgm2 = inertia, Legs = new(-heightM, spanM) };
        var draw = Nominal with { PadSlopeRad = new(0.02, -0.03, 0) };
        using var bench = new Bench(vehicle, new(gravityMps2), draw: draw);
        var standing = bench.State.BodyToSite.AxisZ;
        bench.Release(new(0, 0, 0.07 * spanM), new(0.05, 0.05, -0.5), Pitched(3)).Run(20_000);

        Assert.Equal((Wreck.None, true, 1), (bench.World.Wreck, bench.World.Contact, bench.World.TouchdownCount));
        AssertNear(Vec3.Zero, bench.State.VelocityMps, 0);
        AssertNear(standing, bench.State.BodyToSite.AxisZ, 2e-3);
    }
}

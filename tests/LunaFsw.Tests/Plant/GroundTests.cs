using CsCheck;
using LunaFsw.Maths;
using LunaFsw.Plant;
using static LunaFsw.Tests.Plant.Bench;

namespace LunaFsw.Tests.Plant;

public sealed class GroundTests
{
    [Theory]
    [InlineData(0, 0, 90)]
    [InlineData(3, -2, 90)]
    [InlineData(-12, 15, 200)]
    public void The_vehicle_stands_still_on_a_sloping_pad(double eastDeg, double northDeg, double headingDeg)
    {
        var slopeRad = new Vec3(eastDeg, northDeg, 0) * Units.RadPerDeg;
        var site = Moon with { HeadingDeg = headingDeg };
        using var bench = new Bench(Noiseless, site, draw: Nominal with { PadSlopeRad = slopeRad });
        var start = bench.State;
        var forward = start.BodyToSite.Rotate(Vec3.UnitX);
        AssertNear(Vec3.Zero, start.PositionM, 0);
        AssertNear(new Vec3(-Math.Tan(slopeRad.X), -Math.Tan(slopeRad.Y), 1).Normalized(), start.BodyToSite.AxisZ, 1e-3);
        Assert.Equal(0, Math.IEEERemainder(Math.Atan2(forward.X, forward.Y) * Units.DegPerRad - headingDeg, 360), 1e-9);

        var felt = bench.StartImu().Run(1000).NextImu().SpecificForceMps2;
        AssertNear(start.BodyToSite.RotateBack(Vec3.UnitZ * MoonMps2), felt, 0.003);
        Assert.Equal(start, bench.State);

        // A nudge wakes the legs' springs, which must hold the vehicle where it was put.
        bench.Open("acs1").Run(20).CloseAll().Run(2000);
        AssertNear(Vec3.Zero, bench.State.PositionM, 1e-4);
        AssertNear(start.BodyToSite.AxisZ, bench.State.BodyToSite.AxisZ, 1e-4);
        AssertAtRest(bench, touchdowns: 0);
    }

    [Fact]
    public void A_soft_landing_is_recorded_at_first_contact_and_comes_to_rest()
    {
        using var bench = new Bench().Release(new(20, 0, 0.2), new(0.3, 0, 0)).Run(3000);
        var fallS = Math.Sqrt(2 * 0.2 / MoonMps2);

        AssertNear(new(0.3, 0, -MoonMps2 * fallS), bench.World.LastTouchdown.VelocityMps, 0.003);
        AssertNear(new(20 + 0.3 * fallS, 0, 0), bench.World.LastTouchdown.PositionM, 0.002);
        Assert.Equal(0, bench.State.PositionM.Z, 1e-5);
        AssertAtRest(bench, touchdowns: 1);
    }

    [Theory]
    [InlineData(2.98, 0, 0, nameof(Wreck.None))]
    [InlineData(3.02, 0, 0, nameof(Wreck.HardLanding))]
    [InlineData(0.5, 0.99, 0, nameof(Wreck.None))]
    [InlineData(0.5, 1.01, 0, nameof(Wreck.SlidingLanding))]
    [InlineData(0.5, 0, 14.9, nameof(Wreck.None))]
    [InlineData(0.5, 0, 15.1, nameof(Wreck.TiltedLanding))]
    [InlineData(0.5, 0, 180, nameof(Wreck.TiltedLanding))]
    public void Each_touchdown_limit_divides_a_landing_from_a_wreck(double downMps, double sideMps, double tiltDeg, string wreck)
    {
        var clearM = 0.002 + 0.25 * Math.Sin(tiltDeg * Units.RadPerDeg);
        using var bench = new Bench().Release(new(20, 0, clearM), new(0, sideMps, -downMps), Pitched(tiltDeg)).Run(4000);
        Assert.Equal((wreck, 1), (bench.World.Wreck.ToString(), bench.World.TouchdownCount));
    }

    [Fact]
    public void A_bounce_is_not_a_second_landing()
    {
        using var bench = new Bench().Release(new(20, 0, 0.002), new(0, 0, -2.9));
        Assert.True(bench.Run(10).World.Contact);
        Assert.False(bench.Run(200).World.Contact);

        AssertAtRest(bench.Run(3000), touchdowns: 1);
        Assert.Equal(-2.9, bench.World.LastTouchdown.VelocityMps.Z, 0.005);
    }

    [Fact]
    public void Each_hop_ends_in_a_landing_of_its_own()
    {
        using var bench = new Bench();
        for (var hop = 1; hop <= 2; hop++)
        {
            Assert.False(bench.Open("isolation", "main").Run(600).CloseAll().World.Contact);
            AssertAtRest(bench.Run(4000), touchdowns: hop);
        }
    }

    [Fact]
    public void Pulses_too_weak_to_lift_off_are_no_flight()
    {
        using var bench = new Bench();
        for (var pulse = 0; pulse < 20; pulse++)
        {
            bench.Open("isolation", "main").Run(30).Open("isolation").Run(50);
        }

        AssertAtRest(bench.CloseAll().Run(2000), touchdowns: 0);
    }

    [Fact]
    public void The_ground_never_adds_energy() => Gen.Select(
        Gen.Double[0, 2.5], Gen.Double[-0.9, 0.9], Gen.Double[-14, 14], Gen.Double[-2, 2], Gen.Double[0.2, 1]).Check(drop =>
    {
        var (downMps, sideMps, tiltDeg, yawRadps, spanM) = drop;
        using var bench = new Bench(Drone with { Legs = new(-0.2, spanM) });
        bench.Release(new(20, 0, 0.15 * spanM), new(sideMps, 0, -downMps), Pitched(tiltDeg), Vec3.UnitZ * yawRadps);
        var startJ = EnergyJ(bench.State);
        Assert.InRange(Enumerable.Range(0, 150).Max(_ => EnergyJ(bench.Run(10).State)), 0, startJ + 1e-9);
        Assert.InRange(EnergyJ(bench.State), -0.1, startJ * 0.99);

        static double EnergyJ(BodyState body) => body.RateRadps.Dot(Drone.InertiaKgm2.Times(body.RateRadps)) / 2
            + body.MassKg * (body.VelocityMps.LengthSquared / 2 + MoonMps2 * body.PositionM.Z);
    }, count: 20);

    [Theory]
    [InlineData(0.1, nameof(Wreck.None))]
    [InlineData(0.9, nameof(Wreck.TippedOver))]
    public void A_tall_vehicle_tips_over_within_its_limits_if_it_lands_moving_sideways(double sideMps, string wreck)
    {
        using var bench = new Bench(Drone with { Legs = new(-0.6, 0.4) });
        bench.Release(new(20, 0, 0.002), new(sideMps, 0, -0.5)).Run(5000);
        Assert.Equal(wreck, bench.World.Wreck.ToString());
    }

    [Theory]
    [InlineData(249, -20, 2, nameof(Wreck.HitWall))]
    [InlineData(240, -20, 500, nameof(Wreck.HitWall))]
    [InlineData(249, -0.3, 4, nameof(Wreck.HitRim))]
    [InlineData(150.1, 0.1, 0, nameof(Wreck.TippedOver))]
    [InlineData(149.7, 0.1, 0, nameof(Wreck.None))]
    [InlineData(150.5, 0.1, 0, nameof(Wreck.None))]
    public void The_pit_has_a_wall_and_a_rim(double eastM, double upM, double eastMps, string wreck)
    {
        using var bench = new Bench().Release(new(eastM, 0, upM), new(eastMps, 0, 0)).Run(3000);
        Assert.Equal(wreck, bench.World.Wreck.ToString());
    }

    [Fact]
    public void The_pit_floor_can_be_landed_on()
    {
        using var bench = new Bench().Release(new(210, 20, -106.7)).Run(3000);
        AssertNear(new(210, 20, -107), bench.State.PositionM, 1e-5);
        AssertAtRest(bench, touchdowns: 1);
    }

    [Fact]
    public void Running_dry_in_the_air_is_a_wreck_and_a_wreck_moves_no_more()
    {
        // 50 g lasts 1471.5 ms, after the isolation valve's 30 ms and the lag's 10 ms.
        using var bench = new Bench(Drone with { PropellantKg = 0.05 }).Open("isolation", "main");
        Assert.Equal(Wreck.None, bench.Run(1511).World.Wreck);
        Assert.Equal(Wreck.RanDry, bench.Run(1).World.Wreck);

        var wrecked = bench.State;
        Assert.Equal(wrecked, bench.Run(100).State);
        Assert.Equal(14.95, wrecked.MassKg, 1e-10);
    }

    private static void AssertAtRest(Bench bench, int touchdowns)
    {
        Assert.Equal((Wreck.None, true, touchdowns), (bench.World.Wreck, bench.World.Contact, bench.World.TouchdownCount));
        Assert.Equal((Vec3.Zero, Vec3.Zero), (bench.State.VelocityMps, bench.State.RateRadps));
    }
}

using LunaFsw.Maths;
using LunaFsw.Plant;
using static LunaFsw.Tests.Plant.Bench;

namespace LunaFsw.Tests.Plant;

public sealed class DynamicsTests
{
    private static readonly Vec3 BrickInertia = new(0.001894220, 0.006211019, 0.007194665);

    [Fact]
    public void The_torque_free_brick_matches_NESC_check_case_2()
    {
        using var bench = new Bench(Drone with { InertiaKgm2 = BrickInertia });
        bench.ReleaseHigh(new Vec3(10, 20, 30) * Units.RadPerDeg).Run(30_000);
        AssertNear(new(12.6183908, -17.3974748, 31.1195889), bench.State.RateRadps * Units.DegPerRad, 1e-5);
    }

    [Fact]
    public void A_tumbling_body_keeps_its_linear_and_angular_momentum()
    {
        using var bench = new Bench(Drone with { InertiaKgm2 = BrickInertia }, Weightless);
        var start = bench.Release(new(0, 0, 50), new(3, -2, 1), Pitched(40), new(0.3, 2, -0.5)).State;
        var end = bench.Run(15_000).State;

        AssertNear(start.VelocityMps * start.MassKg, end.VelocityMps * end.MassKg, 1e-12);
        AssertNear(Spin(start), Spin(end), Spin(start).Length * 1e-10);
        Assert.True((end.RateRadps - start.RateRadps).Length > 0.1, "The body should have tumbled.");

        static Vec3 Spin(BodyState body) => body.BodyToSite.Rotate(BrickInertia.Times(body.RateRadps));
    }

    [Fact]
    public void A_coast_is_a_parabola()
    {
        using var bench = new Bench();
        bench.Release(new(0, 0, 100), new(2, -1, 5), rateRadps: new(1, 2, 3)).Run(10_000);
        AssertNear(new(20, -10, 100 + 50 - MoonMps2 * 50), bench.State.PositionM, 1e-9);
    }

    [Fact]
    public void A_burn_follows_the_rocket_equation()
    {
        const double burnS = 40, exhaustMps = 150 * 9.81, emptyS = 15 * exhaustMps / 50;
        using var bench = new Bench(Drone with { ThrustLagMs = 0, Valves = new(0, 0, 0, 0), IsolationValve = new(0, 0, 0, 0) });
        var end = bench.ReleaseHigh().Open("isolation", "main").Run(40_000).State;

        var logRatio = Math.Log(1 - burnS / emptyS);
        var climbM = exhaustMps * ((emptyS - burnS) * logRatio + burnS) - MoonMps2 * burnS * burnS / 2;
        Assert.Equal(15 - 50 * burnS / exhaustMps, end.MassKg, 1e-9);
        Assert.Equal(end.MassKg - 12, bench.World.PropellantKg, 1e-9);
        AssertNear(new(0, 0, -exhaustMps * logRatio - MoonMps2 * burnS), end.VelocityMps, 1e-7);
        Assert.Equal(10_000 + climbM, end.PositionM.Z, 1e-6);
    }

    [Fact]
    public void Thrust_turns_with_the_body()
    {
        using var bench = new Bench(site: Weightless);
        var end = bench.Release(new(0, 0, 50), attitude: Pitched(30)).Open("isolation", "main").Run(500).State;
        AssertNear(new(0.5, 0, Math.Sqrt(0.75)), end.VelocityMps.Normalized(), 1e-12);
    }

    [Fact]
    public void Inertia_falls_with_the_mass()
    {
        using var bench = new Bench();
        var massKg = bench.ReleaseHigh().Open("isolation", "main").Run(30_000).CloseAll().Run(200).State.MassKg;
        bench.Open("acs5", "acs6").Run(102).CloseAll().Run(200);

        Assert.InRange(massKg, 13.9, 14.1);
        Assert.Equal(0.4 * 0.1 / (0.1 * massKg / 15), bench.State.RateRadps.Z, 1e-5);
    }
}

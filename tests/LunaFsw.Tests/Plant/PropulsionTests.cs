using LunaFsw.Maths;
using LunaFsw.Missions.Vehicles;
using LunaFsw.Plant;
using static LunaFsw.Tests.Plant.Bench;

namespace LunaFsw.Tests.Plant;

public sealed class PropulsionTests
{
    [Theory]
    [InlineData(20, 6, 4, 10, 18)]
    [InlineData(100, 6, 4, 10, 98)]
    [InlineData(20, 6.3, 4.9, 10, 18.6)]
    [InlineData(20, 0, 0, 0, 20)]
    [InlineData(5, 40, 60, 3, 25)]
    [InlineData(2, 6, 4, 10, 0)]
    public void A_pulse_gives_full_thrust_for_as_long_as_the_valve_is_open(
        int commandMs, double openDelayMs, double closeDelayMs, double lagMs, double openMs)
    {
        using var bench = Primed(Drone with { Valves = new(0, 0, openDelayMs, closeDelayMs), ThrustLagMs = lagMs });
        bench.Open("isolation", "main").Run(commandMs).Open("isolation").Run(300);

        Assert.Equal(openMs, FullThrustMs(bench), 1e-3);
        Assert.Equal(50 * openMs / 1000 / (150 * 9.81), 3 - bench.World.PropellantKg, 1e-9);
    }

    [Fact]
    public void Thrust_waits_for_the_valve_and_then_rises_with_its_lag()
    {
        using var bench = Primed(Drone).Open("isolation", "main");
        Assert.Equal(0, FullThrustMs(bench.Run(6)));
        Assert.Equal(10 / Math.E, FullThrustMs(bench.Run(10)), 1e-4);
    }

    [Fact]
    public void A_gap_too_short_for_the_valve_does_not_break_the_burn()
    {
        using var bench = Primed(Drone with { Valves = new(0, 0, 2, 8) });
        bench.Open("isolation", "main").Run(20).Open("isolation").Run(5).Open("isolation", "main").Run(20);
        Assert.Equal(45 - 2 + 8, FullThrustMs(bench.CloseAll().Run(300)), 1e-3);
    }

    [Fact]
    public void The_main_engine_burns_only_while_the_isolation_valve_is_open_too()
    {
        using var bench = new Bench(site: Weightless).ReleaseHigh();
        Assert.Equal(0, FullThrustMs(bench.Open("isolation").Run(200).CloseAll().Run(200)));
        Assert.Equal(0, FullThrustMs(bench.Open("main").Run(200)));
        Assert.Equal(0, FullThrustMs(bench.Open("main", "isolation").Run(30)));

        bench.Run(70).Open("main").Run(500);
        Assert.Equal(100, FullThrustMs(bench), 1e-3);
    }

    [Fact]
    public void Each_steering_thruster_pushes_and_turns_as_its_geometry_says()
    {
        Assert.All(Drone.Thrusters.Where(thruster => thruster.Name != "main"), thruster =>
        {
            using var bench = new Bench(site: Weightless).ReleaseHigh();
            var end = bench.Open(thruster.Name).Run(22).CloseAll().Run(150).State;
            AssertNear(thruster.ForceN * 0.02 / 15, end.VelocityMps, 1e-5);
            AssertNear((thruster.TorqueNm * 0.02).Over(Drone.InertiaKgm2), end.RateRadps, 2e-4);
        });
    }

    [Fact]
    public void An_empty_tank_on_the_pad_ends_the_thrust_and_wrecks_nothing()
    {
        using var bench = new Bench(Drone with { PropellantKg = 0.001 });
        bench.Open("acs1", "acs3").Run(1000);
        Assert.Equal((0, Wreck.None), (bench.World.PropellantKg, bench.World.Wreck));
        Assert.Equal(14.999, bench.State.MassKg, 1e-10);
    }

    private static Bench Primed(Vehicle vehicle) => new Bench(vehicle, Weightless).ReleaseHigh().Open("isolation").Run(100);

    /// <summary>The impulse so far, as time at the main engine's full thrust.</summary>
    private static double FullThrustMs(Bench bench) =>
        bench.State.VelocityMps.Dot(Vec3.UnitZ) * (15 + bench.State.MassKg) / 2 / 50 * 1000;
}

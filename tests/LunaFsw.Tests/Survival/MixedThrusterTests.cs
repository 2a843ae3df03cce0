using LunaFsw.Flight.Planning;
using LunaFsw.Missions;
using LunaFsw.Missions.Faults;
using LunaFsw.Missions.Vehicles;
using LunaFsw.RigLink.Protocol;
using LunaFsw.Simulation;
using LunaFsw.Tests.Plant;

namespace LunaFsw.Tests.Survival;

/// <summary>A peroxide engine behind a slow valve, steered by quick cold-gas jets.</summary>
public sealed class MixedThrusterTests
{
    private const string Engine = "isp_s = 130\nvalve = { min_on_ms = 60, min_off_ms = 50, open_delay_ms = 25, close_delay_ms = 18, "
        + "thrust_lag_ms = 50 }";

    private const string Jet = "isp_s = 60\nvalve = { min_on_ms = 12, min_off_ms = 12, open_delay_ms = 2, close_delay_ms = 2, "
        + "thrust_lag_ms = 2 }";

    private static readonly Mission Tour = Built.Tour with { Vehicle = With(Engine, Jet) };

    [Fact]
    public void A_key_that_is_left_out_takes_the_vehicles()
    {
        var vehicle = With("valve.open_delay_ms = 30", "isp_s = 70\nvalve = { thrust_lag_ms = 3 }");

        Assert.Equal((new ValveTiming(20, 20, 30, 4), 10, 150), (vehicle.MainValve, vehicle.MainLagMs, vehicle.MainIspS));
        Assert.Equal((new ValveTiming(20, 20, 6, 4), 3, 70), (vehicle.JetValve, vehicle.JetLagMs, vehicle.IspSOf(1)));
    }

    [Theory]
    [InlineData("isp_s = 5", "thrusters[1].isp_s: 5 is out of range")]
    [InlineData("valve = { min_on = 5 }", "thrusters[1].valve.min_on: unknown key; did you mean min_on_ms?")]
    [InlineData("valve = { thrust_lag_ms = -1 }", "thrusters[1].valve.thrust_lag_ms: -1 is out of range")]
    public void A_slip_is_named(string keys, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => With(keys, "")).Message, StringComparison.Ordinal);

    [Theory]
    [InlineData("main", 130, 25 - 18)]
    [InlineData("acs1", 60, 0)]
    public void The_plant_burns_by_each_thrusters_own_figures(string name, double ispS, double lostMs)
    {
        using var bench = new Bench(Tour.Vehicle, Bench.Weightless);

        bench.ReleaseHigh().Open("isolation").Run(100).Open(name, "isolation").Run(200).Open("isolation").Run(900);

        var impulseNs = Tour.Vehicle.Thrusters[Tour.Vehicle.IndexOfValve(name)].ThrustN * (200 - lostMs) / 1000;
        Assert.Equal(1, (3 - bench.World.PropellantKg) * ispS * 9.81 / impulseNs, 1e-3);
    }

    [Theory]
    [InlineData(1, "", 50, 2)]
    [InlineData(2, "valve_delay_factor = 2\ncold_catalyst = { loss_percent = 40 }", 50, 2)]
    [InlineData(3, "thrust_lag_ms = 25", 25, 25)]
    public void It_lands_knowing_its_propellant_and_each_kinds_lag(ulong seed, string flaws, double mainLagMs, double jetLagMs)
    {
        using var sortie = Tour.Having(flaws).Begin(new(seed, Disperse: true));
        Simulator.Summarise(sortie, _ => { }).AssertLandedWithNoCondition();

        var learnt = sortie.Computer.Status.Propulsion;
        Assert.Equal(mainLagMs, learnt.ThrustLagMs, 0.15 * mainLagMs);
        Assert.Equal(jetLagMs, learnt.JetLagMs, 5.0);
        Assert.Equal(sortie.World.PropellantKg, sortie.Computer.State.PropellantKg, 0.03);
    }

    [Fact]
    public void The_warm_up_gives_each_valve_its_own_pulse_and_the_plan_its_cost()
    {
        var mission = Tour with { Vehicle = Tour.Vehicle with { WarmUpPulses = 5, Legs = Tour.Vehicle.Legs with { SpanM = 2 } } };
        var timeline = new Timeline(mission, seed: 4).Within(5, "warm-up-done").KeepsMinimumValveTimes();

        timeline.Summary.AssertLandedWithNoCondition();
        Assert.Equal([60, 12], Enumerable.Range(0, 2).Select(valve => timeline.Flight.ValveEdges.Where(edge => edge.Valve == valve)
            .Take(2).Aggregate(0.0, (ms, edge) => Math.Round(1000 * edge.TS - ms))));
        var jetsN = mission.Vehicle.Thrusters.Skip(1).Sum(jet => jet.ThrustN);
        Assert.Equal(5 * (50 * 0.053 / 130 + jetsN * 0.012 / 60) / 9.81, Planner.Plan(mission).Manoeuvres[0].PropellantKg, 1e-9);
    }

    [Theory]
    [InlineData("acs3", "jet-stuck-open", 1)]
    [InlineData("main", "main-stuck-open", 2)]
    public void A_stuck_valve_is_found(string valve, string condition, double withinS) =>
        new Timeline(Tour, seed: 5, [new(FaultKind.ValveStuckOpen, 9, Target: valve)], isReplayed: false)
            .Within(withinS, condition).EndsAtHome();

    [Fact]
    public void A_rig_is_told_of_a_thrusters_own_isp_only_where_it_differs()
    {
        var usual = Hello.For(Tour with { Vehicle = VehicleReader.BuiltIn });

        Assert.Equal(usual, Hello.For(Tour with { Vehicle = With("isp_s = 150", "") }));
        Assert.NotEqual(usual.VehicleDigest, Hello.For(Tour).VehicleDigest);
    }

    private static Vehicle With(string engineKeys, string jetKeys) => VehicleReader.Parse(
        "mixed.toml",
        VehicleReader.BuiltInText
            .Replace("name = \"main\"", $"{engineKeys}\nname = \"main\"", StringComparison.Ordinal)
            .Replace("name = \"acs", $"{jetKeys}\nname = \"acs", StringComparison.Ordinal));
}

using LunaFsw.Devices;
using LunaFsw.Missions.Faults;
using LunaFsw.Signals;
using static LunaFsw.Missions.Faults.FaultKind;

namespace LunaFsw.Tests.Plant;

/// <summary>Each fault as the real drivers see it. On the bench, time counts from power-on.</summary>
public sealed class FaultInjectionTests
{
    [Theory]
    [InlineData(nameof(ImuDropout), nameof(ImuStatus.Missing))]
    [InlineData(nameof(ImuSaturated), nameof(ImuStatus.Saturated))]
    [InlineData(nameof(ImuStuck), nameof(ImuStatus.Valid))]
    public void An_imu_fault_spoils_exactly_its_own_milliseconds(string kind, string status)
    {
        using var bench = new Bench(faults: [new(Enum.Parse<FaultKind>(kind), 0.1, 0.05)]).StartImu();
        var before = bench.Run(98 - (int)(bench.World.TimeUs / 1000)).NextImu();
        ImuSample[] during = [.. Enumerable.Range(0, 50).Select(_ => bench.NextImu())];
        var after = bench.NextImu();

        Assert.Equal(status, Assert.Single(during.Distinct()).Status.ToString());
        Assert.Equal(kind == nameof(ImuStuck), during[0] == before);
        Assert.Equal((ImuStatus.Valid, ImuStatus.Valid), (before.Status, after.Status));
        Assert.NotEqual(during[0], after);
    }

    [Fact]
    public void Altimeter_offsets_add_and_a_dropout_hides_them()
    {
        using var bench = Hovering(
            new(AltimeterOffset, -5, Value: 20), new(AltimeterOffset, 1, 2, Value: -5), new(AltimeterDropout, 2, 0.5));
        var offsetM = bench.NextRange().RangeM;

        Assert.Equal(30 - Bench.Drone.Legs.FootZM + 20, offsetM, 0.011);
        Assert.Equal(offsetM - 5, LastRangeAfter(bench, 1500).RangeM, 0.011);
        Assert.Equal(default, LastRangeAfter(bench, 700));
        Assert.Equal(offsetM, LastRangeAfter(bench, 1000).RangeM, 0.011);
    }

    [Fact]
    public void A_stuck_altimeter_repeats_its_last_distance()
    {
        using var bench = Hovering(new Fault(AltimeterStuck, 0.1, 1));
        var before = LastRangeAfter(bench, 100);
        bench.Release(new(0, 0, 40));

        Assert.Equal(before, LastRangeAfter(bench, 500));
        Assert.Equal(before.RangeM + 10, LastRangeAfter(bench, 1000).RangeM, 0.011);
    }

    [Fact]
    public void Garbage_is_half_noise_and_half_frames_that_pass_the_checksum()
    {
        using var bench = Hovering(new Fault(AltimeterGarbage, 0));
        double[] passedM = [.. Enumerable.Range(0, 400).Select(_ => bench.Run(10).Altimeter.Read().RangeM).Where(rangeM => rangeM > 0)];

        Assert.InRange(passedM.Length, 160, 240);
        Assert.InRange(passedM.Max() - passedM.Min(), 160, 180);
    }

    [Fact]
    public void A_stuck_valve_ignores_its_pin_and_the_later_fault_holds()
    {
        using var bench = Hovering(new(ValveStuckClosed, 1, 1, "acs1"), new(ValveStuckOpen, 0, 3, "acs1"));
        bool[] burns = [.. Enumerable.Range(0, 4).Select(_ => BurntKg(bench.Run(500), 500) > 0)];

        Assert.Equal([true, false, true, false], burns);
        Assert.Equal(0u, bench.World.ValveLines);
    }

    [Fact]
    public void A_main_valve_stuck_open_burns_only_through_the_isolation_valve()
    {
        using var bench = Hovering(new(ValveStuckOpen, 0, Target: "main"), new(ValveStuckClosed, 1, Target: "isolation"));

        Assert.Equal(0, BurntKg(bench, 500));
        Assert.True(BurntKg(bench.Open("isolation"), 500) > 0);
        Assert.Equal(0, BurntKg(bench.Run(1000), 500));
    }

    [Fact]
    public void Thrust_losses_multiply_and_cut_the_flow_too()
    {
        using var bench = Hovering(new(ThrustLoss, 0, null, "main", 0.2), new(ThrustLoss, 0, null, "main", 0.5));
        var before = bench.Open("main", "isolation").Run(500).State;
        var burntKg = BurntKg(bench, 100);

        Assert.Equal(0.4 * Bench.Drone.Main.ThrustN, (bench.State.VelocityMps - before.VelocityMps).Length / 0.1 * before.MassKg, 0.01);
        Assert.Equal(0.4 * Bench.Drone.Main.ThrustN, burntKg / 0.1 * Bench.Drone.ExhaustSpeedMps, 0.01);
    }

    [Fact]
    public void The_bus_carries_the_loads_and_the_coils_and_sags_on_cue()
    {
        using var bench = Hovering(new Fault(BatterySag, 1, Value: 14));
        var monitor = new Ina236PowerMonitor(bench.World.PowerMonitorBus);
        monitor.BringUp();

        Assert.True(monitor.TryRead(out var voltageV, out var currentA));

        // 37.5 W through converters of 90 %, from a stand-in pack of 18 V behind 54 mΩ.
        Assert.Equal(17.87, voltageV, 0.05);
        Assert.Equal(37.5 / 0.9 / 17.87, currentA, 0.05);
        bench.Run(1000).Open("acs1", "acs2");
        Assert.True(monitor.TryRead(out voltageV, out currentA));
        Assert.Equal(14, voltageV, 0.05);
        Assert.Equal(57.5 / 0.9 / 14, currentA, 0.05);
    }

    [Fact]
    public void The_tank_holds_its_pressure_until_it_is_empty()
    {
        var feed = Bench.Drone.Feed;
        using var bench = new Bench(Bench.Drone with { PropellantKg = 0.01 }, Bench.Weightless).ReleaseHigh();
        var gauge = new Ads1115TankGauge(bench.World.TankGaugeBus, feed.GaugeFullScaleBar);
        gauge.BringUp();

        Assert.True(gauge.TryRead(out var fullBar));
        bench.Open("main", "isolation").Run(5000);
        Assert.True(gauge.TryRead(out var emptyBar));
        Assert.Equal(1, fullBar / feed.TankPressureBar, 0.02);
        Assert.Equal(0, emptyBar / feed.TankPressureBar, 0.02);
    }

    private static Bench Hovering(params Fault[] faults) =>
        new Bench(Bench.Noiseless, Bench.Weightless, faults: faults).Release(new(0, 0, 30));

    private static double BurntKg(Bench bench, int ms) => bench.World.PropellantKg - bench.Run(ms).World.PropellantKg;

    private static RangeSample LastRangeAfter(Bench bench, int ms) =>
        Enumerable.Range(0, ms / 10).Select(_ => bench.Run(10).Altimeter.Read()).ToList()[^1];
}

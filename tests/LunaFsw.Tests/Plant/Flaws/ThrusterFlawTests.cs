using LunaFsw.Maths;
using static LunaFsw.Tests.Plant.Flaws.TappedWorld;

namespace LunaFsw.Tests.Plant.Flaws;

/// <summary>Each flaw is measured back from the motion and the mass of a vehicle adrift.</summary>
public sealed class ThrusterFlawTests
{
    private static readonly string[] Engine = ["main", "isolation"];

    [Theory]
    [InlineData("", 10)]
    [InlineData("thrust_lag_ms = [20, 45]", 32.5)]
    [InlineData("thrust_lag_ms = 90", 90)]
    public void Thrust_rises_and_tails_off_with_the_lag(string flaw, double lagMs)
    {
        var thrustN = ThrustN(Primed(flaw).Run(1006, Engine).Run(200, "isolation"));

        Assert.Equal(lagMs, thrustN[6..1006].Sum(newtons => 1 - newtons / 50), 0.01);
        Assert.Equal(Math.Exp(-50 / lagMs), thrustN[1070] / thrustN[1020], 1e-3);
    }

    [Fact]
    public void Slow_valves_open_and_close_late()
    {
        var thrustN = ThrustN(Primed("valve_delay_factor = 2\nthrust_lag_ms = 0").Run(50, Engine).Run(50, "isolation"));

        Assert.Equal(12, Array.FindIndex(thrustN, newtons => newtons > 0));
        Assert.Equal(50 + 8, Array.FindLastIndex(thrustN, newtons => newtons > 0) + 1);
    }

    [Theory]
    [InlineData(2.5)]
    [InlineData(5)]
    public void A_cold_bed_gives_half_the_thrust_for_the_whole_flow_until_it_is_warm(double warmS)
    {
        var fired = Primed($"cold_catalyst = {{ loss_percent = 50, warm_s = {warmS} }}").Run(6 + (int)(warmS * 1000), Engine);
        var thrustN = ThrustN(fired);

        Assert.Equal(25, thrustN[56], 0.5);
        Assert.InRange(thrustN[thrustN.Length / 2], 40, 45);
        Assert.InRange(thrustN[^1], 48.5, 49);
        Assert.Equal(1, (3 - fired.World.PropellantKg) / (50 * warmS / (150 * 9.81)), 0.005);
    }

    [Fact]
    public void Short_pulses_warm_their_own_bed_which_cools_again()
    {
        var pulsed = Primed("cold_catalyst = { loss_percent = 50, warm_s = 3 }");
        for (var pulse = 0; pulse < 20; pulse++)
        {
            pulsed.Run(20, Engine).Run(180, "isolation");
        }

        Assert.InRange(ThrustN(pulsed.Run(70, Engine))[^1], 47, 50);
        Assert.Equal(1, ThrustN(pulsed.Run(1000).Run(70, "acs1"))[^1], 0.05);
        Assert.InRange(ThrustN(pulsed.Run(200_000, "isolation").Run(70, Engine))[^1], 30, 36);
    }

    [Theory]
    [InlineData("weak_pulse_percent = 25", 22, 15, 20)]
    [InlineData("weak_pulse_percent = 25", 102, 95, 100)]
    [InlineData("weak_pulse_percent = 25\nthrust_lag_ms = 45", 22, 15, 20)]
    [InlineData("wasteful_pulse_percent = 33", 22, 20, 26.6)]
    [InlineData("wasteful_pulse_percent = 33", 102, 100, 106.6)]
    public void The_first_20_ms_of_every_pulse_are_poor(string flaw, int onMs, double thrustMs, double flowMs)
    {
        var pulsed = Primed(flaw).Run(onMs, Engine).Run(30, "isolation").Run(onMs, Engine).Run(1000);

        Assert.Equal(thrustMs, ThrustN(pulsed).Sum() / 50 / 2, 0.01);
        Assert.Equal(flowMs, (3 - pulsed.World.PropellantKg) * 150 * 9.81 / 50 * 1000 / 2, 0.01);
    }

    [Fact]
    public void Rough_burning_has_its_size_and_its_bandwidth_and_no_mean()
    {
        var thrustN = ThrustN(Primed("rough_burning = { rms_percent = 4 }").Run(20_000, Engine));
        double[] rough = [.. thrustN[200..].Select(newtons => newtons / 50 - 1)];
        var variance = rough.Average(share => share * share);

        Assert.Equal(0, rough.Average(), 0.002);
        Assert.Equal(0.04, Math.Sqrt(variance), 0.001);
        Assert.Equal(80, -Math.Log(rough.Zip(rough[1..], (a, b) => a * b).Average() / variance) * 1000 / Math.Tau, 5.0);
    }

    [Fact]
    public void The_main_engine_starves_the_jets_only_while_it_flows()
    {
        var firing = Primed("shared_feed_percent = 10");

        Assert.Equal(2, SideN(firing.Run(200, "acs5", "isolation")), 1e-4);
        Assert.Equal(1.8, SideN(firing.Run(200, ["acs5", .. Engine])), 1e-4);
        Assert.Equal(50, ThrustN(firing)[^1], 0.05);

        static double SideN(TappedWorld world) => world.Sensed[^1].SpecificForceMps2.X * world.State.MassKg;
    }

    [Theory]
    [InlineData(0.05, 55)]
    [InlineData(0.4, 52.95)]
    [InlineData(0.51, 50)]
    public void The_ground_adds_thrust_close_by(double feetM, double expectedN)
    {
        var low = new TappedWorld(Built("thrust_lag_ms = 0\nground_cushion = { gain_percent = 10 }"), Bench.Weightless);

        Assert.Equal(expectedN, ThrustN(low.Release(new(0, 0, feetM)).Run(100, "isolation").Run(7, Engine))[^1], 0.01);
    }

    [Theory]
    [InlineData("offset_mm = 2", 50 * 0.002)]
    [InlineData("engine_skew_deg = 0.5", 50 * 0.15 * 0.0087265)]
    public void The_engine_misses_the_centre_of_mass(string flaw, double torqueNm)
    {
        var fired = Primed($"thrust_lag_ms = 0\nmass_properties = {{ {flaw} }}").Run(106, Engine);

        Assert.Equal(torqueNm, fired.State.RateRadps.Horizontal.Length / 0.1 * 0.1625, torqueNm * 1e-3);
    }

    [Fact]
    public void The_centre_of_mass_sinks_with_the_propellant()
    {
        var burnt = Primed("thrust_lag_ms = 0\nmass_properties = { sink_mm = 15 }").Run(44_150, Engine).Run(100).Run(106, "acs5");
        var pitchKgm2 = 0.1625 * burnt.State.MassKg / 15;

        Assert.Equal(1.5, burnt.World.PropellantKg, 0.01);
        Assert.Equal(0.14 + 0.0075, burnt.State.RateRadps.Y / 0.1 * pitchKgm2 / 2, 1e-4);
    }

    [Fact]
    public void Products_of_inertia_couple_the_axes_and_keep_the_angular_momentum()
    {
        var spun = Adrift(Built("mass_properties = { products_percent = 5 }"), rateRadps: new(0, 0, 2));
        var (yz, zx, xy) = spun.World.Draw.Flaws.InertiaProducts.Times(new(Math.Sqrt(0.01625), Math.Sqrt(0.01625), 0.1625));
        var before = Momentum();

        Assert.Equal(0.05 * 0.1625, Math.Abs(xy), 1e-12);
        Assert.InRange(spun.Run(2000).State.RateRadps.Horizontal.Length, 0.1, 1);
        Bench.AssertNear(before, Momentum(), 1e-10);

        Vec3 Momentum()
        {
            var w = spun.State.RateRadps;
            return spun.State.BodyToSite.Rotate(
                new Vec3(0.1625, xy, zx) * w.X + new Vec3(xy, 0.1625, yz) * w.Y + new Vec3(zx, yz, 0.1) * w.Z);
        }
    }

    /// <summary>Its isolation valve has been open for 100 ms.</summary>
    private static TappedWorld Primed(string flaws) => Adrift(Built(flaws)).Run(100, "isolation");

    /// <summary>Along the main axis, for each millisecond since it was primed.</summary>
    private static double[] ThrustN(TappedWorld world) =>
        [.. world.Sensed.Zip(world.MassesKg, (sensed, massKg) => sensed.SpecificForceMps2.Z * massKg).Skip(100)];
}

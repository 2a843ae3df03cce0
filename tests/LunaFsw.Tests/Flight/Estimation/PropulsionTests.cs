using LunaFsw.Flight.Vehicles;
using LunaFsw.Maths;
using LunaFsw.Missions;
using LunaFsw.Signals;
using LunaFsw.Simulation;
using LunaFsw.Tests.Simulation;
using LunaFsw.Tests.Survival;

namespace LunaFsw.Tests.Flight.Estimation;

/// <summary>Each learnt value against what the plant drew.</summary>
public sealed class PropulsionTests
{
    [Fact]
    public void The_window_keeps_every_impulse_and_takes_out_ringing_from_80_Hz()
    {
        Assert.All(Enumerable.Range(0, 10), frame => Assert.Equal(1, Smooth(ms => ms == frame ? 1 : 0).Sum(), 1e-12));
        Assert.All(Enumerable.Range(80, 420), hz =>
            Assert.InRange(Smooth(ms => Math.Sin(Math.Tau * hz * ms / 1000))[2..].Max() / 10, -1, 0.014));

        static double[] Smooth(Func<int, double> signal)
        {
            var (sum, periods) = (default(Smoothed), new double[50]);
            for (var ms = 0; ms < 10 * periods.Length; ms++)
            {
                sum.Add(signal(ms), Window.OfPeriod()[ms % 10]);
                periods[ms / 10] = ms % 10 == 9 ? sum.Take() : 0;
            }

            return periods;
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public void With_every_flaw_at_once_each_is_learnt(ulong seed)
    {
        using var sortie = Built.Tour.Having(Built.Propulsion).Begin(new(seed, Disperse: true));
        Simulator.Summarise(sortie, _ => { }).AssertLandedWithNoCondition();

        var (learnt, draw) = (sortie.Computer.Status.Propulsion, sortie.World.Draw);
        var (main, valve, extra) = (draw.Flaws.Thrusters[0], draw.Valves[0], draw.Flaws.ValveDelayFactors[0] - 1);
        var (opensMs, closesMs) = (6 * extra + valve.ExtraOpenDelayMs, 4 * extra + valve.ExtraCloseDelayMs);
        Assert.Equal(1 + draw.Thrusters[0].ThrustError, learnt.ThrustScale * (1 + 0.8 * draw.DryMassError), 0.035);
        Assert.Equal(main.LagMs!.Value, learnt.ThrustLagMs, 4.0);
        Assert.Equal(closesMs + draw.Flaws.Imus[0].FilterDelayMs, learnt.ExtraDelayMs, 3.0);
        Assert.Equal(opensMs - closesMs + 20 * main.PulseLoss, learnt.PulseLossMs, 2.0);
        Assert.Equal(draw.Flaws.Thrusters.Skip(1).Average(jet => jet.LagMs!.Value), learnt.JetLagMs, 7.0);
        Assert.Equal(sortie.World.PropellantKg, sortie.Computer.State.PropellantKg, 0.03);
    }

    [Theory]
    [InlineData("", 10, 0, 0)]
    [InlineData("thrust_lag_ms = 90", 90, 0, 0)]
    [InlineData("valve_delay_factor = 4", 10, 12, 6)]
    [InlineData("weak_pulse_percent = 50", 10, 0, 10)]
    public void Lag_delay_and_loss_are_told_apart(string flaw, double lagMs, double delayMs, double lossMs)
    {
        var learnt = Learnt(Built.Tour.Having(flaw));

        Assert.Equal(lagMs, learnt.ThrustLagMs, 2.5);
        Assert.Equal(delayMs, learnt.ExtraDelayMs, 2.0);
        Assert.Equal(lossMs, learnt.PulseLossMs, 1.5);
        Assert.Equal(1, learnt.ThrustScale, 0.015);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(20)]
    public void The_shared_feed_is_learnt(double percent)
    {
        var learnt = Learnt(Built.Tour.Having($"shared_feed_percent = {percent}\nmass_properties = {{ offset_mm = 2 }}"));

        Assert.Equal(percent / 100, learnt.FeedDroop, 0.04);
        Assert.Equal(1, learnt.JetScale, 0.06);
    }

    [Fact]
    public void The_torque_of_a_crooked_engine_about_an_offset_centre_of_mass_is_learnt()
    {
        using var sortie = Built.Tour.Having("mass_properties = { offset_mm = 3, engine_skew_deg = 0.5 }").Begin(new(5));
        Simulator.Summarise(sortie, _ => { }).AssertLandedWithNoCondition();

        var (flaws, main) = (sortie.World.Draw.Flaws, Built.Tour.Vehicle.Main);
        var trueNm = (main.PositionM - flaws.CentreOfMassM).Cross(Quat.FromRotationVector(flaws.EngineSkewRad).Rotate(main.ForceN));
        Assert.InRange(trueNm.Length, 0.05, 0.3);
        Assert.InRange((sortie.Computer.Status.Propulsion.MainTorqueNm - trueNm).Length, 0, 0.08 * trueNm.Length);
    }

    [Fact]
    public void A_cold_engine_is_followed_as_it_warms_and_its_jets_stay_cold_for_longer()
    {
        using var sortie = Built.Tour.Having("cold_catalyst = { loss_percent = 50, warm_s = 5 }").Begin(new());
        var scaleAt = new Dictionary<int, PropulsionStatus>();
        foreach (var timeS in new[] { 1, 2, 4, 12 })
        {
            sortie.FlyUntil(status => sortie.Countdown.SecondsAt(status.TimeUs) >= timeS);
            scaleAt[timeS] = sortie.Computer.Status.Propulsion;
        }

        Assert.All([1, 2, 4], timeS =>
            Assert.Equal(0.5 + 0.5 * Math.Pow(1 - Math.Exp(-3.7 * timeS / 5), 2), scaleAt[timeS].ThrustScale, 0.04));
        Assert.Equal((true, false), (scaleAt[2].IsWarming, scaleAt[12].IsWarming));
        Assert.InRange(scaleAt[2].JetScale, 0.45, 0.65);
    }

    [Theory]
    [InlineData("reference-sortie.toml")]
    [InlineData("blowdown-sortie.toml")]
    public void Propellant_that_short_pulses_waste_is_found_though_their_thrust_is_whole(string example)
    {
        using var sortie = Examples.Load(example).Having("wasteful_pulse_percent = 33").Begin(new());
        var flight = Simulator.Summarise(sortie, _ => { });

        Assert.InRange(flight.PropellantUsedKg - Simulator.Summarise(Examples.Load(example), new()).PropellantUsedKg, 0.15, 0.4);
        Assert.Equal(sortie.World.PropellantKg, sortie.Computer.State.PropellantKg, 0.07);
        Assert.Equal(20 * 0.33, sortie.Computer.Status.Propulsion.PulseWasteMs, 3.0);
    }

    [Fact]
    public void Pulses_that_lose_thrust_are_made_longer_and_fewer()
    {
        Assert.InRange(HoverPulses("weak_pulse_percent = 25"), 1, HoverPulses("") / 2);

        static int HoverPulses(string flaw) =>
            Simulator.Fly(Built.Tour.Having(flaw), new()).ValveEdges.Count(edge => edge is { Valve: 0, Open: true, TS: > 8 and < 11 });
    }

    [Fact]
    public void Steering_does_not_chase_the_ringing_of_the_gyros()
    {
        Assert.InRange(JetPulses("ringing = { accel_rms_g = 2, gyro_rms_dps = 3.5 }"), 0, 2 * JetPulses(""));

        static int JetPulses(string flaw) => Simulator.Fly(Built.Tour.Having(flaw), new(3, Disperse: true)).ValveEdges
            .Count(edge => edge is { Valve: > 0, Open: true });
    }

    private static PropulsionStatus Learnt(Mission mission)
    {
        using var sortie = mission.Begin(new());
        Simulator.Summarise(sortie, _ => { }).AssertLandedWithNoCondition();
        return sortie.Computer.Status.Propulsion;
    }
}

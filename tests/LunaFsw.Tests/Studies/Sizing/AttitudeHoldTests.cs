using CsCheck;
using LunaFsw.Flight.Control;
using LunaFsw.Flight.Vehicles;
using LunaFsw.Maths;
using LunaFsw.Signals;
using LunaFsw.Studies;
using LunaFsw.Studies.Sizing;

namespace LunaFsw.Tests.Studies.Sizing;

public class AttitudeHoldTests
{
    private static readonly AttitudeHold Pitch = AttitudeHold.Of(VehicleFile.BuiltIn, BodyAxis.Pitch);

    /// <summary>The dead band is from 1 to 20 times the angle turned in one pulse, so that a cycle takes few steps.</summary>
    private static readonly Gen<AttitudeHold> Holds = Gen.Select(
        Gen.Double[0.005, 0.05], Gen.Double[0.5, 5], Gen.Double[0.05, 0.3], Gen.Double[0.5, 20], Gen.Double[1, 20],
        (pulseS, thrustN, armM, inertiaKgm2, width) => new AttitudeHold
        {
            DeadbandDeg = width * thrustN * armM / inertiaKgm2 * pulseS * pulseS * Units.DegPerRad,
            MinPulseS = pulseS,
            ThrustN = thrustN,
            ArmM = armM,
            InertiaKgm2 = inertiaKgm2,
            IspS = 70,
        });

    [Fact]
    public void The_undisturbed_cycle_agrees_with_integration() =>
        Holds.Check(hold => AssertAgrees(hold, leadS: 0), count: 30);

    [Fact]
    public void The_one_sided_cycle_agrees_with_integration() => Gen.Select(Holds, Gen.Double[0.06, 0.9]).Check(
        drawn =>
        {
            var hold = drawn.Item1 with { DisturbanceNm = drawn.Item2 * drawn.Item1.ThrustN * drawn.Item1.ArmM };

            Assert.True(hold.Solve().IsOneSided);
            AssertAgrees(hold, leadS: hold.MinPulseS);
        },
        count: 30);

    [Fact]
    public void The_mean_under_a_weak_disturbance_agrees_with_integration() => Gen.Select(Holds, Gen.Double[0.0005, 0.003]).Check(
        drawn =>
        {
            var hold = drawn.Item1 with { DisturbanceNm = drawn.Item2 * drawn.Item1.ThrustN * drawn.Item1.ArmM };
            var (cycle, stepped) = (hold.Solve(), Stepped(hold, pulses: 1000, stepsInPulse: 20, leadS: 0));

            Assert.False(cycle.IsOneSided);
            Assert.Equal(stepped.Duty, cycle.Duty, 0.05 * cycle.Duty);
        },
        count: 10);

    [Fact]
    public void The_trace_closes_after_a_period() => Assert.All([Pitch, Pitch with { DisturbanceNm = 0.05 }], hold =>
    {
        var cycle = hold.Solve();
        var last = hold.Trace(cycle.IsOneSided ? 1 : 2)[^1];

        Assert.Equal(cycle.PeriodS, last.TimeS, 1e-9);
        Assert.Equal(hold.DeadbandDeg, last.AngleDeg, 1e-9);
        Assert.Equal(cycle.PeakRateDps, last.RateDps, 1e-9);
    });

    [Fact]
    public void A_strong_disturbance_lengthens_the_pulse_to_keep_the_gap()
    {
        var cycle = (Pitch with { DisturbanceNm = 0.3 }).Solve();

        Assert.Equal(0.75, cycle.Duty, 1e-12);
        Assert.Equal(0.022, cycle.PeriodS - cycle.PulseLengthS, 1e-12);
    }

    [Theory]
    [InlineData(BodyAxis.Roll, 0.1625)]
    [InlineData(BodyAxis.Pitch, 0.1625)]
    [InlineData(BodyAxis.Yaw, 0.1)]
    public void The_dead_band_is_where_the_flights_controller_fires_a_pair_of_jets(BodyAxis axis, double inertiaKgm2)
    {
        var (hold, vehicle) = (AttitudeHold.Of(VehicleFile.BuiltIn, axis), VehicleFile.BuiltIn.Vehicle);
        var agility = Steering.AgilityOf(vehicle);
        bool Fires(double share)
        {
            var wantedRadps = (axis == BodyAxis.Yaw ? agility.Yaw : agility.Tilt).RateFor(share * hold.DeadbandDeg * Units.RadPerDeg)
                + hold.Solve().PeakRateDps * Units.RadPerDeg;
            var about = new[] { Vec3.UnitX, Vec3.UnitY, Vec3.UnitZ }[(int)axis];
            return new JetSelector(vehicle).Select(about * (wantedRadps / 0.018), new(0b1_1111_1110), ValveSet.AllClosed).Any;
        }

        Assert.Equal((4, 0.018, inertiaKgm2), (hold.ThrustN, hold.MinPulseS, hold.InertiaKgm2));
        Assert.Equal(0.1, hold.ArmM, 1e-12);
        Assert.Equal((false, true), (Fires(0.99), Fires(1.01)));
    }

    [Fact]
    public void Jets_no_stronger_than_the_disturbance_are_refused() =>
        Assert.Contains("less than the jets' 0.4 N·m", Assert.Throws<StudyException>((Pitch with { DisturbanceNm = 0.5 }).Solve).Message);

    private static void AssertAgrees(AttitudeHold hold, double leadS)
    {
        const double Tolerance = 0.003;
        var (cycle, stepped) = (hold.Solve(), Stepped(hold, pulses: 20, stepsInPulse: 2000, leadS));

        Assert.Equal(stepped.PeriodS, cycle.PeriodS, Tolerance * cycle.PeriodS);
        Assert.Equal(stepped.Duty, cycle.Duty, Tolerance * cycle.Duty);
        Assert.Equal(stepped.Duty * hold.TimeS / hold.MinPulseS, cycle.Pulses, Tolerance * cycle.Pulses);
        Assert.Equal(stepped.Duty * hold.TimeS * hold.ThrustN / (70 * 9.81), cycle.PropellantKg, Tolerance * cycle.PropellantKg);
        Assert.Equal(stepped.PeakDeg, cycle.PeakErrorDeg, Tolerance * cycle.PeakErrorDeg);
    }

    /// <summary>Fixed steps with the switching rule and nothing else, from the positive edge at the rate that a pulse reverses.</summary>
    /// <param name="leadS">Rate feedback: a body that turns faster than it did at the start is pulsed sooner.</param>
    private static (double PeriodS, double Duty, double PeakDeg) Stepped(AttitudeHold hold, int pulses, int stepsInPulse, double leadS)
    {
        double stepS = hold.MinPulseS / stepsInPulse, edgeRad = hold.DeadbandDeg * Units.RadPerDeg, torqueNm = hold.ThrustN * hold.ArmM;
        double angleRad = edgeRad, rateRadps = (torqueNm - hold.DisturbanceNm) / hold.InertiaKgm2 * hold.MinPulseS / 2, peakRad = 0;
        var startRadps = rateRadps;
        int steps = 0, fired = 0, opposing = 0, stepsLeft = 0, sign = 0;
        for (; ; steps++)
        {
            if (stepsLeft == 0 && Math.Abs(angleRad) + leadS * (Math.Abs(rateRadps) - startRadps) >= edgeRad && angleRad * rateRadps > 0)
            {
                if (fired++ == pulses)
                {
                    return (steps * stepS / opposing, (double)pulses * stepsInPulse / steps, peakRad * Units.DegPerRad);
                }

                (stepsLeft, sign) = (stepsInPulse, -Math.Sign(angleRad));
                opposing += sign < 0 ? 1 : 0;
            }

            var changeRadps = (hold.DisturbanceNm + (stepsLeft > 0 ? sign * torqueNm : 0)) / hold.InertiaKgm2 * stepS;
            (angleRad, rateRadps) = (angleRad + (rateRadps + changeRadps / 2) * stepS, rateRadps + changeRadps);
            (stepsLeft, peakRad) = (Math.Max(stepsLeft - 1, 0), Math.Max(peakRad, Math.Abs(angleRad)));
        }
    }
}

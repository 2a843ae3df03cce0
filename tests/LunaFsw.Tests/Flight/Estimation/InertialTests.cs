using LunaFsw.Maths;
using LunaFsw.Missions;
using LunaFsw.Signals;

namespace LunaFsw.Tests.Flight.Estimation;

public sealed class InertialTests
{
    private static readonly Mission Reference = Examples.ReferenceSortie;

    [Theory]
    [InlineData(90, 1.62)]
    [InlineData(217, 3.71)]
    public void Alignment_finds_the_tilt_of_a_steep_pad_and_keeps_the_heading(double headingDeg, double gravityMps2)
    {
        var vehicle = Reference.Vehicle with { Dispersions = Reference.Vehicle.Dispersions with { PadSlopeDeg = 5 } };
        var mission = Reference with { Vehicle = vehicle, Site = new(gravityMps2, HeadingDeg: headingDeg) };
        var flight = new ScriptedFlight(mission).Align();

        // An accelerometer's bias looks like tilt, so that is all the error there should be.
        var biasTiltRad = 0.5e-3 * 9.81 / gravityMps2;
        Assert.True(flight.BodyToSite.TiltRad > 10 * biasTiltRad);
        Assert.InRange(flight.AttitudeErrorRad.Horizontal.Length, 0, 3.5 * biasTiltRad);
        Assert.InRange(flight.Navigator.AttitudeSigmaRad.X / biasTiltRad, 0.95, 1.05);
        Assert.InRange(Math.Abs(flight.AttitudeErrorRad.Z), 0, 1e-3);
        Assert.InRange(flight.PositionErrorM.Length, 0, 1e-9);
        Assert.False(flight.Navigator.AltimeterRejected);
    }

    [Fact]
    public void A_knock_on_the_pad_is_not_learnt_as_gyro_bias()
    {
        var (calm, knocked) = (new ScriptedFlight(Reference).Stand(30), new ScriptedFlight(Reference).Stand(30));
        foreach (var rateRadps in new[] { 0.02, -0.02, 0 })
        {
            knocked.ImuFault = sample => sample with { RateRadps = sample.RateRadps + Vec3.UnitX * rateRadps };
            knocked.Stand(rateRadps > 0 ? 0.5 : 0.25);
        }

        calm.Stand(31).Aim(0, 30).Fly(60);
        knocked.Stand(30).Aim(0, 30).Fly(60);
        Assert.InRange((knocked.PositionErrorM - calm.PositionErrorM).Length, 0, 0.5);
    }

    [Fact]
    public void A_landing_mid_mission_takes_out_most_of_the_drift()
    {
        double beforeM = 0, afterM = 0;
        for (ulong seed = 1; seed <= 8; seed++)
        {
            var flight = new ScriptedFlight(Reference, seed).Align().GoTo(0, 20).GoTo(100, 20).Fly(40).GoTo(100, 0).Settle();
            beforeM += flight.PositionErrorM.Length;
            afterM += flight.Stand(2).PositionErrorM.Length;
            Assert.InRange(flight.GoTo(100, 10).VelocityErrorMps.Length, 0, 0.03);
        }

        Assert.InRange(afterM, 0, beforeM / 4);
    }

    [Theory]
    [InlineData("missing")]
    [InlineData("saturated")]
    [InlineData("stuck")]
    [InlineData("stall")]
    public void A_gap_in_the_middle_of_a_slew_costs_under_a_milliradian_and_the_covariance_knows(string fault)
    {
        var consistency = new Consistency(fault);
        double sumRad2 = 0;
        const int Flights = 40;
        for (var seed = 1; seed <= Flights; seed++)
        {
            var flight = new ScriptedFlight(Reference, (ulong)seed).Stand(5).Aim(0, 10).Fly(3).Aim(200, 10).Fly(0.02 * seed);
            var (beforeRad, sigmaRad) = (flight.AttitudeErrorRad, flight.Navigator.AttitudeSigmaRad);
            ImuSample? held = null;
            flight.ImuFault = sample => fault switch
            {
                "missing" => default,
                "saturated" => new(ImuStatus.Saturated, new(78, 78, 78), new(8.7, 8.7, 8.7)),
                "stuck" => held ??= sample,
                _ => sample,
            };
            flight.Stall(fault == "stall" ? 50 : 0);
            flight.Fly(0.1);
            Assert.Equal(fault != "stall", flight.Navigator.ImuBridged);
            Assert.InRange(flight.Navigator.ImuSilentMs, fault == "stall" ? 0 : 99, fault == "stall" ? 0 : 100);

            flight.ImuFault = sample => sample;
            flight.Fly(0.002);
            Assert.False(flight.Navigator.ImuBridged);
            sumRad2 += (flight.AttitudeErrorRad - beforeRad).LengthSquared;
            Assert.True(flight.Fly(0.1).Navigator.AttitudeSigmaRad.Z > sigmaRad.Z);
            flight.Fly(10);
            consistency.Add(flight.VelocityErrorMps, flight.Navigator.VelocitySigmaMps);
        }

        TestContext.Current.TestOutputHelper?.WriteLine($"{Math.Sqrt(sumRad2 / Flights) * 1000:F2} mrad RMS");
        Assert.InRange(Math.Sqrt(sumRad2 / Flights), 0, 5e-4);
        consistency.AssertChiSquare();
    }

    [Fact]
    public void An_imu_lost_for_good_shows_in_the_sigmas()
    {
        var flight = new ScriptedFlight(Reference).Align().GoTo(0, 30);
        flight.ImuFault = _ => default;
        flight.Fly(2);

        Assert.Equal(2000, flight.Navigator.ImuSilentMs);
        Assert.InRange(flight.Navigator.AttitudeSigmaRad.X, 0.02, 1);
    }

    [Fact]
    public void A_vehicle_file_with_perfect_sensors_navigates_and_is_never_taken_for_stuck()
    {
        var vehicle = Reference.Vehicle with
        {
            Imu = new(0, 0, 0, 300, 5, new("icm-42688-p")),
            Altimeter = new(70, 0, new("tf03")),
            Dispersions = new(),
        };
        var flight = new ScriptedFlight(Reference with { Vehicle = vehicle });
        flight.Watch = () => Assert.False(flight.Navigator.ImuBridged || flight.Navigator.AltimeterRejected);
        flight.Align().GoTo(0, 30).Fly(10).GoTo(50, 30).GoTo(50, 0.5);

        Assert.InRange(flight.PositionErrorM.Length, 0, 1);
        Assert.InRange(flight.HeightErrorM, -0.03, 0.03);
    }

    [Fact]
    public void Nothing_is_allocated_after_the_restart()
    {
        var flight = new ScriptedFlight(Reference).Stand(2).Aim(200, 30).Fly(1);
        flight.Navigator.Restart();
        var before = GC.GetAllocatedBytesForCurrentThread();
        flight.Stand(2).Fly(30).Stall(50);
        flight.Fly(1).Stand(1);

        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
    }
}

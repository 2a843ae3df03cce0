using LunaFsw.Maths;
using LunaFsw.Missions;
using LunaFsw.Missions.Faults;
using LunaFsw.Signals;
using LunaFsw.Simulation.Results;
using LunaFsw.Tests.Plant.Flaws;
using LunaFsw.Tests.Survival;
using static LunaFsw.Tests.Simulation.Flights;

namespace LunaFsw.Tests.Flight.Estimation;

/// <summary>Each flaw of a sensor, alone.</summary>
public sealed class AsBuiltNavigationTests
{
    private static readonly Mission Climb = Hop.Mission with { Waypoints = [At(0, 0, 25), At(30, 0, 25), LandAt(30, 0, 0)] };

    [Theory]
    [InlineData(35)]
    [InlineData(140)]
    public void A_late_altimeter_is_learnt(double delayMs)
    {
        var flight = Fly(Built(Climb, $"altimeter_delay_ms = {delayMs}")).Never("altimeter-out").Ends(Outcome.Landed).Flight;

        Assert.InRange(flight.Estimates[^1].Status.Filter.AltimeterDelayS * 1000 / delayMs, 0.85, 1.15);
    }

    [Fact]
    public void Declared_lever_arms_and_delays_cost_no_accuracy()
    {
        var slanting = new Vec3(0.2, 0.1, -1).Normalized();
        var vehicle = Climb.Vehicle with
        {
            Imu = Climb.Vehicle.Imu with { PositionM = new(0.3, -0.2, 0.4), DelayMs = 8 },
            Altimeter = Climb.Vehicle.Altimeter with { PositionM = new(0.3, 0, 0.3), Direction = slanting, DelayMs = 120 },
        };
        var (plain, declared) = (Fly(Climb), Fly(Climb with { Vehicle = vehicle }).Never("altimeter-out").Ends(Outcome.Landed));

        // Undeclared, the IMU's lever arm alone would be 0.3 m in the lean and 0.3 m/s in the slews.
        Assert.InRange(Worst(declared, error => error.VelocityMps.Length) - Worst(plain, error => error.VelocityMps.Length), -1, 0.06);
        Assert.InRange(WorstHeightErrorM(declared), 0, WorstHeightErrorM(plain) + 0.08);
    }

    [Fact]
    public void The_sigma_allows_for_an_uncalibrated_IMU_that_warms()
    {
        // Its legs take any drift, so that it does not give up on its estimate.
        var sortie = Examples.ReferenceSortie;
        var limits = sortie.Vehicle.TouchdownLimits with { HorizontalMps = 9 };
        sortie = sortie with { Vehicle = sortie.Vehicle with { TouchdownLimits = limits } };
        var warm = Fly(Built(sortie, "imu_warming = { rise_c = 6, gyro_dps_per_c = 0.005, accel_mg_per_c = 0.15 }")).Flight;
        var (truth, estimate) = warm.Truth.Zip(warm.Estimates).First(row => row.First.TS >= 100);
        var errorM = (truth.PositionM - estimate.Status.PositionM).Horizontal;

        // With no warming, the sigma is under 4 m by then.
        Assert.InRange(errorM.Length, 20, 200);
        Assert.InRange(errorM.Over(estimate.Status.PositionSigmaM).Length, 0.5, 3);
    }

    [Fact]
    public void The_altimeter_steadies_the_climb_rate_however_unsure_the_filter_is_of_its_drift()
    {
        // Only the accelerometer answers to the warming, but the filter must allow for a gyro that does, and for sloping ground.
        var sortie = Built(Examples.ReferenceSortie, """
            imu_warming = { rise_c = 10, gyro_dps_per_c = 0, accel_mg_per_c = 0.45 }
            ground_slope_deg = 7.5
            """);
        var hover = sortie with { Site = Hop.Mission.Site, Waypoints = [At(0, 0, 20, dwellS: 130), LandAt(0, 0, 0)] };
        var flight = Fly(hover).Flight;
        var (truth, estimate) = flight.Truth.Zip(flight.Estimates).First(row => row.Second.Status.Stands(Condition.EstimateUncertain));

        // This is as unsure as the filter gets, since the vehicle now lands.
        Assert.InRange(estimate.Status.VelocitySigmaMps.Horizontal.Length, 1, 20);
        Assert.InRange(estimate.Status.VelocityMps.Z - truth.VelocityMps.Z, -0.08, 0.08);
        Assert.InRange(estimate.Status.VelocitySigmaMps.Z, 0, 0.06);
    }

    [Fact]
    public void Walls_teach_the_filter_nothing_of_the_heading_on_the_pad()
    {
        var tube = Examples.Load("lava-tube.toml");
        using var sortie = (tube with { Site = tube.Site with { HeadingSigmaDeg = 2 } }).Begin(new());
        while (sortie.Countdown.SecondsAt(sortie.World.TimeUs) < 50)
        {
            sortie.RunFrame();
            Assert.True(sortie.Advance());
        }

        var status = sortie.Computer.Status;

        Assert.InRange(sortie.Computer.MappingStatus.ObservedDirections, 1, 6);
        Assert.InRange(status.AttitudeSigmaRad.Z * Units.DegPerRad, 2, 2.1);

        // The sigma is as of the filter's last step, and the vehicle has moved on since.
        Assert.InRange(status.PositionSigmaM.Y / status.PositionM.X * Units.DegPerRad, 1.98, 2.2);
    }

    [Fact]
    public void A_carousel_cancels_most_of_the_drift_of_a_warming_gyro()
    {
        var sortie = Built(Examples.ReferenceSortie, "imu_warming = { rise_c = 10, gyro_dps_per_c = 0.001, accel_mg_per_c = 0.015 }");
        sortie = sortie.With(imu => imu with { Tolerances = new(0.001, 0.015) });
        var (held, turned) = (Fly(sortie), Fly(sortie with { Vehicle = sortie.Vehicle with { CarouselDps = 12 } }).Ends(Outcome.Landed));

        Assert.InRange(Worst(held, error => error.VelocityMps.Length), 0.7, 2);
        Assert.InRange(Worst(turned, error => error.VelocityMps.Length), 0, 0.35);
        Assert.InRange(turned.Summary.PropellantUsedKg - held.Summary.PropellantUsedKg, -0.05, 0.05);
    }

    [Theory]
    [InlineData(4)]
    [InlineData(8)]
    public void Dust_is_no_fault_and_does_not_move_the_height(double heightM)
    {
        var flight = Fly(Built(Climb, $"dust = {{ height_m = {heightM}, spoilt_percent = 50 }}"))
            .Never("altimeter-out").Ends(Outcome.Landed);

        Assert.InRange(WorstHeightErrorM(flight), 0, 0.2);
        Assert.InRange(flight.Summary.Touchdown!.VerticalMps, 0.4, 0.8);
    }

    [Fact]
    public void Ringing_that_keeps_clipping_turns_the_vehicle_back()
    {
        var shaking = Built(Examples.ReferenceSortie, "ringing = { accel_rms_g = 6, gyro_rms_dps = 3 }");

        var flights = Enumerable.Range(1, 8).Select(seed => new Timeline(shaking, (ulong)seed, [], isReplayed: false)).ToArray();

        // The clipping has spoilt the velocity by then, so some land too fast sideways.
        Assert.All(flights, flight => flight.Within(15, "imu-clipping").Never("mission-complete"));
        Assert.InRange(flights.Count(flight => flight.Summary.Outcome == Outcome.Aborted), 4, 8);
    }

    [Fact]
    public void Garbage_near_the_ground_does_not_pass_for_dust() =>
        new Timeline(Hop.Mission, 1, [new(FaultKind.AltimeterGarbage, 1)], isReplayed: false).Within(1, "altimeter-out");

    [Fact]
    public void A_knock_restarts_the_alignment_and_leaves_the_filter_as_sure_as_it_was()
    {
        var calm = Fly(Hop.Mission).Never("alignment-restarted").Flight;
        var knocked = Fly(Built(Hop.Mission, "knock = { impulse_ns = 1.5, before_launch_s = 0.2 }")).Ends(Outcome.Landed).Flight;
        var events = knocked.Summary.Events;

        var knockS = Assert.Single(events, raised => raised.Name == "alignment-restarted").TS;
        Assert.InRange(-knockS, Hop.Mission.Vehicle.AlignS, Hop.Mission.Vehicle.AlignS + 3);
        Assert.Equal(2, events.Count(raised => raised.Name == "mode-armed"));
        Assert.InRange(SigmaAtM(knocked, 8) / SigmaAtM(calm, 8), 0.3, 1.2);

        static double SigmaAtM(FlightRecord flight, double atS) => flight.Estimates.First(row => row.TS >= atS).Status.PositionSigmaM.X;
    }

    [Fact]
    public void A_clipped_peak_is_integrated_and_counted_but_a_long_clip_is_taken_back()
    {
        static ScriptedFlight Clipped(int forMs)
        {
            var flight = new ScriptedFlight(Examples.ReferenceSortie).Stand(5).GoTo(0, 10);
            flight.ImuFault = sample => new(ImuStatus.Saturated, new(100, 0, 1.6), sample.RateRadps) { Clipping = ImuClipping.Accel };
            flight.Fly(forMs / 1000.0).ImuFault = sample => sample;
            return flight;
        }

        var (peak, fault) = (Clipped(2), Clipped(30));

        Assert.Equal((false, true), (peak.Navigator.ImuBridged, fault.Navigator.ImuBridged));
        Assert.Equal(0.2, peak.VelocityErrorMps.Length, 0.02);
        Assert.InRange(fault.VelocityErrorMps.Length, 0, 0.02);
        Assert.Equal(2, peak.Fly(0.1).Navigator.Status.ClippedSamples);
        Assert.InRange(peak.Navigator.VelocitySigmaMps.X, 0.02, 0.05);
    }

    private static Mission Built(Mission mission, string flaws) =>
        mission with { Vehicle = mission.Vehicle with { AsBuilt = TappedWorld.Built(flaws).AsBuilt } };

    private static Timeline Fly(Mission mission) => new(mission, 1, [], isReplayed: false);

    private static double WorstHeightErrorM(Timeline timeline) => Worst(timeline, error => Math.Abs(error.PositionM.Z));

    /// <summary>In the air.</summary>
    private static double Worst(Timeline timeline, Func<(Vec3 PositionM, Vec3 VelocityMps), double> size) =>
        timeline.Flight.Truth.Zip(timeline.Flight.Estimates).SkipWhile(row => row.First.TS < 1).TakeWhile(row => !row.First.Contact)
            .Max(row => size((row.First.PositionM - row.Second.Status.PositionM, row.First.VelocityMps - row.Second.Status.VelocityMps)));
}

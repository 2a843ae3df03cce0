using LunaFsw.Maths;
using LunaFsw.Missions;
using LunaFsw.Missions.Faults;
using LunaFsw.Missions.Vehicles;
using LunaFsw.Simulation.Results;
using static LunaFsw.Tests.Simulation.Flights;

namespace LunaFsw.Tests.Survival;

public sealed class TwoImuTests
{
    private static readonly Mission AsBuiltSortie = Examples.Load("as-built-sortie.toml");
    private static readonly Mission AsBuiltHop = HopWith(AsBuiltSortie.Vehicle.AsBuilt with { Knock = new() });

    [Theory]
    [InlineData("ImuDropout", 0)]
    [InlineData("ImuStuck", 0)]
    [InlineData("ImuSaturated", 0)]
    [InlineData("GyroOffset", 4)]
    public void Either_may_fail_at_any_time_of_an_as_built_hop(string kind, double value)
    {
        var healthy = new Timeline(AsBuiltHop, 1, [], isReplayed: false).Ends(Outcome.Landed).Never("gyros-disagree");
        var touchS = healthy.Within(60, "contact-sensed").NowS;
        var liftOffS = healthy.Flight.Truth.First(row => row.TS > 0 && !row.Contact).TS;
        for (var part = 0; part <= 5; part++)
        {
            var (failed, other) = part % 2 == 0 ? ("imu1", "imu2") : ("imu2", "imu1");
            var atS = Math.Round(liftOffS + (touchS - 0.2 - liftOffS) * part / 5, 3);
            Fault fault = new(Enum.Parse<FaultKind>(kind), atS, Target: failed, Value: value);

            new Timeline(AsBuiltHop, 1, [fault], isReplayed: part == 2)
                .Within(0.2, $"{failed}-out").Never($"{other}-out").Never("imu-gap").Ends(Outcome.Landed);
        }
    }

    [Fact]
    public void A_step_is_laid_at_the_right_door_by_the_thruster_model_and_leaves_no_trace()
    {
        // With an IMU askew or late, the error of attitude would depend on the motion, which differs between the two flights.
        var hop = HopWith(AsBuiltHop.Vehicle.AsBuilt with { ImuMounting = new(), ImuFilterDelayMs = default, ImuClockPercent = default });
        var healthy = new Timeline(hop, 2, [], isReplayed: false);
        var faulty = new Timeline(hop, 2, [new(FaultKind.GyroOffset, 6, Target: "imu1", Value: 4)], isReplayed: false)
            .Within(0.15, "gyros-disagree").Within(0, "imu-outvoted", "thruster model shows that imu1 is wrong");

        // Left in, the tenth of a second before the vote would have turned the estimate by 0.3°.
        Assert.InRange((AttitudeErrorDeg(faulty, 6.5) - AttitudeErrorDeg(healthy, 6.5)).Length, 0, 0.05);
    }

    [Theory]
    [InlineData("imu1")]
    [InlineData("imu2")]
    public void An_offset_too_small_for_the_thruster_model_is_settled_by_the_altimeter(string failed)
    {
        var hover = AsBuiltHop with { Waypoints = [At(0, 0, 20) with { DwellS = 30 }, LandAt(0, 0, 0)] };
        hover = hover with { Vehicle = hover.Vehicle with { CarouselDps = 0 } };

        // The window of 1 s shows it, and is judged every 0.1 s. A vehicle that flew on the wrong IMU meanwhile is truly off its course.
        var flight = new Timeline(hover, 3, [new(FaultKind.GyroOffset, 12, Target: failed, Value: 0.8)], isReplayed: false)
            .Within(1.1, "imus-at-odds").Within(20, "imu-outvoted", $"altimeter shows that {failed} is wrong");
        var strayedM = flight.Flight.Truth.Max(row => row.PositionM.Horizontal.Length);
        flight.Ends(strayedM > 4 ? Outcome.Aborted : Outcome.Landed);
    }

    [Fact]
    public void One_that_comes_back_is_averaged_in_again()
    {
        var flight = new Timeline(AsBuiltHop, 1, [new(FaultKind.ImuDropout, 5, ForS: 0.5, Target: "imu2")], isReplayed: false)
            .Within(0.05, "imu2-out").Within(2, "imu2-out-cleared").Ends(Outcome.Landed).Flight;

        Assert.Equal((3u, 1u, 3u), (InUse(4.5), InUse(5.3), InUse(8)));

        uint InUse(double atS) => flight.Estimates.First(row => row.TS >= atS).Status.Filter.ImusInUse;
    }

    [Theory]
    [InlineData("ImuDropout")]
    [InlineData("ImuStuck")]
    public void A_gap_in_both_is_bridged_through_the_ringing(string kind)
    {
        var hop = HopWith(AsBuiltHop.Vehicle.AsBuilt with { ImuMounting = new(), ImuFilterDelayMs = default });
        var tiltsDeg = Enumerable.Range(0, 6)
            .Select(i => new Timeline(hop, (ulong)i + 1, [new(Enum.Parse<FaultKind>(kind), 6.05 + i, ForS: 0.1)], isReplayed: false))
            .Select((flight, i) => (AttitudeErrorDeg(flight, 6.25 + i) - AttitudeErrorDeg(flight, 5.95 + i)).Horizontal.Length);

        // One ringing sample at each end of the gap, in place of the smoothed rate, gives twice this.
        Assert.InRange(tiltsDeg.Average(), 0, 0.08);
    }

    [Fact]
    public void An_early_loss_turns_the_vehicle_back_only_if_the_other_would_drift_too_far()
    {
        var ideal = Examples.ReferenceSortie;
        ideal = ideal with { Vehicle = ideal.Vehicle with { Imu2 = ideal.Vehicle.Imu } };
        static Timeline Losing(Mission mission, double atS) =>
            new(mission, 1, [new(FaultKind.ImuSaturated, atS, Target: "imu1")], isReplayed: false);

        Losing(ideal, 8).Never("lone-imu-drift").Ends(Outcome.Landed);
        Losing(AsBuiltSortie, 8).Within(2.1, "lone-imu-drift").EndsAtHome();

        // The coasts that follow must still be measured, beside an IMU that clips all the while.
        var later = Losing(AsBuiltSortie, 35).Never("lone-imu-drift").Ends(Outcome.Landed).Flight;
        Assert.InRange(later.Estimates.First(row => row.TS >= 120).Status.VelocitySigmaMps.X, 0, 0.35);
    }

    [Theory]
    [InlineData("ImuDropout", "imu1", "imu-alive")]
    [InlineData("ImuStuck", "imu2", "imu2-alive")]
    [InlineData("GyroOffset", "imu2", "imus-agree")]
    public void Both_must_be_healthy_to_launch(string kind, string target, string check) => Assert.StartsWith(
        $"Arming check {check} failed",
        new Timeline(AsBuiltHop, 1, [new(Enum.Parse<FaultKind>(kind), -3, Target: target, Value: 4)], isReplayed: false)
            .Ends(Outcome.Refused).Summary.Reason);

    private static Mission HopWith(AsBuilt flaws) => Hop.Of(AsBuiltSortie.Vehicle with { AsBuilt = flaws });

    private static Vec3 AttitudeErrorDeg(Timeline timeline, double atS)
    {
        var (truth, estimate) = timeline.Flight.Truth.Zip(timeline.Flight.Estimates).First(row => row.First.TS >= atS);
        return (truth.BodyToSite * estimate.Status.BodyToSite.Inverse).ToRotationVector() * Units.DegPerRad;
    }
}

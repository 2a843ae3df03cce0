using LunaFsw.Flight;
using LunaFsw.Flight.Fdir;
using LunaFsw.Flight.Planning;
using LunaFsw.Maths;
using LunaFsw.Missions;
using LunaFsw.Missions.Sites;
using LunaFsw.Missions.Vehicles;
using LunaFsw.Signals;
using LunaFsw.Simulation;
using LunaFsw.Simulation.Output;
using LunaFsw.Simulation.Results;
using LunaFsw.Tests.Simulation;
using LunaFsw.Tests.Telemetry.Recording;
using static LunaFsw.Tests.Simulation.Flights;

namespace LunaFsw.Tests.Exploring;

public sealed class LandingSpotTests
{
    private static readonly RockShape Boulders = new() { RoughnessM = 0.3, Boulders = 200, BoulderSizeM = 2 };

    /// <summary>Into a shallow pit beside the pad.</summary>
    private static readonly Mission Hop = Explorer.Mission with
    {
        Vehicle = Explorer.Mission.Vehicle with { Imu = Explorer.Mission.Vehicle.Imu with { AlignS = 8 }, Camera = null },
        Site = new(1.62, new(18, 0, 28, 4)),
        Limits = new(ClearanceM: 2),
        Waypoints = [At(14, 0, 2), LandAt(14, 0, -4)],
    };

    [Fact]
    public void A_stop_among_boulders_is_made_on_a_clear_spot_and_left_straight_up_and_the_pad_is_not_searched()
    {
        var mission = Hop with { Waypoints = [.. Hop.Waypoints, At(14, 0, 2), LandAt(0, 0)] };
        var logged = LoggedFlight.Of(mission, Explorer.Options(1, Boulders));
        var (summary, truth) = (logged.Flight.Summary, logged.Flight.Truth);

        Assert.Equal(Outcome.Landed, summary.Outcome);
        Assert.Equal(["spot-sought", "spot-move-begun", "spot-chosen"], SpotEvents(summary));
        Assert.InRange(summary.Waypoints[1].MissM, 4, 14);
        Assert.Null(summary.Touchdown!.SpotMissM);
        Assert.InRange(summary.Touchdown.MissM, 0, 1);

        var stoodS = summary.Events.First(raised => raised.Name == "contact-sensed").TS;
        Vec3[] leavingM = [.. truth.Where(row => row.TS > stoodS + 0.5).Select(row => row.PositionM)];
        var lowM = leavingM.Select(atM => atM - leavingM[0]).TakeWhile(offM => offM.Z < 1.5);
        Assert.InRange(lowM.Max(offM => offM.Horizontal.Length), 0, 0.4);
        logged.AssertReplaysExactly();
    }

    [Fact]
    public void A_land_now_moves_too_and_guidance_reports_the_spot()
    {
        var mission = Hop with { Waypoints = [At(14, 0, 2), At(14, 0, -1, dwellS: 20), At(14, 0, 2), LandAt(0, 0)] };
        using var sortie = new Sortie(mission, Planner.Plan(mission), Explorer.Options(2, Boulders));
        sortie.FlyUntil(status => status.PositionM.Z < -0.5);
        sortie.Send(FlightCommand.LandNow);

        Assert.Equal(0, sortie.BytesAllocatedOnBoardToTheEnd());
        var summary = sortie.Referee.Summarise();
        Assert.Equal(Outcome.Aborted, summary.Outcome);
        Assert.Equal("spot-chosen", SpotEvents(summary)[^1]);
        Assert.InRange(summary.Touchdown!.MissM, 4, 14);
        Assert.InRange((sortie.Computer.Status.TargetM - sortie.World.State.PositionM).Horizontal.Length, 0, 0.5);
    }

    [Fact]
    public void On_a_bare_plain_the_vehicle_lands_at_its_target()
    {
        var flight = Simulator.Fly(Hop with { Site = new(1.62), Waypoints = [LandAt(6, 0)] }, new(3, Disperse: true));

        flight.AssertFlownAsWritten();
        Assert.Equal(["spot-sought", "spot-chosen"], SpotEvents(flight.Summary));
        Assert.InRange(flight.Summary.Touchdown!.MissM, 0, 0.6);
        Assert.Null(SummaryJson.From(flight)["touchdown"]!["spot_miss_m"]);
    }

    [Fact]
    public void With_little_propellant_the_plan_warns_and_the_vehicle_makes_no_move()
    {
        var (vehicle, tankKg) = (Hop.Vehicle, Planner.Plan(Hop).NeededKg + 0.1);
        var mission = Hop with { Vehicle = vehicle with { PropellantKg = tankKg } };
        var summary = Simulator.Summarise(mission, new(1, Disperse: true));

        Assert.DoesNotContain(Planner.Plan(Hop).Warnings, warning => warning.Contains("spot"));
        Assert.Contains(Planner.Plan(mission).Warnings, warning => warning.StartsWith("Moving to a clear spot"));
        Assert.Equal(["spot-sought", "no-clear-spot"], SpotEvents(summary));
        Assert.Contains("too little propellant", summary.Events.Single(raised => raised.Name == "no-clear-spot").Detail);
        Assert.True(summary.Outcome is Outcome.Landed or Outcome.Aborted, summary.Reason);
    }

    /// <summary>A new row of the fault table must be put on one side or the other. The first two end at the pad.</summary>
    [Fact]
    public void Only_a_land_now_that_casts_no_doubt_on_the_vehicle_allows_a_move() => Assert.Equal(
        [
            Condition.NoLiftOff, Condition.WrongWayTurn, Condition.RetreatBlocked, Condition.PropellantCritical, Condition.MonitorLandNow,
            Condition.LandingCommanded,
        ],
        FaultTable.Rules.ToArray().Where(rule => rule.Response == Response.LandNow).Select(rule => rule.Condition)
            .Where(condition => !new Health { Conditions = 1UL << (int)condition }.MustLandAtOnce));

    [Theory]
    [InlineData(0, 12, true)]
    [InlineData(0.5, 12, false)]
    [InlineData(0.5, 3, true)]
    public void The_plan_warns_of_a_scanner_that_cannot_see_the_ground(double lean, double rangeM, bool warns)
    {
        var scanner = new ScannerSpec(ScannerModel.Ld19, rangeM, 0.01, Vec3.Zero, new Vec3(lean, 0, 1).Normalized(), 0.5);
        var plan = Planner.Plan(Hop with { Vehicle = Hop.Vehicle with { Scanner = scanner } });

        Assert.Equal(warns, plan.Warnings.Any(warning => warning.Contains("does not see the ground")));
    }

    private static string[] SpotEvents(FlightSummary summary) =>
        [.. summary.Events.Select(raised => raised.Name).Where(name => name.Contains("spot"))];
}

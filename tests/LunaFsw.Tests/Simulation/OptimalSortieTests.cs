using LunaFsw.Flight.Planning;
using LunaFsw.Flight.Planning.Arcs;
using LunaFsw.Maths;
using LunaFsw.Missions;
using LunaFsw.Missions.Faults;
using LunaFsw.Missions.Sites;
using LunaFsw.Signals;
using LunaFsw.Simulation;
using LunaFsw.Simulation.Results;
using LunaFsw.Tests.Survival;
using LunaFsw.Tests.Telemetry.Recording;
using static LunaFsw.Tests.Simulation.Flights;

namespace LunaFsw.Tests.Simulation;

public sealed class OptimalSortieTests
{
    private static readonly Mission Optimal = Examples.Load("optimal-sortie.toml");

    [Fact]
    public void It_holds_its_ten_seconds_on_at_most_1_42_kg_and_replays_exactly()
    {
        var logged = LoggedFlight.Of(Optimal, new());

        AssertFlownByArcs(logged.Flight);
        logged.AssertReplaysExactly();
        Assert.Equal(1.21, PointMassKg(Optimal), 0.01);
        Assert.InRange(logged.Flight.Summary.PropellantUsedKg, 1.21, 1.42);
        Assert.InRange(logged.Flight.Summary.Waypoints[0].DwellS, 10, 10.1);
    }

    [Theory]
    [InlineData(150, 200, 88, 105, 0, 10)]
    [InlineData(90, 310, 49, 40, 0, 8)]
    [InlineData(400, 45, 100, 107, 25, 7)]
    [InlineData(60, 135, 80, 160, 0, 20)]
    [InlineData(250, 270, 30, 60, 0, 7)]
    [InlineData(120, 10, 160, 25, -50, 10)]
    public void Other_pits_come_within_0_21_kg_of_their_own_bound(
        double distanceM, double bearingDeg, double diameterM, double depthM, double asideM, double overFloorM)
    {
        var (east, north) = Math.SinCos(bearingDeg * Units.RadPerDeg);
        var mission = Optimal with
        {
            Site = new(1.62, new Pit(east * distanceM, north * distanceM, diameterM, depthM)),
            Waypoints = [At(east * distanceM + asideM, north * distanceM, overFloorM - depthM, 10), LandAt(0, 0)],
        };

        var flight = Simulator.Fly(mission, new());

        AssertFlownByArcs(flight);
        TestContext.Current.TestOutputHelper?.WriteLine($"over the bound: {flight.Summary.PropellantUsedKg - PointMassKg(mission):F3} kg");
        Assert.InRange(flight.Summary.PropellantUsedKg - PointMassKg(mission), 0, 0.21);
    }

    [Theory]
    [InlineData("reference-sortie.toml")]
    [InlineData("mare-tranquillitatis.toml")]
    [InlineData("marius-hills.toml")]
    [InlineData("blowdown-sortie.toml")]
    public void Any_mission_may_be_flown_by_arcs(string fileName)
    {
        var mission = Examples.Load(fileName) with { IsFuelOptimal = true };
        var everyArc = Planner.Plan(mission) with { DeclinedArcs = new Dictionary<int, string>() };
        using var flight = new RecordedSortie(mission, everyArc, new(2, Disperse: true), null, null, null);
        while (flight.Step())
        {
        }

        AssertFlownByArcs(flight.Finish());
    }

    [Fact]
    public void A_stage_whose_arc_is_dearer_is_flown_by_legs_and_the_others_by_arcs()
    {
        var mission = Optimal with { Site = new(1.62), Waypoints = [At(0, 0, 12), LandAt(200, 0)] };

        var (flight, byLegs) = (Simulator.Fly(mission, new()), Simulator.Summarise(mission with { IsFuelOptimal = false }, new()));

        flight.AssertFlownAsWritten();
        Assert.Equal(["ascent", "arc"], flight.Summary.Legs.Select(leg => leg.Kind));
        Assert.StartsWith("Straight legs are flown to waypoint 1: they take", Assert.Single(flight.Plan.DeclinedArcs.Values));
        Assert.InRange(flight.Summary.PropellantUsedKg, 0, byLegs.PropellantUsedKg);
    }

    [Fact]
    public void A_landing_with_no_wait_is_left_by_an_arc_too() =>
        AssertFlownByArcs(Simulator.Fly(Optimal with { Waypoints = [LandAt(200, 0, -107), LandAt(0, 0)] }, new(4, Disperse: true)));

    [Fact]
    public void Arcs_keep_a_missions_speed_and_tilt_limits() => AssertFlownByArcs(Simulator.Fly(
        Optimal with { Limits = new(LateralSpeedMps: 6, ClimbSpeedMps: 6, DescentSpeedMps: 5, TiltDeg: 20) }, new(3, Disperse: true)));

    [Fact]
    public void A_solver_that_fails_in_flight_leaves_straight_legs_round_the_rim()
    {
        // The first arc is sought in the second after the arm command, when hardly a frame runs.
        Fault[] stalls = [.. Enumerable.Range(0, 22).Select(i => new Fault(FaultKind.FrameStall, -60.49 + 0.05 * i, ForS: 0.049))];
        using var sortie = new Sortie(Optimal, Planner.Plan(Optimal), new(Disperse: true) { Faults = stalls });
        sortie.FlyUntil(status => status.Mode == FlightMode.Armed);

        Assert.Equal(0, sortie.BytesAllocatedOnBoardToTheEnd());
        var summary = sortie.Referee.Summarise();
        Assert.Equal(Outcome.Landed, summary.Outcome);
        Assert.Single(summary.Events, raised => raised.Detail == "No fuel-optimal arc is flown: none was found in time.");
        Assert.InRange(summary.PropellantUsedKg, 1.45, 1.9);
    }

    [Theory]
    [InlineData(2000, -100, "kg of propellant")]
    [InlineData(200, -120, "in the rock")]
    public void An_unreachable_target_is_refused_with_the_reason(double eastM, double upM, string reason)
    {
        var mission = Optimal with { Site = new(1.62, new Pit(eastM, 0, 100, 107)), Waypoints = [At(eastM, 0, upM, 10), LandAt(0, 0)] };

        var summary = Simulator.Summarise(mission, new());

        Assert.Equal(Outcome.Refused, summary.Outcome);
        Assert.Contains(reason, summary.Reason);
    }

    [Theory]
    [InlineData(10)]
    [InlineData(24)]
    [InlineData(38)]
    public void An_abort_gets_a_fresh_arc_home(double atS)
    {
        var flight = new Timeline(Optimal, 1, new Fault(FaultKind.BatterySag, atS, Value: 14));

        flight.Within(0.7, "divert-return").Within(1.1, "arc-begun").EndsAtHome();
        Assert.InRange(flight.Summary.PropellantUsedKg, 0, 1.35);
    }

    [Theory]
    [InlineData("ValveStuckOpen", "main", 0)]
    [InlineData("ValveStuckOpen", "acs2", 0)]
    [InlineData("ValveStuckOpen", "acs7", 0)]
    [InlineData("ThrustLoss", "main", 0.15)]
    public void Faults_are_survived_anywhere_on_an_arc_with_no_allocation(string kind, string target, double value)
    {
        var plan = Planner.Plan(Optimal);
        for (var atS = 1; atS < 74; atS += 9)
        {
            using var sortie = new Sortie(
                Optimal, plan, new((ulong)atS, Disperse: true) { Faults = [new(Enum.Parse<FaultKind>(kind), atS, null, target, value)] });
            sortie.FlyUntil(status => status.Mode == FlightMode.Armed);

            Assert.Equal(0, sortie.BytesAllocatedOnBoardToTheEnd());
            Assert.True(sortie.Referee.Summarise() is { Outcome: Outcome.Landed or Outcome.Aborted }, $"At {atS} s.");
        }
    }

    private static void AssertFlownByArcs(FlightRecord flight)
    {
        flight.AssertFlownAsWritten();
        Assert.All(flight.Summary.Legs, leg => Assert.Equal("arc", leg.Kind));

        var (site, clearanceM) = (flight.Mission.Site, flight.Mission.Limits.ClearanceM);
        Vec3[] landingsM = [Vec3.Zero, .. flight.Mission.Waypoints.Where(waypoint => waypoint.Land).Select(waypoint => waypoint.PositionM)];
        var away = flight.Estimates.Where(row => row.Status.ThrustMode != ThrustMode.Off).Select(row => row.Status.PositionM)
            .Where(pointM => landingsM.All(landingM => (pointM - landingM).Horizontal.Length > 1.5 * clearanceM));
        Assert.InRange(away.Min(pointM => Math.Min(pointM.Z - site.GroundHeightM(pointM), RimDistance.OfPointM(site.Pit!, pointM))),
            clearanceM - 0.2, 99);
    }

    /// <summary>Out, the dwell and home for a point that turns at once: 45° of tilt, 5 m from the rim, and nothing else.</summary>
    private static double PointMassKg(Mission mission)
    {
        var (vehicle, waypoint) = (mission.Vehicle, mission.Waypoints[0]);
        var dweltKg = After(vehicle.WetMassKg, Vec3.Zero, waypoint.PositionM) * Math.Exp(-1.62 * waypoint.DwellS / vehicle.ExhaustSpeedMps);
        return vehicle.WetMassKg - After(dweltKg, waypoint.PositionM, Vec3.Zero);

        double After(double startKg, Vec3 fromM, Vec3 toM)
        {
            var request = new ArcRequest(fromM, default, toM, default, 1.62, vehicle.Main.ThrustN / startKg, vehicle.ExhaustSpeedMps)
            {
                TiltRad = Math.PI / 4,
            };
            var (corridor, optimiser) = (new PitCorridor(mission.Site), new ArcOptimiser(steps: 60));
            corridor.Set(request, sideM: 5, belowM: 5);
            optimiser.Begin(request, new RimAlone(corridor));
            optimiser.Finish();
            Assert.True(optimiser.HasArc);
            return startKg * Math.Exp(-optimiser.Best.DeltaVMps / vehicle.ExhaustSpeedMps);
        }
    }

    /// <summary>The plain itself in place of its clearance and funnels.</summary>
    private sealed class RimAlone(PitCorridor pit) : ICorridor
    {
        public void Sketch(in ArcRequest request, Span<Vec3> nodesM) => pit.Sketch(request, nodesM);

        public (Fence Main, Fence Floor) Around(Vec3 fromM, Vec3 toM, double bulgeM) =>
            pit.Around(fromM, toM, 0) is { Floor.Exists: true } nearRim ? (nearRim.Main, default) : (Fence.Above(0), default);

        public bool IsClear(Vec3 pointM) => pointM.Z > -0.5 || pit.IsClear(pointM);
    }
}

using CsCheck;
using LunaFsw.Flight;
using LunaFsw.Flight.Planning;
using LunaFsw.Maths;
using LunaFsw.Missions;
using LunaFsw.Missions.Sites;
using LunaFsw.Signals;
using static LunaFsw.Tests.Simulation.Flights;

namespace LunaFsw.Tests.Flight.Planning;

public sealed class TubeTests
{
    private static readonly Pit Pit = new(100, 0, 60, 50) { FunnelDiameterM = 100 };

    /// <summary>It runs east from east 130 to 190, between north ±10 and up −50 and −34.</summary>
    private static readonly Mission Mission = Examples.Load("lava-tube.toml") with
    {
        Site = new(1.62, Pit) { Tube = new(Pit, BearingDeg: 90, LengthM: 60, WidthM: 20, HeightM: 16) },
    };

    private static readonly Waypoint Over = At(100, 0, 10), Mouth = At(115, 0, -42), Home = LandAt(0, 0);

    [Fact]
    public void The_example_is_flyable_with_no_warning()
    {
        var plan = Planner.Plan(Examples.Load("lava-tube.toml"));

        Assert.Empty(plan.Refusals);
        Assert.Empty(plan.Warnings);
    }

    [Theory]
    [InlineData(160, 7, -42, "is only 3 m from the tube's side, end or roof; keep it at least 5 m (clearance_m) away.")]
    [InlineData(160, 0, -36, "is only 2 m from the tube's side, end or roof")]
    [InlineData(189, 0, -42, "is only 1 m from the tube's side, end or roof")]
    [InlineData(160, 14, -42, "is in the rock, 4 m outside the tube")]
    [InlineData(160, 0, -52, "is in the rock, 2 m under the ground; raise it to up_m = -45.")]
    public void A_waypoint_in_or_near_the_tubes_rock_is_refused(double eastM, double northM, double upM, string why) =>
        Assert.Contains(why, Assert.Single(Plan(Over, Mouth, At(eastM, northM, upM), Mouth, Over, Home).Refusals));

    [Fact]
    public void A_leg_through_the_roof_is_refused_with_a_waypoint_that_mends_it()
    {
        Assert.EndsWith(
            "add a waypoint before the mouth, such as (east 120, north 0, up -42).",
            Assert.Single(Plan(Over, At(160, 0, -42), Mouth, Over, Home).Refusals));
        Assert.Empty(Plan(Over, At(120, 0, -42), At(160, 0, -42), Mouth, Over, Home).Refusals);
    }

    [Fact]
    public void A_landing_may_be_in_the_tube_and_not_on_the_funnel()
    {
        Assert.Empty(Plan(Over, Mouth, LandAt(160, 0, -50)).Refusals);
        Assert.Contains("funnel", Assert.Single(Plan(Over, LandAt(100, 45)).Refusals));
    }

    [Fact]
    public void A_fuel_optimal_mission_may_stop_in_the_tubes_mouth() => Assert.Empty(Planner.Plan(Mission with
    {
        IsFuelOptimal = true,
        Waypoints = [Mouth, At(128, 0, -42), At(160, 0, -42), At(128, 0, -42), Mouth, Home],
    }).Refusals);

    [Fact]
    public void The_way_into_the_tube_is_cut_into_stretches_that_can_be_seen_and_the_way_out_is_not()
    {
        var route = Route.For(Mission with { Waypoints = [Over, Mouth, At(180, 0, -42), Mouth, Over, Home] });

        Assert.Equal(
            [(115, 1), (147.5, 1), (180, 0), (115, 0)],
            route.Where(leg => leg.ToM.Z < 0).Select(leg => (leg.ToM.X, leg.DwellS)));
    }

    [Fact]
    public void A_scanner_that_looks_across_the_tube_is_warned_of()
    {
        var vehicle = Mission.Vehicle with { Scanner = Mission.Vehicle.Scanner! with { SpinAxis = Vec3.UnitX } };
        var plan = Planner.Plan(Mission with { Vehicle = vehicle, Waypoints = [Over, Mouth, At(160, 0, -42), Mouth, Over, Home] });

        Assert.StartsWith("The scanner does not look along the leg to waypoint 3", Assert.Single(plan.Warnings));
    }

    [Fact]
    public void Pictures_need_a_camera() => Assert.Contains(
        "has no camera", Assert.Single(Planner.Plan(Examples.ReferenceSortie with { PhotoIntervalS = 5 }).Refusals));

    [Fact]
    public void No_accepted_leg_comes_near_rock()
    {
        var accepted = 0;
        Gen.Select(Inside(75, 128, 28, -5), Inside(125, 188, 9, -36)).Check(ends =>
        {
            var (inPit, inTube) = (new Waypoint(ends.Item1), new Waypoint(ends.Item2));
            var mission = Mission with { Waypoints = [Over, inPit, inTube, inPit, Over, Home] };
            if (!new TerrainChecks(mission).Refusals(Route.For(mission)).Any())
            {
                accepted++;
                AssertClear(ends.Item1, ends.Item2, 4.99);
            }
        }, count: 1000);
        Assert.InRange(accepted, 20, 900);
    }

    [Theory]
    [InlineData(nameof(Response.Return), 0)]
    [InlineData(nameof(Response.LandNow), -50)]
    public void A_retreat_never_climbs_into_the_roof(string response, double endUpM) => Inside(125, 185, 5, -39).Check(fromM =>
    {
        var (retreat, trail) = (new Retreat(Mission, new(0.2, 0.2, 0.2)), new Trail(Mission, mostTurns: 1));
        var legs = new RouteLeg[trail.MostLegs];
        var count = response == nameof(Response.Return)
            ? retreat.Home(fromM, trail, legs)
            : retreat.Nearest(fromM, Capability.Of(Mission, 14), legs);

        Assert.Equal(endUpM, legs[count - 1].ToM.Z);
        Assert.All(legs[..(count - 1)], leg => AssertClear(leg.FromM, leg.ToM, 1.9));
    });

    private static Gen<Vec3> Inside(double westM, double eastM, double acrossM, double topM) =>
        Gen.Select(Gen.Double[westM, eastM], Gen.Double[-acrossM, acrossM], Gen.Double[-45, topM], (x, y, z) => new Vec3(x, y, z));

    private static FlightPlan Plan(params Waypoint[] waypoints) => Planner.Plan(Mission with { Waypoints = waypoints });

    private static void AssertClear(Vec3 fromM, Vec3 toM, double keepM) => Assert.InRange(
        Enumerable.Range(0, 201).Min(i => Mission.Site.RoomM(fromM + (toM - fromM) * (i / 200.0))), keepM, double.MaxValue);
}

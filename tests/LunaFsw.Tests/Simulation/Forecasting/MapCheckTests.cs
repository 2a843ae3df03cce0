using System.Globalization;
using System.Text.RegularExpressions;
using LunaFsw.Flight.Planning;
using LunaFsw.Missions;
using LunaFsw.Plant.Ground.Maps;
using LunaFsw.Simulation.Forecasting;
using LunaFsw.Tests.Cases;
using LunaFsw.Tests.Cli;
using static LunaFsw.Tests.Simulation.Flights;

namespace LunaFsw.Tests.Simulation.Forecasting;

public sealed class MapCheckTests
{
    private static readonly Mission Uneven = new Case("rising-ground").Mission;

    [Fact]
    public void The_plan_warns_of_rising_ground_in_text_and_in_json()
    {
        var path = new Case("rising-ground").PathOf("mission.toml");
        const string Warning = "The leg from waypoint 1 to waypoint 2 meets the height map's ground at (east ";

        Assert.Contains($"warning: {Warning}", LunaRun.Of("plan", path).Error);
        var json = LunaRun.Of("plan", path, "--json");
        Assert.Equal(0, json.ExitCode);
        var first = json.Json.GetProperty("warnings")[0].GetString();
        Assert.StartsWith(Warning, first);
        Assert.EndsWith("up_m = 18 along it would clear the ground by 5 m (clearance_m).", first);
    }

    [Fact]
    public void A_map_that_cannot_be_read_leaves_the_budget_and_a_warning()
    {
        var sources = new Case("rising-ground").Sources with { MissionFileName = "elsewhere/mission.toml" };

        var plan = GroundPlanner.Plan(Uneven, sources);

        Assert.True(plan.IsFlyable);
        Assert.Matches("^The route is not checked .*no such file", plan.Warnings[0]);
    }

    [Theory]
    [InlineData(0, "")]
    [InlineData(5.4, "")]
    [InlineData(7, "passes only 3 m from the height map's ground at (east 50, north 0, up 10); up_m = 12 along it")]
    [InlineData(20, "meets the height map's ground at (east 41, north 0, up 10); up_m = 25 along it")]
    public void A_ridge_is_passed_or_warned_of(double heightM, string warning) => AssertWarns(
        warning, Ground((east, _) => heightM * Math.Clamp(Math.Min(east - 30.5, 80 - east) / 19.5, 0, 1)),
        At(0, 0, 10), At(100, 0, 10), LandAt(100, 0));

    [Fact]
    public void A_wall_beside_a_landing_is_no_matter_of_height() => AssertWarns(
        "move it sideways", Ground((east, north) => east > 20 && north >= 4 ? 9 : 0), At(0, 0, 20), At(40, 0, 20), LandAt(40, 0));

    [Theory]
    [InlineData(0.03, "")]
    [InlineData(0.1, "is a landing 3 m under the height map's ground; give it up_m = 3.")]
    [InlineData(-0.1, "is a landing 3 m above the height map's ground; give it up_m = -3.")]
    public void A_landing_lies_on_the_maps_ground(double slope, string warning) =>
        AssertWarns(warning, Ground((east, _) => slope * east), At(0, 0, 20), At(30, 0, 20), LandAt(30, 0));

    [Theory]
    [InlineData(0.2, "")]
    [InlineData(0.4, "on a slope of 21.8 deg, and this vehicle can take 15 deg")]
    public void A_landing_needs_level_ground(double slope, string warning) =>
        AssertWarns(warning, Ground((_, north) => slope * north), At(0, 0, 20), At(30, 0, 20), LandAt(30, 0));

    [Fact]
    public void The_first_place_off_the_map_is_named() => AssertWarns(
        "waypoint 2 leaves the height map at (east 0, north 42, up 10)", Ground((_, _) => 0), At(0, 0, 10), At(0, 60, 10), LandAt(0, 60));

    [Fact]
    public void So_is_the_first_with_no_data() => AssertWarns(
        "crosses pixels with no data at (east 19.5, ",
        Ground((east, _) => east is 20 or 22 ? double.NaN : 0), At(0, 0, 9), LandAt(40, 0));

    [Fact]
    public void An_arc_is_checked_where_it_leaves_the_straight_leg()
    {
        var mission = Uneven with { IsFuelOptimal = true, Waypoints = [At(0, 0, 60), At(600, 0, 60), LandAt(600, 0)] };
        var plan = Planner.Plan(mission);
        var low = new PlannedManoeuvre(ManoeuvreKind.Arc, 1, default, default, 0, 0, 0)
        {
            PathM = [new(0, 0, 60), new(300, 0, 20), new(600, 0, 60)],
        };
        var checks = new MapChecks(mission, Ground((east, _) => Math.Abs(east - 300) < 20 ? 30 : 0, columns: 351));

        Assert.True(plan.HasArcs);
        Assert.Empty(checks.Warnings(plan));
        Assert.Matches(
            "^The fuel-optimal arc from waypoint 1 to waypoint 2 meets .* straight legs at up_m = 35 ",
            Assert.Single(checks.Warnings(plan with { Manoeuvres = [low] })));
    }

    [Theory]
    [InlineData("reference-sortie.toml")]
    [InlineData("optimal-sortie.toml")]
    public void The_examples_keep_clear_of_a_map_of_their_own_pit(string example)
    {
        var mission = MissionReader.Parse(MissionReader.LoadSources(Examples.PathOf(example)));
        var map = Ground((east, north) => mission.Site.GroundHeightM(new(east, north, 0)));

        Assert.Empty(new MapChecks(mission, map).Warnings(Planner.Plan(mission)));
    }

    [Fact]
    public void The_advised_height_clears_random_hills_and_two_metres_less_does_not()
    {
        var (random, warned) = (new Random(3), 0);
        for (var round = 0; round < 40; round++)
        {
            var (topM, widthM, asideM) = (8 + 30 * random.NextDouble(), 4 + 15 * random.NextDouble(), 12 * random.NextDouble());
            var map = Ground((east, north) => topM * Math.Exp(-Math.Pow(double.Hypot(east - 90, north - asideM) / widthM, 2)));
            if (Across(10) is [var warning])
            {
                var upM = double.Parse(Regex.Match(warning, "up_m = ([0-9]+)").Groups[1].Value, CultureInfo.InvariantCulture);
                Assert.Empty(Across(upM));
                Assert.True(upM < topM + 6.01 && (asideM > 3 || Across(upM - 2) is [_]), warning);
                warned++;
            }

            List<string> Across(double upM) => Warnings(map, At(0, 0, upM), At(180, 0, upM), LandAt(180, 0));
        }

        Assert.InRange(warned, 25, 40);
    }

    /// <summary>From 20 m west of the pad to 280 m east by default, and 40 m to each side.</summary>
    private static HeightMap Ground(Func<double, double, double> heightM, int columns = 151)
    {
        float[] heightsM =
            [.. Enumerable.Range(0, columns * 41).Select(pixel => (float)heightM(2 * (pixel % columns - 10), 2 * (20 - pixel / columns)))];
        return new(heightsM, columns, (2, 2), 10, 20, NoData.Fill(heightsM, columns));
    }

    private static List<string> Warnings(HeightMap map, params Waypoint[] route) =>
        new MapChecks(Uneven with { Waypoints = route }, map).Warnings(new([], [], []));

    private static void AssertWarns(string warning, HeightMap map, params Waypoint[] route)
    {
        var warnings = Warnings(map, route);
        Assert.True(warning == "" ? warnings is [] : warnings is [var only] && only.Contains(warning), string.Join('\n', warnings));
    }
}

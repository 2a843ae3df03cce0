using CsCheck;
using LunaFsw.Flight.Planning;
using LunaFsw.Maths;
using LunaFsw.Missions;
using LunaFsw.Missions.Sites;
using static LunaFsw.Tests.Flight.Planning.Sorties;

namespace LunaFsw.Tests.Flight.Planning;

public sealed class TerrainChecksTests
{
    private static readonly Waypoint OverPit = Air(200, 0, 10);

    [Theory]
    [InlineData(140, -20, "is in the rock, 10 m outside the pit's wall; move it into the pit or raise it to up_m = 5.")]
    [InlineData(200, -110, "is in the rock, 3 m under the ground; raise it to up_m = -102.")]
    [InlineData(153, -20, "is only 3 m from the pit's wall; keep it at least 5 m (clearance_m) away.")]
    [InlineData(150, 4, "is only 4 m from the pit's rim; keep it at least 5 m (clearance_m) away.")]
    [InlineData(50, 0.5, "is only 0.5 m over the ground, and 1 m is the least; raise it to up_m = 5 or set land = true.")]
    public void A_waypoint_in_or_near_rock_is_refused_once(double eastM, double upM, string why) => Assert.Equal(
        FormattableString.Invariant($"Waypoint 2 (east {eastM}, north 0, up {upM}) {why}"),
        Refusal(Through(OverPit, Air(eastM, 0, upM), OverPit, Home)));

    [Theory]
    [InlineData(200, 0, "lies 107 m above the ground; give it up_m = -107.")]
    [InlineData(50, -1.5, "lies 1.5 m deep in the rock; give it up_m = 0.")]
    [InlineData(148, 0, "only 2 m from the pit's rim")]
    [InlineData(248, -107, "only 2 m from the pit's wall")]
    public void A_landing_must_be_on_open_ground(double eastM, double upM, string why) =>
        Assert.Contains(why, Refusal(Through(OverPit, Land(eastM, 0, upM))));

    [Fact]
    public void A_leg_through_rock_is_refused_and_the_advice_mends_it()
    {
        var deep = Air(200, 0, -100, dwellS: 10);
        Assert.Equal(
            "The straight leg from the pad to waypoint 1 goes through rock: it meets the surface at "
                + "(east 9.52, north 0, up 0), 140.48 m outside the pit's rim; "
                + "add a waypoint over the pit between them, such as (east 200, north 0, up 10).",
            Refusal(Through(deep, OverPit, Home)));
        Assert.StartsWith("The straight leg from waypoint 2 to waypoint 3 goes through", Refusal(Through(OverPit, deep, Home)));
        Assert.Empty(Planner.Plan(Through(OverPit, deep, OverPit, Home)).Refusals);
    }

    [Fact]
    public void A_leg_that_grazes_the_rim_is_refused() => Assert.Contains(
        "passes only 2.83 m from the pit's rim, at (east 152, north 0, up 2), and must keep at least 5 m (clearance_m) away",
        Refusal(Through(Air(134, 0, 20), Air(174, 0, -20), OverPit, Home)));

    [Fact]
    public void Crossing_the_rim_at_exactly_the_clearance_is_allowed() =>
        Assert.Empty(Planner.Plan(Through(Land(260, 0, 0), Home)).Refusals);

    [Fact]
    public void A_clearance_of_zero_still_keeps_the_feet_off_the_wall() => Assert.EndsWith(
        "only 0.2 m from the pit's wall; keep it at least 1 m away.",
        Refusal(Through(OverPit, Air(150.2, 0, -20), OverPit, Home) with { Limits = new(ClearanceM: 0) }));

    [Theory]
    [InlineData(20, "is over the pit, 30 m inside its rim")]
    [InlineData(53, "is only 3 m from the pit's rim")]
    public void The_pad_must_be_clear_of_the_pit(double pitEastM, string why) =>
        Assert.Contains(why, Refusal(Through(Land(-40, 0, 0)) with { Site = new Site(1.62, new Pit(pitEastM, 0, 100, 50)) }));

    [Fact]
    public void A_low_waypoint_over_level_ground_is_only_a_warning()
    {
        var plan = Planner.Plan(Through(Air(0, 0, 3), Home) with { Site = new Site(1.62) });
        Assert.True(plan.IsFlyable);
        Assert.Equal(
            ["Waypoint 1 (east 0, north 0, up 3) is only 3 m over the ground; clearance_m asks for 5 m."], plan.Warnings);
    }

    [Fact]
    public void No_point_of_a_leg_is_nearer_to_the_rim_than_the_one_found()
    {
        var pit = new Pit(10, -5, 60, 100);
        var points = Gen.Select(Between(-70, 70), Between(-50, 50), Between(-15, 20), (x, y, z) => new Vec3(x, y, z));
        var legs = Gen.Select(points, points).Select(ends => Enumerable.Range(0, 1001)
            .Select(step => ends.Item1 + (ends.Item2 - ends.Item1) * (step / 1000.0)).ToArray());
        legs.Where(leg => leg.All(point => point.Z > 0 || pit.InsideRimM(point) > 0)).Check(
            leg =>
            {
                var sampledM = leg.Min(point => RimDistance.OfPointM(pit, point));
                var foundM = RimDistance.OfPointM(pit, RimDistance.NearestOnLegM(pit, leg[0], leg[^1]));
                Assert.InRange(foundM, sampledM - 0.1, sampledM + 1e-6);
            },
            count: 1000);
    }

    private static string Refusal(Mission mission) => Assert.Single(Planner.Plan(mission).Refusals);
}

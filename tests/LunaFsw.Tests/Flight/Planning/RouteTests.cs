using CsCheck;
using LunaFsw.Flight;
using LunaFsw.Flight.Planning;
using LunaFsw.Maths;
using LunaFsw.Missions;
using static LunaFsw.Tests.Flight.Planning.Sorties;

namespace LunaFsw.Tests.Flight.Planning;

public sealed class RouteTests
{
    [Fact]
    public void The_reference_sortie_needs_no_extra_legs() =>
        Assert.Equal(Reference.Waypoints.Select(waypoint => waypoint.PositionM), Ends(Reference));

    [Fact]
    public void A_sloping_departure_and_approach_get_vertical_ends() => Assert.Equal(
        [
            new RouteLeg(new(0, 0, 0), new(0, 0, 5), 0, EndsAtWaypoint: false, DwellS: 0, Land: false),
            new RouteLeg(new(0, 0, 5), new(40, 0, 20), 0, EndsAtWaypoint: true, DwellS: 3, Land: false),
            new RouteLeg(new(40, 0, 20), new(80, 0, 5), 1, EndsAtWaypoint: false, DwellS: 0, Land: false),
            new RouteLeg(new(80, 0, 5), new(80, 0, 0), 1, EndsAtWaypoint: true, DwellS: 0, Land: true),
        ],
        Route.For(Through(Air(40, 0, 20, dwellS: 3), Land(80, 0, 0))));

    [Fact]
    public void Nearly_straight_above_is_straight_enough() =>
        Assert.Equal([new(1, 0, 30), Vec3.Zero], Ends(Through(Air(1, 0, 30), Home)));

    [Fact]
    public void A_first_waypoint_that_lands_on_the_pad_is_a_hop_of_at_least_2_m() =>
        Assert.Equal([new(0, 0, 2), Vec3.Zero], Ends(Through(Home) with { Limits = new(ClearanceM: 0) }));

    [Fact]
    public void Two_landings_in_a_row_are_joined_at_the_clearance() => Assert.Equal(
        [new(0, 0, 5), new(9, 0, 5), new(9, 0, 0), new(9, 0, 5), new(0, 0, 5), Vec3.Zero], Ends(Through(Land(9, 0, 0), Home)));

    [Fact]
    public void A_landing_ends_on_the_map_and_the_next_lift_off_starts_there() => Assert.Equal(
        [new(200, 0, -107), new(200, 0, -102), new(220, 0, -50)],
        Ends(Through(Air(200, 0, 30), Land(200, 0, -106.5), Air(220, 0, -50), Home))[2..5]);

    [Fact]
    public void Any_route_is_unbroken_visits_each_waypoint_once_and_is_upright_at_the_ground()
    {
        var coordinates = OneOf(0, 0.2, 10, 200);
        var waypoints = Gen.Select(coordinates, coordinates, OneOf(0.0, 3, 30), (east, north, upM) =>
            upM == 0 ? Land(east, north, 0) : Air(east, north, upM));
        waypoints.Array[0, 8].Check(some =>
        {
            var route = Route.For(Through([.. some, Home]));
            var visited = route.Where(leg => leg.EndsAtWaypoint).Select(leg => leg.Waypoint);
            Assert.Equal(Enumerable.Range(0, some.Length + 1), visited);
            var before = new RouteLeg(default, Vec3.Zero, 0, true, 0, Land: true);
            foreach (var leg in route)
            {
                var slope = (leg.ToM - leg.FromM).Normalized().Z;
                Assert.Equal(before.ToM, leg.FromM);
                Assert.InRange(slope, before.Land ? 0.998 : -1.001, leg.Land ? -0.998 : 1.001);
                before = leg;
            }
        });
    }

    private static Vec3[] Ends(Mission mission) => [.. Route.For(mission).Select(leg => leg.ToM)];
}

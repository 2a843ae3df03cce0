using LunaFsw.Flight.Planning;
using LunaFsw.Missions;
using LunaFsw.Simulation;
using LunaFsw.Simulation.Results;
using static LunaFsw.Tests.Flight.Planning.Sorties;

namespace LunaFsw.Tests.Flight.Planning;

public sealed class FenceChecksTests
{
    [Theory]
    [InlineData(150, 40, -110, "waypoint 2 goes 50 m outside the fence; move it, or set fence.radius_m to 204.")]
    [InlineData(210, 25, -110, "waypoint 1 goes 5 m outside the fence; move it, or set fence.ceiling_m to 34.")]
    [InlineData(210, 40, -90, "waypoint 3 goes 10 m outside the fence; move it, or set fence.floor_m to -104.")]
    public void A_route_outside_a_stated_bound_is_refused_with_the_bound_that_would_do(
        double radiusM, double ceilingM, double floorM, string said) =>
        Assert.EndsWith(said, Assert.Single(Planner.Plan(Reference with { Fence = new(radiusM, ceilingM, floorM) }).Refusals));

    [Fact]
    public void A_route_close_to_a_bound_is_warned_of_and_the_remedy_ends_the_warning()
    {
        Assert.Contains("within 1 m of the fence", Assert.Single(Planner.Plan(Reference with { Fence = new(CeilingM: 31) }).Warnings));
        Assert.Empty(Planner.Plan(Reference with { Fence = new(204, 34, -104) }).Warnings);
    }

    [Fact]
    public void A_floor_at_the_height_of_the_landing_is_not_warned_of() =>
        Assert.Empty(Planner.Plan(Through(Air(0, 0, 5), Home) with { Fence = new(FloorM: 0) }).Warnings);

    [Fact]
    public void An_arc_that_would_rise_through_the_ceiling_is_not_flown()
    {
        var free = Through(Land(100, 0, 0)) with { IsFuelOptimal = true };
        var fenced = free with { Fence = new Geofence(CeilingM: 9) };

        var flight = Simulator.Fly(fenced, new());

        Assert.InRange(Planner.Plan(free).Manoeuvres[0].PathM.Max(pointM => pointM.Z), 9, 100);
        Assert.Contains("too near the fence", Assert.Single(flight.Plan.Warnings));
        Assert.Equal(Outcome.Landed, flight.Summary.Outcome);
        Assert.InRange(flight.Truth.Max(row => row.PositionM.Z), 0, 9);
    }
}

using LunaFsw.Flight.Planning;

namespace LunaFsw.Tests.Cases;

public sealed class CheaperRouteTests
{
    [Fact]
    public void A_short_fuel_optimal_hop_on_Earth_is_planned_on_its_waypoints_and_says_so()
    {
        var mission = new Case("sideways-touchdown").Mission;

        var plan = Planner.Plan(mission);

        Assert.InRange(plan.PropellantKg, 0, Planner.Plan(mission with { IsFuelOptimal = false }).PropellantKg);
        Assert.Equal([0, 1], plan.DeclinedArcs.Keys);
        Assert.All(plan.DeclinedArcs.Values, note => Assert.StartsWith("Straight legs are flown to waypoint", note));
    }
}

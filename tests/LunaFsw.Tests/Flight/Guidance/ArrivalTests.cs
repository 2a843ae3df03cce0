using LunaFsw.Flight.Guidance;
using LunaFsw.Flight.Vehicles;
using LunaFsw.Tests.Cases;

namespace LunaFsw.Tests.Flight.Guidance;

public sealed class ArrivalTests
{
    [Fact]
    public void A_slow_vehicle_in_strong_gravity_is_held_less_closely_than_LuNaDrone()
    {
        Arrival drone = new(Examples.ReferenceSortie), hopper = new(new Case("slow-valves").Mission with { Site = new(15) });

        Assert.True(drone.IsNear(0.5, dwells: true, hoveredS: 0));
        Assert.False(drone.IsNear(0.55, dwells: true, hoveredS: 0));
        Assert.True(hopper.IsNear(0.55, dwells: true, hoveredS: 0));
    }

    [Fact]
    public void No_vehicle_waits_for_ever_to_settle()
    {
        var (arrival, settlingS) = (new Arrival(Examples.ReferenceSortie), Handling.Of(Examples.ReferenceSortie).SettlingS);

        Assert.False(arrival.IsNear(1, dwells: true, settlingS));
        Assert.True(arrival.IsNear(1, dwells: true, settlingS + 2));
        Assert.False(arrival.IsNear(100, dwells: true, settlingS + 7));
        Assert.True(arrival.IsNear(100, dwells: true, settlingS + 8.1));
    }
}

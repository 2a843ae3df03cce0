using LunaFsw.Simulation;
using LunaFsw.Simulation.Results;

namespace LunaFsw.Tests.Cases;

public sealed class GroundCaseTests
{
    [Fact]
    public void A_return_crosses_the_ridge_no_lower_than_the_way_out_and_ends_on_the_pad()
    {
        var flight = Fly("return-into-ridge");

        Assert.Equal(Outcome.Aborted, flight.Summary.Outcome);
        Assert.InRange(flight.Truth[^1].PositionM.Length, 0, 5);
        Assert.InRange(flight.Truth.Where(row => row.PositionM.X > 10).Min(row => row.PositionM.Z), 19, 21);
    }

    [Fact]
    public void Rising_ground_is_climbed_over_with_an_event()
    {
        var flight = Fly("rising-ground");

        Assert.Equal(Outcome.Landed, flight.Summary.Outcome);
        Assert.Single(flight.Summary.Events, raised => raised.Name == "ground-rising");

        // The ground rises by 7 % from 20 m out.
        var overSlopeM = flight.Truth.Select(row => row.PositionM).Where(atM => atM.X > 20);
        Assert.All(overSlopeM, atM => Assert.InRange(atM.Z - 0.07 * (atM.X - 20), 3, 11));
    }

    [Fact]
    public void A_floor_that_is_deeper_than_the_atlas_is_where_the_altimeter_says()
    {
        var flight = Fly("pit-deeper-than-atlas");

        Assert.Equal(Outcome.Landed, flight.Summary.Outcome);
        Assert.DoesNotContain(flight.Summary.Events, raised => raised.Name is "altimeter-out" or "ground-rising");
        Assert.Equal(116 - 92, flight.Estimates.MinBy(row => row.Status.PositionM.Z).Status.HeightAboveGroundM, tolerance: 1);
    }

    [Fact]
    public void With_a_height_map_a_landing_may_be_above_the_pad()
    {
        var flight = Fly("landing-off-pad-level");

        Assert.Equal(Outcome.Landed, flight.Summary.Outcome);
        Assert.Equal(6, flight.Truth[^1].PositionM.Z, tolerance: 0.1);
    }

    private static FlightRecord Fly(string name) => Simulator.Fly(new Case(name).Mission, new Case(name).Options());
}

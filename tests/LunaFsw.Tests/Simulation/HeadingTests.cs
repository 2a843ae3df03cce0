using LunaFsw.Flight.Planning;
using LunaFsw.Maths;
using LunaFsw.Missions;
using LunaFsw.Simulation;
using LunaFsw.Simulation.Results;
using static LunaFsw.Tests.Simulation.Flights;

namespace LunaFsw.Tests.Simulation;

public sealed class HeadingTests
{
    private static readonly Mission Hop = Examples.ReferenceSortie with
    {
        Site = new(1.62, HeadingDeg: 200),
        Vehicle = Examples.ReferenceSortie.Vehicle with { Imu = Examples.ReferenceSortie.Vehicle.Imu with { AlignS = 10 } },
    };

    [Theory]
    [InlineData(false, 0)]
    [InlineData(true, 0)]
    [InlineData(false, 12)]
    public void Body_x_points_along_each_waypoints_heading(bool isFuelOptimal, double carouselDps)
    {
        var mission = Hop with
        {
            IsFuelOptimal = isFuelOptimal,
            Vehicle = Hop.Vehicle with { CarouselDps = carouselDps },
            Waypoints =
            [
                At(0, 0, 4) with { HeadingDeg = 20 }, At(30, 0, 12, dwellS: 1) with { HeadingDeg = -90 },
                LandAt(30, 0, waitS: 1) with { HeadingDeg = 45 }, At(30, 0, 3), LandAt(0, 0) with { HeadingDeg = 135 },
            ],
        };

        var (flight, headingsDeg) = Fly(mission);

        flight.AssertFlownAsWritten();
        Assert.All(mission.Waypoints.Zip(headingsDeg).Where(pair => pair.First.HeadingDeg is not null), pair =>
            Assert.InRange(Math.IEEERemainder(pair.Second - pair.First.HeadingDeg!.Value, 360), -6, 6));
    }

    [Fact]
    public void A_turn_that_the_way_leaves_no_time_for_is_hovered_as_planned()
    {
        var straight = Hop with { Waypoints = [At(0, 0, 3), LandAt(0, 0)] };
        var turning = Hop with { Waypoints = [At(0, 0, 3), LandAt(0, 0) with { HeadingDeg = 30 }] };

        var (without, with) = (Fly(straight).Flight, Fly(turning).Flight);

        var turn = Assert.Single(with.Plan.Manoeuvres, row => row.Kind == ManoeuvreKind.Turn);
        Assert.Equal(turn.TimeS, with.Summary.FlightTimeS - without.Summary.FlightTimeS, 1.0);
        Assert.Equal(1, (with.Summary.PropellantUsedKg - without.Summary.PropellantUsedKg) / turn.PropellantKg, 0.2);
    }

    [Fact]
    public void A_waypoint_with_no_heading_has_the_pads()
    {
        var (_, headingsDeg) = Fly(Hop with { Waypoints = [At(0, 0, 4) with { HeadingDeg = 110 }, At(20, 0, 4), LandAt(20, 0)] });

        Assert.InRange(Math.IEEERemainder(headingsDeg[1] - 200, 360), -6, 6);
    }

    [Fact]
    public void A_turn_back_is_given_up_for_the_touchdown()
    {
        var (flight, _) = Fly(Hop with { Waypoints = [At(0, 0, 1.5) with { HeadingDeg = 20 }, LandAt(0, 0)] });

        var touchdown = flight.Truth.First(sample => sample.TS > 5 && sample.PositionM.Z < 0.05);
        Assert.InRange(touchdown.RateRadps.Z * Units.DegPerRad, -10, 10);
    }

    /// <returns>With the true heading as each waypoint counts as flown.</returns>
    private static (FlightRecord Flight, double[] HeadingsDeg) Fly(Mission mission)
    {
        var flight = Simulator.Fly(mission, new(1, Disperse: true));
        var forwards = flight.Summary.Events.Where(raised => raised.Name == "waypoint-flown")
            .Select(raised => flight.Truth.MinBy(sample => Math.Abs(sample.TS - raised.TS)).BodyToSite.Rotate(Vec3.UnitX));
        return (flight, [.. forwards.Select(forward => Math.Atan2(forward.X, forward.Y) * Units.DegPerRad)]);
    }
}

using LunaFsw.Flight.Vehicles;
using LunaFsw.Simulation.Results;

namespace LunaFsw.Tests.Cases;

public sealed class VehicleCaseTests
{
    [Theory]
    [InlineData("hover-never-settles", 19, 19)]
    [InlineData("land-now-too-slow", 33, 33)]
    [InlineData("sideways-touchdown", 27, 27)]
    [InlineData("false-jet-alarm", 45, 45)]
    [InlineData("slow-valves", 1, 10)]
    public void It_lands_as_gently_as_its_handling_says_with_half_its_tank_left(string name, ulong firstSeed, ulong lastSeed)
    {
        // What navigation's drift adds sideways in so short a flight.
        const double DriftMps = 0.15;
        var hard = new Case(name);
        var handling = Handling.Of(hard.Mission);
        for (var seed = firstSeed; seed <= lastSeed; seed++)
        {
            var flight = hard.Fly(seed);

            Assert.True(flight.Outcome == Outcome.Landed, $"Seed {seed}: {flight.Reason}");
            Assert.InRange(flight.Touchdown!.VerticalMps, 0, 1.1 * handling.TouchdownVerticalMps);
            Assert.InRange(flight.Touchdown.HorizontalMps, 0, handling.TouchdownSidewaysMps + DriftMps);
            Assert.InRange(flight.PropellantUsedKg, 0, hard.Mission.Vehicle.PropellantKg / 2);
            Assert.DoesNotContain(flight.Events, raised => raised.Name.StartsWith("jet-stuck", StringComparison.Ordinal));
        }
    }

    /// <summary>Its slosh rocks it, and its estimate sinks as fast as the final descent should.</summary>
    [Fact]
    public void One_that_believes_it_sinks_while_it_hovers_still_comes_down()
    {
        var flight = new Case("rocking-hover").Fly(seed: 2224);

        Assert.True(flight.Outcome == Outcome.Landed, flight.Reason);
    }
}

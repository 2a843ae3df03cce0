using LunaFsw.Campaigns.Generation;
using LunaFsw.Simulation.Results;

namespace LunaFsw.Tests.Survival;

public sealed class ShortTankTests
{
    [Fact]
    public void A_land_now_is_ordered_while_there_is_propellant_to_finish_it()
    {
        var flights = Enumerable.Range(1, 20).Select(seed => ShortTank.Fly(RandomCase.Draw((ulong)seed))).ToArray();

        Assert.InRange(flights.Count(ShortTank.WasOrderedDown), 5, 20);
        Assert.All(flights, flight => Assert.True(flight.Outcome != Outcome.Crashed, flight.Reason));
    }
}

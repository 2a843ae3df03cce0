using LunaFsw.Flight.Planning;
using LunaFsw.Simulation;
using static LunaFsw.Tests.Flight.Planning.Sorties;

namespace LunaFsw.Tests.Flight.Planning;

public sealed class DriftCheckTests
{
    [Fact]
    public void The_formula_agrees_with_the_filter()
    {
        var row = Simulator.Fly(Reference, new()).Estimates.First(row => row.TS >= 120);

        Assert.InRange(DriftCheck.SigmaM(Reference.Vehicle.Imu, 1.62, row.TS) / row.Status.PositionSigmaM.Y, 0.75, 1.3);
    }

    [Fact]
    public void A_late_landing_by_the_rim_is_warned_of_and_an_early_one_is_not()
    {
        Assert.Empty(Planner.Plan(Through(Air(0, 0, 10), Land(140, 0, 0))).Warnings);
        Assert.StartsWith(
            "Waypoint 2 is 10 m from the pit's edge, and by then navigation may have drifted",
            Assert.Single(Planner.Plan(Through(Air(0, 0, 10, dwellS: 100), Land(140, 0, 0))).Warnings));
    }
}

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
}

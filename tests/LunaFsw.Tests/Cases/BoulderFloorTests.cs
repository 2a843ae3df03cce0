using LunaFsw.Flight.Planning;
using LunaFsw.Plant.Ground.Caves;
using LunaFsw.Simulation;
using LunaFsw.Simulation.Results;
using LunaFsw.Tests.Simulation;

namespace LunaFsw.Tests.Cases;

public sealed class BoulderFloorTests
{
    [Fact]
    public void The_vehicle_lands_on_a_clear_spot_near_the_boulder_at_its_target()
    {
        var floor = new Case("boulder-floor");
        using var sortie = new Sortie(floor.Mission, Planner.Plan(floor.Mission), floor.Options(seed: 4));
        sortie.FlyUntil(status => status.PositionM.Z > 1);

        Assert.Equal(0, sortie.BytesAllocatedOnBoardToTheEnd());
        var (summary, stands) = (sortie.Referee.Summarise(), sortie.World.State);
        Assert.True(summary.Outcome == Outcome.Landed, summary.Reason);
        Assert.Contains(summary.Events, raised => raised.Name == "spot-chosen");
        Assert.InRange(summary.Touchdown!.MissM, 1, 10);
        Assert.InRange(summary.Touchdown.SpotMissM!.Value, 0, 1);
        Assert.InRange(double.RadiansToDegrees(stands.BodyToSite.TiltRad), 0, 5);
        Assert.All(((RuggedPit)sortie.World.Terrain).Boulders, boulder => Assert.True(boulder.OpenM(stands.PositionM) > 0.4));
    }
}

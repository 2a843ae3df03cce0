using System.Globalization;
using LunaFsw.Flight.Planning;
using LunaFsw.Missions;
using LunaFsw.Plant.Chance;
using LunaFsw.Plant.Ground.Caves;
using LunaFsw.Signals;
using LunaFsw.Simulation;
using LunaFsw.Simulation.Results;
using LunaFsw.Tests.Simulation;

namespace LunaFsw.Tests.Cases;

public sealed class BoulderFloorTests
{
    private static readonly string[] Names = ["boulder-floor", "lava-tube"];

    /// <summary>One early in the flight, unless LUNAFSW_LAND_NOWS asks for so many over the whole of each mission.</summary>
    public static TheoryData<string, int, double> LandNows => Environment.GetEnvironmentVariable("LUNAFSW_LAND_NOWS") is not { } count
        ? new() { { "boulder-floor", 1, 0.1 } }
        : [.. Enumerable.Range(1, int.Parse(count, CultureInfo.InvariantCulture)).SelectMany(seed =>
            Names.Select(name => (name, seed, new RandomStream((ulong)seed, name).Uniform())))];

    /// <param name="share">Of the planned time.</param>
    [Theory]
    [MemberData(nameof(LandNows))]
    public void A_land_now_at_any_time_ends_whole(string name, int seed, double share)
    {
        var sources = name == "lava-tube" ? MissionReader.LoadSources(Examples.PathOf("lava-tube.toml")) : new Case(name).Sources;
        var mission = MissionReader.Parse(sources);
        var plan = Planner.Plan(mission);
        using var sortie = new Sortie(mission, plan, new SimulationOptions((ulong)seed, Disperse: true).Over(sources));
        sortie.FlyUntil(status => sortie.Countdown.SecondsAt(status.TimeUs) > 0.1 + share * plan.TimeS);
        sortie.Send(FlightCommand.LandNow);

        Assert.Equal(0, sortie.BytesAllocatedOnBoardToTheEnd());
        var summary = sortie.Referee.Summarise();
        Assert.True(summary.Outcome is Outcome.Aborted or Outcome.Landed, summary.Reason);
    }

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

using LunaFsw.Maths;
using LunaFsw.Missions;
using LunaFsw.Missions.Faults;
using LunaFsw.Missions.Sites;
using LunaFsw.Plant;
using LunaFsw.Plant.Ground.Caves;
using LunaFsw.Plant.Ground.Maps;
using LunaFsw.Simulation;
using LunaFsw.Simulation.Judging;
using LunaFsw.Tests.Plant;
using LunaFsw.Tests.Plant.Caves;
using LunaFsw.Tests.Survival;

namespace LunaFsw.Tests.Simulation;

public sealed class WreckWordTests
{
    private static readonly Mission Plain = new("Plain", Bench.Drone, Bench.Moon, new(), []);
    private static readonly Mission InCave = Plain with { Site = new(Bench.MoonMps2, Cave.Pit) { Tube = Cave.Tube } };

    /// <summary>Eastwards: level to 20 m, up a hill at 1 in 4 to 60 m, a cliff, and from 64 m a slope down.</summary>
    private static readonly HeightMap Map = new(
        [.. Enumerable.Range(0, 50).Select(column => column <= 30 ? Math.Max(0, column - 10) / 2f : (31 - column) / 4f)], 50, (2, 2), 0, 0);

    [Theory]
    [InlineData(0, 1, 0, -5, "the pad with a foot")]
    [InlineData(40, 1, 0, -5, "level ground with a foot")]
    [InlineData(200, -105, 0, -5, "the pit's floor")]
    [InlineData(249, -20, 4, 0, "the pit's wall")]
    [InlineData(249, -0.3, 4, 0, "the pit's rim")]
    public void On_the_plain(double eastM, double upM, double eastMps, double upMps, string what) =>
        Assert.StartsWith($"It hit {what}", Words(new(Plain, 1, false), Plain, new(eastM, 0, upM), new(eastMps, 0, upMps)));

    [Theory]
    [InlineData(110, -46, 0, 8, "the tube's roof")]
    [InlineData(110, -46, 15, 3, "the tube's wall")]
    [InlineData(110, -46, 0, -5, "the tube's floor")]
    [InlineData(60, -44, 0, -5, "the pit's floor")]
    [InlineData(60, -22, 40, 0, "the pit's wall")]
    [InlineData(33, 2, 0, -9, "the pit's funnel")]
    [InlineData(10, 2, 0, -9, "level ground")]
    public void In_a_cave(double eastM, double upM, double northMps, double upMps, string what) => Assert.StartsWith(
        $"It hit {what} with", Words(Rugged(Cave.Rough with { Boulders = 0 }), InCave, new(eastM, 0, upM), new(0, northMps, upMps)));

    [Fact]
    public void A_boulder_is_a_boulder_from_any_side()
    {
        var boulder = ((RuggedPit)Rugged(Cave.Rough).Terrain).Boulders.Where(one => one.CentreM.Z < -40).MaxBy(one => one.RadiiM.Z);

        Assert.All([Vec3.UnitZ, new Vec3(1, 0, 0.6).Normalized(), new Vec3(0, -1, 0.6).Normalized()], side => Assert.StartsWith(
            "It hit a boulder with", Words(Rugged(Cave.Rough), InCave, boulder.CentreM + side * (boulder.RadiiM.X + 0.4), side * -9)));
    }

    [Theory]
    [InlineData(10, 1, 0, -5, "level ground")]
    [InlineData(35, 6, 12, 0, "a hill's slope of 14 deg")]
    [InlineData(66, 5, -9, 0, "a cliff of 79 deg")]
    [InlineData(80, 0, 0, -5, "a slope of 7 deg")]
    public void On_a_height_map(double eastM, double upM, double eastMps, double upMps, string what) => Assert.StartsWith(
        $"It hit {what} with a foot", Words(new(Plain, 1, false, map: Map), Plain, new(eastM, 0, upM), new(eastMps, 0, upMps)));

    [Fact]
    public void Upside_down_the_body_hits_first() => Assert.Equal(
        "It hit level ground with its body in cruise, at 40.0 m east, 0.0 m north and -0.2 m up, tilted by 180.0 deg; the limit is 15 deg.",
        Words(new(Plain, 1, false), Plain, new(40, 0, 0), default, pitchDeg: 180));

    [Theory]
    [InlineData(0, "It hit the pad with a foot while landing")]
    [InlineData(60, "It hit level ground with a foot in cruise")]
    public void The_phase_is_what_the_flight_software_was_doing(double eastM, string words)
    {
        var mission = Hop.Mission with { Waypoints = [Flights.At(0, 0, 8), Flights.At(eastM, 0, 8), Flights.LandAt(eastM, 0)] };
        var lastLegS = Simulator.Summarise(mission, new()).Legs[^1].StartS;
        Fault[] faults = [new(FaultKind.ValveStuckClosed, eastM == 0 ? lastLegS + 0.5 : 10, Target: "main")];

        Assert.Contains(words, Simulator.Summarise(mission, new() { Faults = faults }).Reason);
    }

    private static World Rugged(RockShape rock) => new(InCave, 1, false, scenery: new() { Rock = rock });

    private static string Words(World world, Mission mission, Vec3 fromM, Vec3 velocityMps, double pitchDeg = 0)
    {
        world.Release(Cave.Pose(fromM) with { VelocityMps = velocityMps, BodyToSite = Bench.Pitched(pitchDeg) });
        while (world is { Wreck: Wreck.None, TimeUs: < 5_000_000 })
        {
            world.Step();
        }

        return WreckWords.Of(world, mission, "in cruise");
    }
}

using LunaFsw.Flight.Planning;
using LunaFsw.Maths;
using LunaFsw.Missions;
using LunaFsw.Plant;
using LunaFsw.Plant.Survey;
using LunaFsw.Signals;
using LunaFsw.Simulation;
using LunaFsw.Simulation.Results;
using LunaFsw.Tests.Simulation;
using LunaFsw.Tests.Telemetry.Recording;
using static LunaFsw.Tests.Simulation.Flights;

namespace LunaFsw.Tests.Exploring;

public sealed class LavaTubeTests
{
    [Fact]
    public void The_example_comes_home_with_a_true_map_and_allocates_nothing()
    {
        var sources = MissionReader.LoadSources(Examples.PathOf("lava-tube.toml"));
        var mission = MissionReader.Parse(sources);
        using var sortie = new Sortie(mission, Planner.Plan(mission), new SimulationOptions(7, Disperse: true).Over(sources));
        sortie.FlyUntil(status => status.Mode == FlightMode.Armed);
        var poses = new List<BodyState>();

        Assert.Equal(0, sortie.BytesAllocatedOnBoardToTheEnd(everyTenthS: () => poses.Add(sortie.World.State)));
        var (summary, map) = (sortie.Referee.Summarise(), sortie.Computer.Map!);
        var score = MapJudge.Score(
            sortie.World.Terrain, mission.Vehicle.Scanner!, poses, [.. Enumerable.Range(0, map.Count).Select(map.PointM)]);
        Assert.Equal(Outcome.Landed, summary.Outcome);
        Assert.InRange(summary.Touchdown!.MissM, 0, 3);
        Assert.InRange(score.RmsM!.Value, 0, 0.5);
        Assert.InRange(score.CoveredShare!.Value, 0.9, 1);
    }

    [Fact]
    public void The_walls_stop_the_drift_and_the_flight_replays_exactly()
    {
        var matched = LoggedFlight.Of(Explorer.Mission, Explorer.Options(2, Explorer.Rock));
        var inertial = Simulator.Summarise(Explorer.Mission with { MatchesScans = false }, Explorer.Options(2, Explorer.Rock));

        matched.Flight.AssertFlownAsWritten();
        matched.AssertReplaysExactly();
        AssertErrorsWithinSigmas(matched.Flight);
        Assert.InRange(matched.Flight.Summary.Touchdown!.MissM, 0, inertial.Touchdown!.MissM / 3);
        Assert.DoesNotContain(inertial.Events, raised => raised.Name == "walls-acquired");
    }

    /// <summary>The floor is out of both LiDARs' reach, so nothing shows the height.</summary>
    [Fact]
    public void A_smooth_round_shaft_fixes_the_level_drift_and_claims_nothing_of_the_height()
    {
        var mission = Explorer.Mission with
        {
            Site = new(1.62, new(0, -45, 40, 400)),
            Waypoints = [At(0, -45, 8), At(0, -45, -40, dwellS: 40), At(0, -45, 8), LandAt(0, 0)],
        };
        var directions = new HashSet<int>();
        var flight = Simulator.Fly(mission, new(3, Disperse: true), afterFrame: sortie =>
        {
            if (sortie.World.State.PositionM.Z < -35)
            {
                directions.Add(sortie.Computer.MappingStatus.ObservedDirections);
            }
        });

        FlightStatus[] deep = [.. flight.Estimates.Select(row => row.Status).Where(status => status.PositionM.Z < -35)];
        Assert.Equal(Outcome.Landed, flight.Summary.Outcome);
        Assert.InRange(directions.Min(), 2, 4);
        Assert.InRange(directions.Max(), 2, 4);
        Assert.InRange(deep[^1].PositionSigmaM.X, 0, 1.2 * deep[0].PositionSigmaM.X);
        Assert.InRange(deep[^1].PositionSigmaM.Z, 1.5 * deep[0].PositionSigmaM.Z, 10);
        AssertErrorsWithinSigmas(flight);
    }

    [Fact]
    public void A_fuel_optimal_mission_flies_arcs_in_the_open_and_straight_legs_under_the_roof()
    {
        var mission = Explorer.Mission with
        {
            IsFuelOptimal = true,
            Waypoints = [At(-5, -45, -28), At(-40, -45, -28), At(-5, -45, -28), LandAt(0, 0)],
        };
        var summary = Simulator.Summarise(mission, Explorer.Options(4, Explorer.Rock));

        Assert.Equal(Outcome.Landed, summary.Outcome);
        Assert.Equal(["arc", "translation", "translation", "arc"], summary.Legs.Select(leg => leg.Kind));
    }

    private static void AssertErrorsWithinSigmas(FlightRecord flight) => Assert.All(flight.Truth.Zip(flight.Estimates), row =>
    {
        var errors = (row.First.PositionM - row.Second.Status.PositionM).Over(row.Second.Status.PositionSigmaM + new Vec3(1, 1, 1) * 0.02);
        Assert.InRange(errors.Length, 0, 4.5);
    });
}

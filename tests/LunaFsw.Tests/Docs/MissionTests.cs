using System.Collections.Concurrent;
using LunaFsw.Cli.Commands;
using LunaFsw.Flight.Planning;
using LunaFsw.Ground;
using LunaFsw.Missions;
using LunaFsw.Missions.Vehicles;
using LunaFsw.Reports;
using LunaFsw.Simulation;
using LunaFsw.Simulation.Results;
using LunaFsw.Telemetry.Pictures;
using LunaFsw.Tests.Cli;
using LunaFsw.Tests.Missions;
using LunaFsw.Tests.Simulation;
using LunaFsw.Tests.Uplink;
using static LunaFsw.Tests.Simulation.Flights;

namespace LunaFsw.Tests.Docs;

/// <summary>Flights that show a row of docs/requirements.md as a whole, where other tests show only its parts.</summary>
public sealed class MissionTests
{
    private const string PictureInAPit = """
        vehicle = "lunadrone"
        site = { gravity_mps2 = 1.62, pit = { east_m = 40, north_m = 0, diameter_m = 40, depth_m = 30 } }
        waypoints = [
          { east_m = 40, north_m = 0, up_m = 10 },
          { east_m = 40, north_m = 0, up_m = -20, photos = 1 },
          { east_m = 40, north_m = 0, up_m = 10 },
          { east_m = 0, north_m = 0, up_m = 0, land = true },
        ]
        """;

    private static readonly Mission OnThePlain = Examples.ReferenceSortie with { Site = new(1.62), Limits = new() };

    [Fact]
    public void One_tank_hovers_for_150_s_and_three_minutes_are_refused()
    {
        Simulator.Fly(HoverFor(150), new(Disperse: true)).AssertFlownAsWritten();
        Assert.Contains("propellant", Assert.Single(Planner.Plan(HoverFor(180)).Refusals), StringComparison.Ordinal);

        static Mission HoverFor(double timeS) => OnThePlain with { Waypoints = [At(0, 0, 5, timeS), LandAt(0, 0)] };
    }

    [Fact]
    public void One_tank_flies_1_km_out_and_back()
    {
        var mission = OnThePlain with { Waypoints = [At(0, 0, 20), At(1000, 0, 20), At(0, 0, 20), LandAt(0, 0)] };

        var flight = Simulator.Fly(mission, new(Disperse: true));

        flight.AssertFlownAsWritten();
        Assert.InRange(flight.Truth.Max(row => row.PositionM.X), 975, 1025);
        Assert.InRange(flight.Summary.Touchdown!.MissM, 0, 50);
    }

    [Fact]
    public async Task A_picture_from_the_pit_comes_down_once_the_vehicle_is_out_and_stays_on_board()
    {
        using var scratch = new ScratchFolder();
        using var ground = new Station(timeoutS: 0.3);
        using var folder = FlightFiles.Open(scratch.PathOf("flight"), "mission.toml");
        var vehicle = VehicleReader.BuiltInText.With("align_s = 60.0", "align_s = 2.0") + "\n[camera]\n";
        var sources = new MissionSources("mission.toml", PictureInAPit, "lunadrone", vehicle);
        using var live = new LiveSimulation(sources, folder, new() { Listen = ground.VehicleAddress, SendTo = ground.Address });
        var (collector, arrived) = (new PictureCollector(ground.Link, scratch.PathOf("ground")), new ConcurrentQueue<StoredPicture>());
        collector.Arrived += arrived.Enqueue;
        using var stop = new CancellationTokenSource();
        var following = collector.FollowAsync(_ => { }, stop.Token);

        var flight = live.Fly(new(), speed: 50, stop.Token).Flight;
        Station.Await(() => !arrived.IsEmpty);
        await stop.CancelAsync();
        await following;

        var note = Assert.Single(arrived).Note;
        Assert.Equal(Outcome.Landed, flight.Summary.Outcome);
        Assert.Equal(-20, note.PositionM.Z, 0.5);
        Assert.DoesNotContain(ground.Heard, packet => Math.Abs(packet.TimeUs - note.TimeUs) < 1_000_000 && packet.Event is null);
        Assert.Equal(File.ReadAllBytes(scratch.PathOf("flight/photos/0001.png")), File.ReadAllBytes(scratch.PathOf("ground/0001.png")));
    }
}

using LunaFsw.Cli.Commands;
using LunaFsw.GroundLink.Protocol;
using LunaFsw.Missions;
using LunaFsw.Missions.Vehicles;
using LunaFsw.Reports;
using LunaFsw.Signals;
using LunaFsw.Simulation;
using LunaFsw.Simulation.Output;
using LunaFsw.Simulation.Results;
using LunaFsw.Telemetry.Log;
using LunaFsw.Telemetry.Replays;
using LunaFsw.Tests.Cli;
using LunaFsw.Tests.Missions;

namespace LunaFsw.Tests.Uplink;

/// <summary>A simulation in real time on a thread of its own, with a key and a ground station.</summary>
internal sealed class LiveFlight : IDisposable
{
    private readonly CancellationTokenSource _stop = new();
    private readonly ScratchFolder _scratch = new();
    private readonly OutputFolder _folder;
    private readonly Task<WrittenFlight> _flight;

    public LiveFlight(string mission, double speed, SimulationOptions? options = null, string? vehicleText = null)
    {
        var vehicle = (vehicleText ?? VehicleReader.BuiltInText).With("align_s = 60.0", "align_s = 2.0");
        Key = LinkKey.Create(_scratch.PathOf("link.key"));
        (Ground, _folder) = (new(Key), FlightFiles.Open(_scratch.PathOf("out"), "mission.toml"));
        Simulation = new(
            new MissionSources("mission.toml", mission, "lunadrone", vehicle),
            _folder,
            new() { Listen = Ground.VehicleAddress, SendTo = Ground.Address, KeyPath = _scratch.PathOf("link.key") });
        _flight = Task.Factory.StartNew(
            () => Simulation.Fly(options ?? new() { Waits = true }, speed, _stop.Token),
            CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    public LinkKey Key { get; }

    public string KeyPath => _scratch.PathOf("link.key");

    public Station Ground { get; }

    public LiveSimulation Simulation { get; }

    public bool HasEnded => _flight.IsCompleted;

    public string LogPath => _folder.PathOf(LogFormat.FileName);

    public void Arm()
    {
        Station.Await(() => Ground.Status.TimeUs > 500_000);
        Assert.Equal(Verdict.Accepted, Ground.Send(CommandKind.Arm));
        Ground.AwaitMode(FlightMode.Armed);
    }

    public void Launch()
    {
        Assert.Equal(Verdict.Accepted, Ground.Send(CommandKind.Launch));
        Station.Await(() => Ground.Status.PositionM.Z > 1);
    }

    /// <summary>Flies what is left at full speed, and checks that the log has every frame and replays exactly.</summary>
    public FlightRecord Finish()
    {
        _stop.Cancel();
        var flight = _flight.GetAwaiter().GetResult().Flight;
        using var log = LogReader.Open(LogPath);
        Assert.True(Replay.Run(log) is { IsExact: true, Warnings: [] });
        return flight;
    }

    public void Dispose()
    {
        _stop.Cancel();
        Station.Await(() => HasEnded);
        Simulation.Dispose();
        Ground.Dispose();
        _folder.Dispose();
        _scratch.Dispose();
        _stop.Dispose();
    }
}

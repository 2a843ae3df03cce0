using System.Collections.Concurrent;
using System.Net;
using LunaFsw.Missions;
using LunaFsw.Rig;
using LunaFsw.RigLink;
using LunaFsw.Simulation;

namespace LunaFsw.Tests.Rig;

/// <summary>A rig on a thread of its own and a free loopback port.</summary>
internal sealed class RunningRig : IDisposable
{
    private readonly CancellationTokenSource _stop = new(TimeSpan.FromMinutes(4));
    private readonly RigServer _server;

    public RunningRig(
        SimulationOptions? options = null, RigPace pace = RigPace.Lockstep, double patienceS = 60, ValveInputs? inputs = null,
        Mission? mission = null)
    {
        _server = new(mission ?? Hop, options ?? new(), new(IPAddress.Loopback, 0), pace, Warnings.Enqueue)
        {
            Patience = TimeSpan.FromSeconds(patienceS),
            Inputs = inputs,
        };
        Address = _server.Address;
        Result = Task.Factory.StartNew(() => _server.Fly(_stop.Token), default, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    public static Mission Hop { get; } = Shorten(Examples.ReferenceSortie);

    public IPEndPoint Address { get; }

    public ConcurrentQueue<string> Warnings { get; } = new();

    public Task<RigResult> Result { get; }

    public void Dispose()
    {
        _stop.Cancel();
        Task.WaitAny(Result);
        _server.Dispose();
        _stop.Dispose();
    }

    private static Mission Shorten(Mission mission) => mission with
    {
        Vehicle = mission.Vehicle with { Imu = mission.Vehicle.Imu with { AlignS = 2 } },
        Waypoints = [new(new(0, 0, 2)), new(default, Land: true)],
    };
}

using LunaFsw.Avionics;
using LunaFsw.Flight;
using LunaFsw.Flight.Executive;
using LunaFsw.Flight.Planning;
using LunaFsw.Missions;
using LunaFsw.Missions.Faults;
using LunaFsw.Plant;
using LunaFsw.Signals;
using LunaFsw.Simulation.Judging;

namespace LunaFsw.Simulation;

/// <summary>One flight in lockstep: the flight software runs a frame, then the plant advances a millisecond.</summary>
internal sealed class Sortie : IDisposable
{
    private readonly SimulatedAvionics _avionics;

    /// <summary>Sent, and not yet taken by a frame.</summary>
    private readonly Queue<FlightCommand> _commands = new(capacity: 4);
    private bool _hasUnseenFrame;

    public Sortie(Mission mission, FlightPlan plan, SimulationOptions options, ITaskTimer? timer = null, IFrameRecorder? recorder = null)
    {
        Countdown = new(mission);
        World = new(mission, options.Seed, options.Disperse, new(options.Faults, Countdown.LaunchUs));
        Referee = new(mission, plan, World, Countdown, () => Computer.Status.TargetM);
        _avionics = new(mission, plan, World, timer, recorder);
    }

    public World World { get; }

    public Countdown Countdown { get; }

    public Referee Referee { get; }

    public FlightComputer Computer => _avionics.Computer;

    /// <summary>The flight log's storage takes nothing at present.</summary>
    public bool IsLogStalled => World.Faults.Has(FaultKind.LogStall);

    /// <summary>Runs the flight software at the present instant, unless its frames are stalled.</summary>
    public void RunFrame()
    {
        _avionics.ServeWorkers();
        if (Countdown.CommandAt(World.TimeUs) is not FlightCommand.None and var sent)
        {
            _commands.Enqueue(sent);
        }

        if (!World.Faults.Has(FaultKind.FrameStall))
        {
            _avionics.Loop.RunFrame(World.TimeUs, _commands.TryDequeue(out var command) ? command : FlightCommand.None);
            _hasUnseenFrame = true;
        }
    }

    /// <summary>Lets the referee see the frame just run and, unless that ends the flight, advances the plant.</summary>
    /// <returns>Whether the flight goes on.</returns>
    public bool Advance()
    {
        var events = _hasUnseenFrame ? Computer.Events : [];
        _hasUnseenFrame = false;
        if (Referee.Watch(events))
        {
            return false;
        }

        World.Step();
        return true;
    }

    public void Dispose() => _avionics.Dispose();
}

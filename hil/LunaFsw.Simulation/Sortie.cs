using LunaFsw.Flight;
using LunaFsw.Flight.Executive;
using LunaFsw.Flight.Planning;
using LunaFsw.Missions;
using LunaFsw.Plant;
using LunaFsw.Simulation.Judging;

namespace LunaFsw.Simulation;

/// <summary>One flight in lockstep: the flight software runs a frame, then the plant advances a millisecond.</summary>
internal sealed class Sortie : IDisposable
{
    private readonly SimulatedAvionics _avionics;

    public Sortie(Mission mission, FlightPlan plan, SimulationOptions options, ITaskTimer? timer = null)
    {
        World = new(mission, options.Seed, options.Disperse);
        Countdown = new(mission);
        Referee = new(mission, plan, World, Countdown);
        _avionics = new(mission, plan, World, timer);
    }

    public World World { get; }

    public Countdown Countdown { get; }

    public Referee Referee { get; }

    public FlightComputer Computer => _avionics.Computer;

    /// <summary>Runs the flight software at the present instant.</summary>
    public void RunFrame() => _avionics.Loop.RunFrame(World.TimeUs, Countdown.CommandAt(World.TimeUs));

    /// <summary>Lets the referee see the frame just run and, unless that ends the flight, advances the plant.</summary>
    /// <returns>Whether the flight goes on.</returns>
    public bool Advance()
    {
        if (Referee.Watch(Computer.Events))
        {
            return false;
        }

        World.Step();
        return true;
    }

    public void Dispose() => _avionics.Dispose();
}

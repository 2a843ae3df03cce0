using LunaFsw.Avionics;
using LunaFsw.Flight.Planning;
using LunaFsw.Missions;
using LunaFsw.Missions.Faults;
using LunaFsw.Plant;
using LunaFsw.Simulation;
using LunaFsw.Simulation.Judging;
using LunaFsw.Simulation.Results;

namespace LunaFsw.Tests.Survival;

/// <summary>Flies a dispersed plant that is built to one vehicle file, while the flight software is told another.</summary>
internal static class UnlikeItsFile
{
    public static (FlightSummary Summary, double HighestM) Fly(Mission told, Mission built, ulong seed, params Fault[] faults)
    {
        var (plan, countdown, highestM) = (Planner.Plan(told), new Countdown(told), 0.0);
        var world = new World(built, seed, disperse: true, new(faults, countdown.LaunchUs));
        using var avionics = new SimulatedAvionics(told, plan, world, timer: null);
        var referee = new Referee(told, plan, world, countdown, () => avionics.Computer.Status);
        while (true)
        {
            avionics.ServeWorkers();
            avionics.Loop.RunFrame(world.TimeUs, countdown.CommandAt(world.TimeUs));
            if (referee.Watch(avionics.Computer.Events))
            {
                return (referee.Summarise(), highestM);
            }

            world.Step();
            highestM = Math.Max(highestM, world.State.PositionM.Z);
        }
    }
}

using LunaFsw.Flight.Planning;
using LunaFsw.Missions;
using LunaFsw.Missions.Faults;
using LunaFsw.Simulation;
using LunaFsw.Simulation.Results;

namespace LunaFsw.Tests.Survival;

/// <summary>Flies a dispersed plant that is built to one vehicle file, while the flight software is told another.</summary>
internal static class UnlikeItsFile
{
    public static (FlightSummary Summary, double HighestM) Fly(Mission told, Mission built, ulong seed, params Fault[] faults)
    {
        using var sortie = new Sortie(told, Planner.Plan(told), new(seed, Disperse: true) { Faults = faults, Built = built.Vehicle });
        var highestM = 0.0;
        do
        {
            sortie.RunFrame();
            highestM = Math.Max(highestM, sortie.World.State.PositionM.Z);
        }
        while (sortie.Advance());

        return (sortie.Referee.Summarise(), highestM);
    }
}

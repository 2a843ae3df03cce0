using BenchmarkDotNet.Attributes;
using LunaFsw.Flight.Planning;
using LunaFsw.Missions;
using LunaFsw.Simulation;
using LunaFsw.Simulation.Results;

namespace LunaFsw.Benchmarks.Ground;

/// <summary>The one code path of <c>sim</c> and <c>campaign</c>: plant, emulated chips, drivers and the whole flight core.</summary>
public class SortieBenchmarks
{
    private readonly (Mission Mission, FlightPlan Plan) _ideal = Load("reference-sortie.toml");
    private readonly (Mission Mission, FlightPlan Plan) _asBuilt = Load("as-built-sortie.toml");

    /// <returns>The steps taken.</returns>
    [Benchmark]
    public long WholeSortie() => Fly(_ideal, untilLaunch: false);

    /// <summary>The pad is cheaper than the air, so it is measured apart, to be taken out.</summary>
    [Benchmark]
    public long PadAlone() => Fly(_ideal, untilLaunch: true);

    [Benchmark]
    public long WholeSortieAsBuilt() => Fly(_asBuilt, untilLaunch: false);

    [Benchmark]
    public long PadAloneAsBuilt() => Fly(_asBuilt, untilLaunch: true);

    private static (Mission, FlightPlan) Load(string example)
    {
        var mission = MissionReader.Load(Path.Combine("examples", example));
        return (mission, Planner.Plan(mission));
    }

    private static long Fly((Mission Mission, FlightPlan Plan) flight, bool untilLaunch)
    {
        using var sortie = new Sortie(flight.Mission, flight.Plan, new(Disperse: true));
        var steps = 0L;
        do
        {
            sortie.RunFrame();
            steps++;
        }
        while (sortie.Advance() && !(untilLaunch && sortie.World.TimeUs >= sortie.Countdown.LaunchUs));

        // A flight that was cut short would be timed over other work than a sortie's.
        return untilLaunch || sortie.Referee.Summarise() is not { Outcome: not Outcome.Landed } failed
            ? steps
            : throw new InvalidOperationException($"{flight.Mission.Name} did not land: {failed.Reason}");
    }
}

using BenchmarkDotNet.Attributes;
using LunaFsw.Flight.Planning;
using LunaFsw.Missions;
using LunaFsw.Simulation;

namespace LunaFsw.Benchmarks.Ground;

/// <summary>The one code path of <c>sim</c> and <c>campaign</c>: plant, emulated chips, drivers and the whole flight core.</summary>
public class SortieBenchmarks
{
    private readonly Mission _mission = MissionReader.Load(Path.Combine("examples", "reference-sortie.toml"));
    private readonly FlightPlan _plan;

    public SortieBenchmarks() => _plan = Planner.Plan(_mission);

    /// <returns>The steps taken.</returns>
    [Benchmark]
    public long WholeSortie() => Fly(untilLaunch: false);

    /// <summary>The pad is cheaper than the air, so it is measured apart, to be taken out.</summary>
    [Benchmark]
    public long PadAlone() => Fly(untilLaunch: true);

    private long Fly(bool untilLaunch)
    {
        using var sortie = new Sortie(_mission, _plan, new(Disperse: true));
        var (steps, endUs) = (0L, untilLaunch ? sortie.Countdown.LaunchUs : long.MaxValue);
        do
        {
            sortie.RunFrame();
            steps++;
        }
        while (sortie.Advance() && sortie.World.TimeUs < endUs);

        return steps;
    }
}

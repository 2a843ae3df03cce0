using BenchmarkDotNet.Attributes;
using LunaFsw.Flight;
using LunaFsw.Flight.Planning;
using LunaFsw.Flight.Planning.Arcs;
using LunaFsw.Flight.Vehicles;
using LunaFsw.Maths;
using LunaFsw.Missions;

namespace LunaFsw.Benchmarks.Ground;

public class ArcBenchmarks
{
    private readonly Mission _mission = MissionReader.Load(Path.Combine("examples", "optimal-sortie.toml"));
    private readonly ArcTerms _terms;
    private readonly RouteLeg _intoThePit;
    private readonly Agility _agility;

    public ArcBenchmarks() => (_terms, _intoThePit, _agility) =
        (new(_mission), Route.For(_mission).First(leg => leg.EndsAtWaypoint), Steering.AgilityOf(_mission.Vehicle));

    internal ArcOptimiser Optimiser { get; } = new();

    /// <summary>From the pad into the pit, with the search of the flight time and every check.</summary>
    [Benchmark]
    public bool FullPlan()
    {
        Begin();
        Optimiser.Finish();
        return Optimiser.HasArc;
    }

    internal void Begin() =>
        _terms.Begin(Optimiser, default, _intoThePit, Capability.Of(_mission, _mission.Vehicle.WetMassKg), _agility, Vec3.Zero, 0);
}

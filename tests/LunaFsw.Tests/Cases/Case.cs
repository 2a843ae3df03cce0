using LunaFsw.Missions;
using LunaFsw.Missions.Faults;
using LunaFsw.Simulation;
using LunaFsw.Simulation.Results;

namespace LunaFsw.Tests.Cases;

/// <summary>A folder of Files: a vehicle or a piece of ground that is hard to fly, each one example of its kind.</summary>
internal sealed class Case(string name)
{
    public MissionSources Sources => MissionReader.LoadSources(PathOf("mission.toml"));

    public Mission Mission => MissionReader.Parse(Sources);

    public string PathOf(string fileName) =>
        Path.Combine(Examples.RepositoryRoot, "tests", "LunaFsw.Tests", "Cases", "Files", name, fileName);

    /// <summary>As <c>luna sim</c> would fly it, with its faults file if it has one.</summary>
    /// <param name="seed">For <c>--disperse --seed</c>.</param>
    public SimulationOptions Options(ulong? seed = null) => new SimulationOptions(seed ?? 1, Disperse: seed is not null)
    {
        Faults = File.Exists(PathOf("faults.toml")) ? FaultReader.Load(PathOf("faults.toml"), Mission.Vehicle) : [],
    }.Over(Sources);

    public FlightSummary Fly(ulong? seed = null) => Simulator.Summarise(Mission, Options(seed));
}

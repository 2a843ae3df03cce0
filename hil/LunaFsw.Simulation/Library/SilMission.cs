using LunaFsw.Flight.Planning;
using LunaFsw.Missions;
using LunaFsw.Simulation.Forecasting;

namespace LunaFsw.Simulation;

/// <summary>A mission with its vehicle and its true ground, planned once. It may be flown many times, on many threads at once.</summary>
public sealed class SilMission
{
    private SilMission(MissionSources sources)
    {
        (Sources, Mission) = (sources, MissionReader.Parse(sources));
        Ground = new SimulationOptions().Over(sources);
        Plan = GroundPlanner.Plan(Mission, Ground.Terrain);
    }

    /// <summary>As the mission file has it.</summary>
    public string Name => Mission.Name;

    /// <summary>As the vehicle file has it.</summary>
    public string VehicleName => Mission.Vehicle.Name;

    /// <summary>The vehicle's thrusters in the file's order, and then any other valve.</summary>
    public IReadOnlyList<string> ValveNames => [.. Mission.Vehicle.ValveNames];

    /// <summary>Why the planner rules the mission out, a sentence for each cause. Empty if it can be flown.</summary>
    public IReadOnlyList<string> Refusals => [.. Plan.Refusals];

    /// <summary>The planner's sentences on what is flyable but perhaps not meant.</summary>
    public IReadOnlyList<string> Warnings => [.. Plan.Warnings];

    /// <summary>The ideal budget, as <c>luna plan</c> gives it.</summary>
    public double PlannedPropellantKg => Plan.PropellantKg;

    /// <summary>The ideal time from launch to the last landing.</summary>
    public double PlannedTimeS => Plan.TimeS;

    internal MissionSources Sources { get; }

    internal Mission Mission { get; }

    internal FlightPlan Plan { get; }

    internal SimulationOptions Ground { get; }

    /// <summary>Reads and plans a mission. One that cannot be flown is no error: see <see cref="Refusals"/>.</summary>
    /// <param name="path">Of the mission file.</param>
    /// <exception cref="InputException">It, its vehicle or its height map cannot be read, or is not valid.</exception>
    public static SilMission Load(string path)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        using var invariant = new InvariantScope();
        return new(MissionReader.LoadSources(path));
    }

    /// <summary>Flies from power-on to the end, as <c>luna sim</c> does.</summary>
    /// <param name="options">Null for seed 1, the nominal vehicle and no files.</param>
    /// <exception cref="InputException">The faults file cannot be used, or a chip has no driver or emulator.</exception>
    /// <exception cref="IOException">The files cannot be written.</exception>
    public SilResult Fly(SilOptions? options = null)
    {
        using var flight = Start(options);
        return flight.Finish();
    }

    /// <summary>Powers the vehicle on, for you to step.</summary>
    /// <inheritdoc cref="Fly"/>
    public SilFlight Start(SilOptions? options = null) => new(this, options ?? new());
}

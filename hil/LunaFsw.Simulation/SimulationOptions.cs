using LunaFsw.Devices;
using LunaFsw.Flight;
using LunaFsw.Missions;
using LunaFsw.Missions.Faults;
using LunaFsw.Missions.Sites;
using LunaFsw.Missions.Vehicles;
using LunaFsw.Plant;
using LunaFsw.Plant.Ground.Maps;

namespace LunaFsw.Simulation;

/// <param name="Seed">Fixes the sensor noise and, with <paramref name="Disperse"/>, the vehicle as built.</param>
internal sealed record SimulationOptions(ulong Seed = 1, bool Disperse = false)
{
    public IReadOnlyList<Fault> Faults { get; init; } = [];

    /// <summary>The true ground. Null for the plain and pit that the flight software is told of.</summary>
    public HeightMap? Terrain { get; init; }

    /// <summary>How the true ground differs from that plain and pit.</summary>
    public Scenery Scenery { get; init; } = Scenery.None;

    /// <summary>The true vehicle, before its dispersions. Null for the one that the flight software is told of.</summary>
    public Vehicle? Built { get; init; }

    public FlightModules Modules { get; init; } = new();

    public SensorDrivers Drivers { get; init; } = SensorDrivers.BuiltIn;

    public SensorEmulators Emulators { get; init; } = SensorEmulators.BuiltIn;

    /// <summary>Arming and launching are left to an operator.</summary>
    public bool Waits { get; init; }

    /// <summary>Told the plan's warnings before a recorded flight begins.</summary>
    public Action<IEnumerable<string>>? Warn { get; init; }

    /// <summary>These options, over the true ground that a mission file describes.</summary>
    /// <exception cref="InputException">Its height map cannot be used.</exception>
    public SimulationOptions Over(MissionSources sources) =>
        this with { Terrain = HeightMap.Load(sources), Scenery = MissionReader.SceneryOf(sources) };
}

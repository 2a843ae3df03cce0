using LunaFsw.Missions.Faults;
using LunaFsw.Plant.Ground.Maps;

namespace LunaFsw.Simulation;

/// <param name="Seed">Fixes the sensor noise and, with <paramref name="Disperse"/>, the vehicle as built.</param>
internal sealed record SimulationOptions(ulong Seed = 1, bool Disperse = false)
{
    public IReadOnlyList<Fault> Faults { get; init; } = [];

    /// <summary>The true ground. Null for the plain and pit that the flight software is told of.</summary>
    public HeightMap? Terrain { get; init; }

    /// <summary>Arming and launching are left to an operator.</summary>
    public bool Waits { get; init; }
}

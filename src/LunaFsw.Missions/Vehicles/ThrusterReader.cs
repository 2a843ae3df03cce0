using LunaFsw.Missions.Toml;

namespace LunaFsw.Missions.Vehicles;

/// <summary>Reads the <c>[[thrusters]]</c> of a vehicle file.</summary>
internal static class ThrusterReader
{
    /// <summary>A shorter direction is rounding error, not an aim.</summary>
    private const double ShortestDirection = 1e-9;

    public static Bounds IspS { get; } = new(10, 1000);

    public static Bounds ValveTimeMs { get; } = new(0, 5000);

    /// <param name="usual">What a key that is left out takes; null if each is required.</param>
    public static ValveTiming ReadTiming(TomlTable table, ValveTiming? usual = null)
    {
        return new(
            Time("min_on_ms", usual?.MinOnMs),
            Time("min_off_ms", usual?.MinOffMs),
            Time("open_delay_ms", usual?.OpenDelayMs),
            Time("close_delay_ms", usual?.CloseDelayMs));

        double Time(string key, double? usualMs) =>
            usualMs is { } ms ? table.OptionalNumber(key, ValveTimeMs) ?? ms : table.Number(key, ValveTimeMs);
    }

    /// <param name="valves">The vehicle's.</param>
    public static Thruster[] ReadAll(TomlTable root, ValveTiming valves)
    {
        var thrusters = new List<Thruster>();
        foreach (var table in root.Tables("thrusters", 1, Vehicle.MaxThrusters))
        {
            var thruster = Read(table, valves);
            var twin = thrusters.FindIndex(other => other.Name == thruster.Name);
            table.Require(twin < 0, "name", $"\"{thruster.Name}\" already names thruster {twin + 1}; give each its own name");
            thrusters.Add(thruster);
        }

        // Not even a lenient reading can do without it.
        if (!thrusters.Exists(thruster => thruster.Name == Vehicle.MainName))
        {
            root.File.Defer(root.PlaceOf("thrusters"), $"none is named \"{Vehicle.MainName}\"; give the main engine that name");
        }

        return [.. thrusters];
    }

    private static Thruster Read(TomlTable table, ValveTiming valves)
    {
        var name = table.Text("name", VehicleReader.MaxNameLength);
        var thrustN = table.Number("thrust_n", new(0.0001, 1_000_000));
        var positionM = table.Vector("position_m", Bounds.PlusOrMinus(50));
        var direction = table.Vector("direction", Bounds.PlusOrMinus(1_000_000));
        table.Require(name != Vehicle.IsolationName, "name", $"\"{name}\" is the isolation valve's name; choose another");
        table.Require(
            direction.Length >= ShortestDirection,
            "direction",
            "it has no length; expected the force's direction, such as [0, 0, 1]");
        var (ispS, valve) = (table.OptionalNumber("isp_s", IspS), table.OptionalTable("valve"));
        var timing = ReadTiming(valve, valves);
        return new Thruster(name, thrustN, positionM, direction.Normalized())
        {
            IspS = ispS,
            Valve = table.Has("valve") ? timing : null,
            LagMs = valve.OptionalNumber("thrust_lag_ms", ValveTimeMs),
        };
    }
}

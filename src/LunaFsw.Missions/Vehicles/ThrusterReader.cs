using LunaFsw.Missions.Toml;

namespace LunaFsw.Missions.Vehicles;

/// <summary>Reads the <c>[[thrusters]]</c> of a vehicle file.</summary>
internal static class ThrusterReader
{
    /// <summary>A shorter direction is rounding error, not an aim.</summary>
    private const double ShortestDirection = 1e-9;

    public static Thruster[] ReadAll(TomlTable root)
    {
        var thrusters = new List<Thruster>();
        foreach (var table in root.Tables("thrusters", 1, Vehicle.MaxThrusters))
        {
            var thruster = Read(table);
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

    private static Thruster Read(TomlTable table)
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
        return new Thruster(name, thrustN, positionM, direction.Normalized());
    }
}

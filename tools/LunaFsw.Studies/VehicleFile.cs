using LunaFsw.Missions.Vehicles;

namespace LunaFsw.Studies;

/// <summary>A vehicle file, as a source of a study's inputs.</summary>
public sealed class VehicleFile
{
    private VehicleFile(Vehicle vehicle) => Vehicle = vehicle;

    /// <summary>LuNaDrone, which missions call <c>"lunadrone"</c>.</summary>
    public static VehicleFile BuiltIn { get; } = new(VehicleReader.BuiltIn);

    /// <summary>As the file has it.</summary>
    public string Name => Vehicle.Name;

    /// <summary>With a full tank.</summary>
    public double WetMassKg => Vehicle.WetMassKg;

    /// <summary>What the tank holds.</summary>
    public double PropellantKg => Vehicle.PropellantKg;

    /// <summary>Of the main engine, with a full tank.</summary>
    public double ThrustN => Vehicle.Main.ThrustN;

    /// <summary>Of the main engine.</summary>
    public double IspS => Vehicle.MainIspS;

    internal Vehicle Vehicle { get; }

    /// <summary>Reads and checks a vehicle file.</summary>
    /// <param name="path">Its path, or <c>lunadrone</c> for the built-in vehicle.</param>
    /// <exception cref="StudyException">It cannot be read, or is not a valid vehicle.</exception>
    public static VehicleFile Load(string path) =>
        path == VehicleReader.BuiltInName ? BuiltIn : new(StudyException.Reading(() => VehicleReader.Load(path)));
}

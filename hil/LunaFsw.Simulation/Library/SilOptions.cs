using LunaFsw.Devices;
using LunaFsw.Flight;
using LunaFsw.Plant;

namespace LunaFsw.Simulation;

/// <summary>How to fly a mission. What is left out is as <c>luna sim</c> has it, but that no file is written.</summary>
public sealed class SilOptions
{
    /// <summary>Fixes every random draw; the same seed gives the same flight. Left out: 1.</summary>
    public ulong Seed { get; init; } = 1;

    /// <summary>Flies a vehicle drawn from the vehicle file's dispersions.</summary>
    public bool Disperse { get; init; }

    /// <summary>The path of a faults file: what goes wrong in the plant, and when.</summary>
    public string? FaultsFile { get; init; }

    /// <summary>Your own controller, guidance law and monitors. Left out: the built-in core.</summary>
    public FlightModules Modules { get; init; } = new();

    /// <summary>Must hold a driver for each <c>model</c> that the vehicle file names.</summary>
    public SensorDrivers Drivers { get; init; } = SensorDrivers.BuiltIn;

    /// <summary>Must hold an emulator for each <c>model</c> that the vehicle file names.</summary>
    public SensorEmulators Emulators { get; init; } = SensorEmulators.BuiltIn;

    /// <summary>Leaves arming and launching to <see cref="SilFlight.Arm"/> and <see cref="SilFlight.Launch"/>.</summary>
    public bool WaitsForLaunch { get; init; }

    /// <summary>Where to write the log and the data files of <c>luna sim</c>. They take their names when the flight is finished.</summary>
    public string? OutFolder { get; init; }
}

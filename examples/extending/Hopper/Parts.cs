using LunaFsw.Devices;
using LunaFsw.Flight;

namespace Hopper;

/// <summary>What this team adds to LunaFsw. The on-board program and the tests take the same objects.</summary>
public static class Parts
{
    public static FlightModules Modules { get; } = new() { AttitudeController = _ => new PdController(), Revision = "pd-1" };

    public static SensorDrivers Drivers { get; } =
        SensorDrivers.BuiltIn.WithSerialAltimeter(LineRangefinder.Model, LineRangefinder.Baud, port => new LineRangefinder(port));
}

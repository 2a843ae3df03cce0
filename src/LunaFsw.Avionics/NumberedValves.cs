using LunaFsw.Devices;
using LunaFsw.Missions.Vehicles;

namespace LunaFsw.Avionics;

internal static class NumberedValves
{
    /// <summary>Valve i on pin i, high for open, with the vehicle's minimum times.</summary>
    public static ValveLine[] Of(Vehicle vehicle) =>
    [
        .. Enumerable.Range(0, vehicle.ValveCount).Select(valve =>
            new ValveLine(valve, (long)(vehicle.TimingOf(valve).MinOnMs * 1000), (long)(vehicle.TimingOf(valve).MinOffMs * 1000))),
    ];
}

using LunaFsw.Missions.Power;
using LunaFsw.Missions.Vehicles;

namespace LunaFsw.Power;

/// <summary>
/// The pack of a vehicle whose file names no cell. It drains and sags, and is made to fit that file so that it is never low:
/// no wait on the pad is too long for it, and it decides no flight.
/// </summary>
internal static class StandInPack
{
    /// <summary>That of the design study's single string of D cells.</summary>
    private const double CapacityAh = 7;

    /// <summary>Ten sigmas of the gauge's noise.</summary>
    private const double GaugeRoomV = 0.1;

    /// <summary>Of the nominal voltage, however far down the low mark is.</summary>
    private const double MostFallShare = 0.05;

    /// <summary>Draining and the heaviest load each take up to a third of the way from nominal to low.</summary>
    public static Discharge For(Vehicle vehicle)
    {
        var (nominalV, lowV) = (vehicle.Battery.NominalV, vehicle.Battery.LowV);
        var fallV = Math.Clamp((nominalV - lowV - GaugeRoomV) / 3, 0, MostFallShare * nominalV);
        var heaviestW = vehicle.Loads.FromBatteryW(isLedLit: true, main: 1, isolation: 1, jets: vehicle.Thrusters.Count - 1);
        var heaviestA = Math.Max(1, heaviestW / (nominalV - 2 * fallV));
        var cell = new CellSpec("stand-in", nominalV - fallV, CapacityAh, MassKg: 0, heaviestA)
            .Completed(openCircuitV: nominalV, resistanceOhm: fallV / heaviestA);
        return new(new(cell, Series: 1, Parallel: 1), lowV, mostSpentShare: Discharge.KneeShare);
    }
}

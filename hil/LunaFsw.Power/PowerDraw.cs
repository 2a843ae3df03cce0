using LunaFsw.Missions.Power;

namespace LunaFsw.Power;

/// <summary>What a vehicle's loads add up to.</summary>
internal static class PowerDraw
{
    /// <summary>All that is on from power-on.</summary>
    public static double SteadyW(this Loads loads) =>
        loads.ScannerW + loads.AltimeterW + loads.ImuW + loads.CameraW + loads.ComputerW + loads.OtherW.Value;

    /// <summary>Each argument is how many such coils are on, which as a mean need not be whole.</summary>
    public static double ValvesW(this Loads loads, double main, double isolation, double jets) =>
        main * loads.MainValveW.Value + isolation * loads.IsolationValveW.Value + jets * loads.JetValveW.Value;

    public static double FromBatteryW(this Loads loads, double loadW) => loadW * 100 / loads.EfficiencyPercent.Value;

    public static double FromBatteryW(this Loads loads, bool isLedLit, double main, double isolation, double jets) =>
        loads.FromBatteryW(loads.SteadyW() + (isLedLit ? loads.LedW : 0) + loads.ValvesW(main, isolation, jets));
}

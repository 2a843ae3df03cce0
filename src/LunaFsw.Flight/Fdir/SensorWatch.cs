using LunaFsw.Flight.Estimation;
using LunaFsw.Flight.Estimation.Propulsion;
using LunaFsw.Missions;
using LunaFsw.Signals;

namespace LunaFsw.Flight.Fdir;

/// <summary>The symptoms that are a threshold on something measured or estimated.</summary>
internal sealed class SensorWatch(
    Mission mission, Navigator navigator, VehicleEstimator estimator, Gauges gauges, HealthBoard board, EventQueue events)
{
    /// <summary>A dozen packets of the slowest scanner.</summary>
    public const int ScannerSilenceMs = 35;

    /// <summary>Five frames missed.</summary>
    private const int AltimeterSilenceMs = 50;

    /// <summary>At this share of the expected pressure, the tank leaks or its regulator has failed.</summary>
    private const double LowPressureShare = 0.75;

    /// <summary>With less thrust than this many weights, the vehicle can barely stop, let alone climb.</summary>
    private const double FailingThrustToWeight = 1.05;

    /// <summary>Under the weakest engine in the heaviest vehicle that the file allows for, by 3 %.</summary>
    private readonly double _weakShare =
        0.97 - 3 * (mission.Vehicle.Dispersions.MainThrustPercent + mission.Vehicle.Dispersions.WetMassPercent) / 100;

    /// <param name="isFlying">On the ground a gap costs nothing, since gravity shows the attitude.</param>
    /// <param name="isBoundUnderground">Without the scanner, the vehicle goes no further under ground; in the open it needs none.</param>
    public void Update(bool isFlying, bool isBoundUnderground)
    {
        board.Report(Condition.ImuGap, navigator.ImuSilentMs > 0, navigator.ImuSilentMs / 1000.0);
        board.Report(Condition.ImuLost, isFlying && navigator.ImuSilentMs > 0, navigator.ImuSilentMs / 1000.0);

        var altimeterOut = navigator.AltimeterSilentMs > AltimeterSilenceMs || navigator.AltimeterRejected;
        board.Report(Condition.AltimeterOut, altimeterOut);
        board.Report(Condition.AltimeterLost, altimeterOut);

        var scannerOut = mission.Vehicle.Scanner is not null && gauges.ScannerSilentMs > ScannerSilenceMs;
        board.Report(Condition.ScannerOut, scannerOut, gauges.ScannerSilentMs / 1000.0);
        board.Report(Condition.ScannerLost, scannerOut && isBoundUnderground, gauges.ScannerSilentMs / 1000.0);

        var thrustToWeight = estimator.MainAccelerationMps2 / mission.Site.GravityMps2;
        board.Report(Condition.EngineWeak, estimator.Engine.ThrustScale < _weakShare, estimator.MainThrustN);
        board.Report(Condition.EngineFailing, thrustToWeight < FailingThrustToWeight, estimator.MainThrustN);

        var (tank, bus, nowUs) = (gauges.TankBar, gauges.BusV, events.NowUs);
        var lowBar = LowPressureShare * estimator.ExpectedTankBar;
        board.Report(Condition.BatteryLow, gauges.HasBus && bus.Value < mission.Vehicle.Battery.LowV, bus.Value);
        board.Report(Condition.TankPressureLow, gauges.HasTank && tank.Value < lowBar, tank.Value);
        board.Report(Condition.GaugeSilent, (gauges.HasTank && tank.IsStaleAt(nowUs)) || (gauges.HasBus && bus.IsStaleAt(nowUs)));

        var trouble = gauges.TakeTrouble();
        board.Report(Condition.FrameLate, (trouble & HostTrouble.Overrun) != 0);
        board.Report(Condition.ValveLineFailed, (trouble & HostTrouble.ValveWriteFailed) != 0);
    }
}

using LunaFsw.Signals;

namespace LunaFsw.Flight.Fdir;

/// <summary>Runs the user's monitors, and reports any module of theirs that has failed.</summary>
/// <param name="monitors">One that throws is replaced by null.</param>
internal sealed class ModuleMonitors(IMonitor?[] monitors, HealthBoard board)
{
    /// <summary>How the event names a failed module that is no monitor.</summary>
    private const int AttitudeController = -1, GuidanceLaw = -2;

    public void Update(in Estimate estimate, FlightMode mode, in Demand demand, bool hasControllerFailed)
    {
        if (hasControllerFailed || demand.HasLawFailed)
        {
            board.Report(Condition.ModuleFailed, true, hasControllerFailed ? AttitudeController : GuidanceLaw);
        }

        if (monitors.Length == 0)
        {
            return;
        }

        var nowUs = estimate.State.TimeUs;
        var (response, number) = Gravest(estimate.State, new()
        {
            Mode = mode,
            ThrustMode = demand.Mode,
            TankPressureBar = estimate.Sensors.TankBar.IsStaleAt(nowUs) ? double.NaN : estimate.Sensors.TankBar.Value,
            BusVoltageV = estimate.Sensors.BusV.IsStaleAt(nowUs) ? double.NaN : estimate.Sensors.BusV.Value,
        });
        board.Report(Condition.MonitorCaution, response == Response.CarryOn, number);
        board.Report(Condition.MonitorReturn, response == Response.Return, number);
        board.Report(Condition.MonitorLandNow, response >= Response.LandNow, number);
    }

    private (Response Response, int Number) Gravest(in VehicleState state, in MonitorReadings readings)
    {
        var gravest = (Response: Response.None, Number: 0);
        for (var index = 0; index < monitors.Length; index++)
        {
            try
            {
                var response = monitors[index]?.Check(state, readings) ?? Response.None;
                gravest = response > gravest.Response ? (response, index + 1) : gravest;
            }
            catch (Exception)
            {
                monitors[index] = null;
                board.Report(Condition.ModuleFailed, true, index + 1);
            }
        }

        return gravest;
    }
}

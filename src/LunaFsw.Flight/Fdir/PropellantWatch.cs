using LunaFsw.Flight.Estimation.Propulsion;
using LunaFsw.Flight.Guidance;
using LunaFsw.Missions;
using LunaFsw.Signals;

namespace LunaFsw.Flight.Fdir;

/// <summary>Holds the propellant that is surely left against what the rest of the route will take.</summary>
internal sealed class PropellantWatch(Mission mission, VehicleEstimator estimator, RouteGuidance guidance, HealthBoard board)
{
    /// <summary>The mission is given up with this much in hand, so that the way home is still affordable.</summary>
    private const double MissionMargin = 1.03;

    /// <summary>Nothing measures the flow, so what has been burnt and what will be are both uncertain.</summary>
    private const double FlowSigmas = 2.5;

    private readonly double _flowDoubt = FlowSigmas / 100 * Math.Sqrt(
        Squared(mission.Vehicle.Dispersions.IspPercent) + Squared(mission.Vehicle.Dispersions.WetMassPercent));

    public void Update()
    {
        if (guidance.Mode is ThrustMode.Off or ThrustMode.FinalDescent || guidance.IsPlanning)
        {
            return;
        }

        var toGo = guidance.CostToGo();
        var hoverKgps = estimator.MassKg * mission.Site.GravityMps2 / mission.Vehicle.ExhaustSpeedMps;
        var neededKg = toGo.PropellantKg + toGo.SettlingS * hoverKgps + toGo.TimeS * estimator.WastedKgps;
        var burntKg = mission.Vehicle.PropellantKg - estimator.PropellantKg;
        var sureKg = mission.Vehicle.PropellantKg / (1 + _flowDoubt) - burntKg;
        var diverted = guidance.Progress.IsDiverted;
        board.Report(Condition.PropellantShort, !diverted && sureKg < neededKg * MissionMargin, estimator.PropellantKg);
        board.Report(Condition.PropellantCritical, diverted && sureKg < neededKg, estimator.PropellantKg);
    }

    private static double Squared(double value) => value * value;
}

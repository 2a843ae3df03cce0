using LunaFsw.Flight.Planning;
using LunaFsw.Missions;

namespace LunaFsw.Simulation.Forecasting;

/// <summary>A touchdown as it is expected. The sideways speed is a root mean square over the builds of the vehicle.</summary>
/// <param name="SidewaysRisk">The chance that it passes the vehicle's limit.</param>
internal sealed record ExpectedLanding(Drift Drift, double VerticalMps, double SidewaysMps, double SidewaysRisk)
{
    /// <summary>From 1.</summary>
    public int Waypoint => Drift.Leg.Waypoint + 1;

    public static ExpectedLanding Of(Mission mission, Drift drift)
    {
        var sidewaysMps = double.Hypot(drift.SpeedMps, 0.1);

        // The length of a level error that is normal on both axes follows Rayleigh's distribution.
        var ratio = mission.Vehicle.TouchdownLimits.HorizontalMps / sidewaysMps;
        return new(drift, Approach.SinkSpeedMps(mission), sidewaysMps, Math.Exp(-ratio * ratio));
    }
}

using LunaFsw.Flight.Vehicles;
using LunaFsw.Missions;

namespace LunaFsw.Simulation.Forecasting;

/// <summary>A touchdown as it is expected.</summary>
/// <param name="VerticalMps">With the pulses at their worst phase.</param>
/// <param name="SidewaysMps">A root mean square over the builds of the vehicle: the drift, and what control leaves.</param>
/// <param name="SidewaysRisk">The chance that it passes the vehicle's limit.</param>
internal sealed record ExpectedLanding(Drift Drift, double VerticalMps, double SidewaysMps, double SidewaysRisk)
{
    /// <summary>
    /// What is left of the final descent's correction, for each second by which a lean is late; and at most this share of the limit.
    /// </summary>
    private const double ResidualMps2 = 0.12, MostResidualShare = 0.15;

    /// <summary>The limit cycle's root mean square, over the most that it gives.</summary>
    private const double RippleShare = 0.4;

    /// <summary>From 1.</summary>
    public int Waypoint => Drift.Leg.Waypoint + 1;

    public static ExpectedLanding Of(Mission mission, Handling handling, Drift drift)
    {
        var limitMps = mission.Vehicle.TouchdownLimits.HorizontalMps;
        var residualMps = Math.Min(ResidualMps2 * handling.LeanDelayS, MostResidualShare * limitMps);
        var controlMps = double.Hypot(residualMps, RippleShare * handling.TouchdownSidewaysMps);
        var sidewaysMps = double.Hypot(drift.SpeedMps, controlMps);

        // The length of a level error that is normal on both axes follows Rayleigh's distribution.
        return new(drift, handling.TouchdownVerticalMps, sidewaysMps, Math.Exp(-limitMps * limitMps / (sidewaysMps * sidewaysMps)));
    }
}

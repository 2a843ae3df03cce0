using LunaFsw.Maths;
using LunaFsw.Missions;
using LunaFsw.Missions.Vehicles;
using static System.FormattableString;

namespace LunaFsw.Flight.Planning;

/// <summary>Holds the route's distance from the pit's edge against how far inertial navigation may have drifted by then.</summary>
internal static class DriftCheck
{
    /// <summary>
    /// One sigma along one level axis. The gyro bias that alignment leaves tips the estimate of gravity ever further,
    /// and the gyro's noise makes it wander.
    /// </summary>
    public static double SigmaM(ImuSpec imu, double gravityMps2, double timeS)
    {
        double noise = imu.GyroNoiseDpsRtHz * Units.RadPerDeg, drift = imu.GyroDriftDph * Units.RadPerDeg / 3600;
        var driftedShare = Math.Min(1, (imu.AlignS + timeS / 2) / imu.GyroDriftTimeS);
        var biasSquared = noise * noise / imu.AlignS + drift * drift * driftedShare;
        return gravityMps2 * timeS * timeS * Math.Sqrt(biasSquared * timeS * timeS / 36 + noise * noise * timeS / 20);
    }

    /// <returns>A sentence on the first leg that ends within two sigma of the wall or, to land, of the rim; or null.</returns>
    public static string? Warning(Mission mission, RouteLeg[] route, IEnumerable<PlannedManoeuvre> manoeuvres)
    {
        if (mission.Site.Pit is not { } pit)
        {
            return null;
        }

        double airborneS = 0;
        foreach (var manoeuvre in manoeuvres)
        {
            airborneS += manoeuvre.Kind == ManoeuvreKind.Wait ? 0 : manoeuvre.TimeS;
            var leg = route[manoeuvre.Leg];
            var gapM = Math.Abs(pit.InsideRimM(leg.ToM));
            var driftM = 2 * SigmaM(mission.Vehicle.Imu, mission.Site.GravityMps2, airborneS);
            if ((leg.Land || leg.ToM.Z < 0) && driftM > gapM)
            {
                return Invariant($"Waypoint {leg.Waypoint + 1} is {gapM:0.#} m from the pit's edge, and by then navigation may ")
                    + Invariant($"have drifted {driftM:0.#} m (two sigma); move it away from the edge, or visit it sooner.");
            }
        }

        return null;
    }
}

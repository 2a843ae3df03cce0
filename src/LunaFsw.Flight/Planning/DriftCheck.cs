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

        // Between walls that are within its scanner's reach, a vehicle does not drift.
        var steersByWalls = mission.MatchesScans && mission.Vehicle.Scanner?.MaxRangeM > pit.DiameterM / 2;
        double airborneS = 0;
        foreach (var manoeuvre in manoeuvres)
        {
            var leg = route[Math.Max(0, manoeuvre.Leg)];
            airborneS += manoeuvre.Kind == ManoeuvreKind.Wait ? 0 : manoeuvre.TimeS * (steersByWalls ? ShareInTheOpen(manoeuvre) : 1);
            var gapM = mission.Site.IsUnderRoof(leg.ToM) ? mission.Site.Tube!.InsideWallsM(leg.ToM) : Math.Abs(pit.InsideRimM(leg.ToM));
            var driftM = 2 * SigmaM(mission.Vehicle.Imu, mission.Site.GravityMps2, airborneS);
            if (manoeuvre.Leg >= 0 && (leg.Land || leg.ToM.Z < 0) && driftM > gapM)
            {
                var edge = mission.Site.IsUnderRoof(leg.ToM) ? "tube's wall" : "pit's edge";
                return Invariant($"Waypoint {leg.Waypoint + 1} is {gapM:0.#} m from the {edge}, and by then navigation may ")
                    + Invariant($"have drifted {driftM:0.#} m (two sigma); move it away from the edge, or visit it sooner.");
            }
        }

        return null;
    }

    private static double ShareInTheOpen(PlannedManoeuvre manoeuvre) =>
        Math.Max(manoeuvre.FromM.Z, manoeuvre.ToM.Z) is var topM && Math.Min(manoeuvre.FromM.Z, manoeuvre.ToM.Z) is < 0 and var bottomM
            ? topM > 0 ? topM / (topM - bottomM) : 0
            : 1;
}

using LunaFsw.Maths;
using LunaFsw.Missions.Vehicles;

namespace LunaFsw.Flight.Planning;

/// <summary>How far inertial navigation drifts, roughly and quickly enough for use on board. <c>luna plan</c> has a fuller model.</summary>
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
}

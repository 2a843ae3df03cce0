using LunaFsw.Maths;
using LunaFsw.Missions.Vehicles;

namespace LunaFsw.Flight.Estimation.Inertial;

/// <summary>The variances, on each axis and in SI units, of the errors that are one chip's own.</summary>
/// <param name="Rate">Of one sample, as is <paramref name="Force"/>.</param>
/// <param name="GyroWarming">Of the bias for each °C, as is <paramref name="AccelWarming"/>.</param>
/// <param name="GyroPerForce">Of the gyro's response to each m/s².</param>
internal readonly record struct ImuVariances(
    double Rate, double Force, double GyroWalkPerS, double GyroWarming, double AccelWarming, double GyroPerForce)
{
    // One count at ±500 °/s and ±8 g, which is as coarse as a driver reads a chip that is quiet enough for it to matter.
    public const double GyroCountRadps = Units.RadPerDeg / 65.5;
    public const double AccelCountMps2 = Units.StandardGravityMps2 / 4096;

    /// <summary>A file may claim a perfect gyro. This keeps the filter able to learn, and lies far below any real part's drift.</summary>
    private const double LeastGyroWalkRadps = 5e-8;

    // A flight by which two chips are compared: its length, its warming, and the change of force from the pad's.
    private const double TypicalS = 120, TypicalC = 5, TypicalMps2 = 0.2;

    /// <summary>Of the tilt at the end of that flight, after as long an alignment.</summary>
    public double TypicalTilt => 2 * Rate * ImuModel.SampleS * TypicalS
        + TypicalS * TypicalS * (GyroWalkPerS * TypicalS / 3 + GyroWarming * Square(TypicalC / 2) + GyroPerForce * Square(TypicalMps2));

    public static ImuVariances Of(ImuSpec imu)
    {
        const double MgMps2 = Units.StandardGravityMps2 / 1000;
        var (gyroRadps, accelMps2) = SampleNoise(imu);

        // Over less than its time constant, a Gauss-Markov drift is a random walk of 2σ²/τ.
        var driftRadps = imu.GyroDriftDph / 3600 * Units.RadPerDeg;
        return new(
            Square(gyroRadps) + Square(GyroCountRadps) / 12,
            Square(accelMps2) + Square(AccelCountMps2) / 12,
            2 * Square(driftRadps) / Math.Max(imu.GyroDriftTimeS, ImuModel.SampleS) + Square(LeastGyroWalkRadps),
            Square(imu.Tolerances.GyroWarmingDpsPerC * Units.RadPerDeg),
            Square(imu.Tolerances.AccelWarmingMgPerC * MgMps2),
            Square(imu.Tolerances.GyroDpsPerG * Units.RadPerDeg / Units.StandardGravityMps2));
    }

    /// <summary>One sigma of a sample, before it is rounded.</summary>
    public static (double GyroRadps, double AccelMps2) SampleNoise(ImuSpec imu)
    {
        var rootHz = Math.Sqrt(1 / ImuModel.SampleS);
        return (imu.GyroNoiseDpsRtHz * Units.RadPerDeg * rootHz, imu.AccelNoiseUgRtHz / 1e6 * Units.StandardGravityMps2 * rootHz);
    }

    /// <summary>Of a weighted mean of two chips.</summary>
    public static ImuVariances Blend(in ImuVariances first, in ImuVariances second, double secondShare)
    {
        var (a, b) = (Square(1 - secondShare), Square(secondShare));
        return new(
            a * first.Rate + b * second.Rate,
            a * first.Force + b * second.Force,
            a * first.GyroWalkPerS + b * second.GyroWalkPerS,
            a * first.GyroWarming + b * second.GyroWarming,
            a * first.AccelWarming + b * second.AccelWarming,
            a * first.GyroPerForce + b * second.GyroPerForce);
    }

    private static double Square(double x) => x * x;
}

using LunaFsw.Maths;

namespace LunaFsw.Missions.Calibration;

/// <summary>The errors of one IMU. Its accelerometer reads gain × truth + bias, and warming moves both sensors' biases.</summary>
/// <param name="Imu">The chip's model name.</param>
/// <param name="GravityMps2">What gravity was taken to be, for the record.</param>
internal sealed record ImuCalibration(string Imu, double GravityMps2, Vec3 BiasMps2, Vec3 Gain)
{
    // Some way past the MPU-6050's tolerances of 80 mg and 3 %. A part beyond these is broken, or was measured badly.
    public const double MaxBiasMps2 = 2;
    public const double MinGain = 0.95;
    public const double MaxGain = 1.05;

    public const double MinGravityMps2 = 1;
    public const double MaxGravityMps2 = 10;

    /// <summary>Of the chip, when the bias was measured. Null if that is not known.</summary>
    public double? TemperatureC { get; init; }

    public TemperatureCurve? Curve { get; init; }

    /// <summary>What to take from a reading at this temperature, before <see cref="Correct"/>.</summary>
    public (Vec3 ForceMps2, Vec3 RateRadps) WarmingAt(double temperatureC) => Curve is { } curve
        ? (curve.AccelMps2(temperatureC) - curve.AccelMps2(TemperatureC ?? curve.MiddleC), curve.GyroDps(temperatureC) * Units.RadPerDeg)
        : default;

    public Vec3 Correct(Vec3 readMps2) => (readMps2 - BiasMps2).Over(Gain);
}

using LunaFsw.Maths;

namespace LunaFsw.Devices;

/// <summary>One sample of an IMU, in the chip's own axes. The vehicle file's <c>imu.axes</c> turns it into the body's.</summary>
/// <param name="SpecificForceMps2">What the accelerometer reads: at rest, g upward.</param>
/// <param name="RateRadps">What the gyro reads, by the right-hand rule.</param>
public readonly record struct ImuMeasurement(Vec3 SpecificForceMps2, Vec3 RateRadps)
{
    /// <summary>An axis is at the end of its range, so its true value is unknown.</summary>
    public bool IsClipped { get; init; }

    /// <summary>By the chip's own thermometer; null if it has none.</summary>
    public double? TemperatureC { get; init; }
}

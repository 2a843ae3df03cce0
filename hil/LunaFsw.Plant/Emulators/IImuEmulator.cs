using LunaFsw.Maths;

namespace LunaFsw.Plant.Emulators;

/// <summary>An IMU in the simulator. The same object is the <c>SpiDevice</c> or <c>I2cDevice</c> that its driver talks to.</summary>
public interface IImuEmulator
{
    /// <summary>Advances one millisecond. The chip's part is to scale, clip and store what it sensed.</summary>
    void Advance(in SensedMotion sensed);
}

/// <summary>
/// What an IMU's sensing elements felt, as means over a millisecond in the chip's axes.
/// The vehicle file's noise, drift, bias and scale error are already in it.
/// </summary>
/// <param name="SpecificForceMps2">For the accelerometer: at rest, g upward.</param>
/// <param name="RateRadps">For the gyro.</param>
public readonly record struct SensedMotion(Vec3 SpecificForceMps2, Vec3 RateRadps)
{
    private const double RoomC = 25;

    private readonly double _warmerC;

    /// <summary>Of the chip, for its thermometer: 25 °C unless the vehicle file's <c>[as_built]</c> warms it.</summary>
    public double TemperatureC
    {
        get => RoomC + _warmerC;
        init => _warmerC = value - RoomC;
    }
}

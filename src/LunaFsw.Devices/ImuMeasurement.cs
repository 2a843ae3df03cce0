using System.Runtime.CompilerServices;
using LunaFsw.Maths;
using LunaFsw.Signals;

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

    /// <summary>Of a clipped one, if the driver says.</summary>
    internal ImuClipping Clipping { get; init; }

    internal FifoOrder Order { get; init; }

    /// <summary>Null unless it is finite.</summary>
    internal float? KnownTemperatureC
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => TemperatureC is { } known && float.IsFinite((float)known) ? (float)known : null;
    }

    /// <summary>Field by field. A <c>with</c> copies it as a block, and so waits for the driver's stores to reach the cache.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal ImuMeasurement With(Vec3 forceMps2, Vec3 rateRadps) => new(forceMps2, rateRadps)
    {
        IsClipped = IsClipped,
        TemperatureC = TemperatureC is { } known ? known : null,
        Clipping = Clipping,
        Order = Order,
    };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal ImuSample ToSample() =>
        new(IsClipped ? ImuStatus.Saturated : ImuStatus.Valid, SpecificForceMps2, RateRadps)
        {
            Clipping = Clipping,
            TemperatureC = KnownTemperatureC,
        };
}

/// <summary>Where a measurement stands among those of a FIFO that fills at 1 kHz, by the chip's own clock.</summary>
internal enum FifoOrder : byte
{
    /// <summary>The driver does not say, so its measurements are taken as they come.</summary>
    Unknown,

    /// <summary>One period after the last that the driver gave.</summary>
    Next,
    AfterGap,
}

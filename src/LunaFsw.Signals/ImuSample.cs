using LunaFsw.Maths;

namespace LunaFsw.Signals;

internal enum ImuStatus : byte
{
    /// <summary>No new sample this frame, or one that the chip marks as invalid.</summary>
    Missing,
    Valid,

    /// <summary>An axis is at the end of its range, so the true value is unknown.</summary>
    Saturated,
}

/// <summary>Which sensors of an IMU have an axis at the end of its range.</summary>
[Flags]
internal enum ImuClipping : byte
{
    None = 0,
    Accel = 1,
    Gyro = 2,
}

/// <summary>
/// The delta velocity and the delta angle of one frame, as means in body axes. At rest and upright the specific force is +g along z.
/// </summary>
internal readonly record struct ImuSample(ImuStatus Status, Vec3 SpecificForceMps2, Vec3 RateRadps)
{
    private readonly ushort _earlierMs;

    /// <summary>How many frames the means cover: 1, or more if the chip's FIFO has kept what it measured through a stall.</summary>
    public int SpanMs
    {
        get => _earlierMs + 1;
        init => _earlierMs = (ushort)Math.Clamp(value - 1, 0, ushort.MaxValue);
    }

    /// <summary>Of a saturated sample. None if the driver does not say, and then either sensor may have clipped.</summary>
    public ImuClipping Clipping { get; init; }

    /// <summary>The chip's own; null if it does not say.</summary>
    public float? TemperatureC { get; init; }
}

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

/// <summary>One reading in body axes. At rest and upright the specific force is +g along z.</summary>
internal readonly record struct ImuSample(ImuStatus Status, Vec3 SpecificForceMps2, Vec3 RateRadps);

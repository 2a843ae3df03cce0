namespace LunaFsw.Signals;

internal enum RangeStatus : byte
{
    /// <summary>No whole, well-formed frame arrived in this minor frame.</summary>
    Missing,
    Valid,

    /// <summary>The sensor is alive and sees nothing within its reach.</summary>
    NoReturn,
}

/// <summary>The distance along −z to whatever lies there: never an altitude.</summary>
internal readonly record struct RangeSample(RangeStatus Status, double RangeM);

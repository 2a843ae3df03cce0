namespace LunaFsw.Signals;

/// <summary>What an altimeter has to say in one frame.</summary>
public enum RangeStatus : byte
{
    /// <summary>No whole, well-formed message has arrived since the last frame.</summary>
    Missing,

    /// <summary>The sensor measured a distance.</summary>
    Valid,

    /// <summary>The sensor is alive and sees nothing within its reach.</summary>
    NoReturn,
}

/// <summary>An altimeter's reading. The default is a missing one.</summary>
/// <param name="Status">Whether there is a distance.</param>
/// <param name="RangeM">Along body −z to whatever lies there: never an altitude. 0 unless the reading is valid.</param>
public readonly record struct RangeSample(RangeStatus Status, double RangeM);

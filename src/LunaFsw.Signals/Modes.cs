namespace LunaFsw.Signals;

internal enum FlightMode : byte
{
    Safe,
    Aligning,
    Armed,
    Flying,
    Landed,
}

/// <summary>What the main engine is doing about the current leg.</summary>
internal enum ThrustMode : byte
{
    Off,

    /// <summary>Gaining speed: full thrust in a climb, a lean in a translation, free fall in a descent.</summary>
    Push,
    HoldSpeed,

    /// <summary>Gravity does the braking.</summary>
    Coast,
    Brake,
    Hover,

    /// <summary>Slowly down until the feet touch.</summary>
    FinalDescent,
}

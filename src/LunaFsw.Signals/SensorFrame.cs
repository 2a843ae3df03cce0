namespace LunaFsw.Signals;

internal enum FlightCommand : byte
{
    None,

    /// <summary>Align, run the arming checks and, if they pass, arm.</summary>
    Arm,
    Launch,

    /// <summary>Back to safe. Only on the ground.</summary>
    Disarm,
}

/// <summary>Everything the flight core is given in one minor frame.</summary>
/// <param name="TimeUs">The frame's scheduled start since power-on: whole milliseconds, with a gap after a stall.</param>
internal readonly record struct SensorFrame(long TimeUs, ImuSample Imu, RangeSample Range, FlightCommand Command);

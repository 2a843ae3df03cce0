using LunaFsw.Flight.Executive;
using LunaFsw.Missions.Vehicles;

namespace LunaFsw.Flight.Vehicles;

/// <summary>A valve's timing in whole frames, as the flight software uses it.</summary>
/// <param name="LostPerPulseMs">How much shorter the flow is than the command.</param>
internal readonly record struct ValveTimes(int MinOnMs, int MinOffMs, int OpenDelayMs, int CloseDelayMs, double LostPerPulseMs)
{
    /// <summary>
    /// A minimum time is never shorter than the file's. It also outlasts the valve's own delay, or the valve would not
    /// follow, and a control period, since faster pulses would only wear it.
    /// </summary>
    public static ValveTimes Of(ValveTiming timing) => new(
        (int)Math.Ceiling(Math.Max(timing.MinOnMs, timing.OpenDelayMs + Schedule.ControlPeriodMs)),
        (int)Math.Ceiling(Math.Max(timing.MinOffMs, timing.CloseDelayMs + Schedule.ControlPeriodMs)),
        (int)Math.Round(timing.OpenDelayMs),
        (int)Math.Round(timing.CloseDelayMs),
        timing.OpenDelayMs - timing.CloseDelayMs);
}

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
        (int)Math.Ceiling(Math.Max(timing.MinOnMs, timing.OpenDelayMs + Periods.ControlMs)),
        (int)Math.Ceiling(Math.Max(timing.MinOffMs, timing.CloseDelayMs + Periods.ControlMs)),
        (int)Math.Round(timing.OpenDelayMs),
        (int)Math.Round(timing.CloseDelayMs),
        timing.OpenDelayMs - timing.CloseDelayMs);

    public static ValveTimes[] AllOf(Vehicle vehicle) => [.. Enumerable.Range(0, vehicle.ValveCount).Select(i => Of(vehicle.TimingOf(i)))];
}

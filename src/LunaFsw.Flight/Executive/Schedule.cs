using LunaFsw.Missions.Vehicles;

namespace LunaFsw.Flight.Executive;

/// <param name="OffsetMs">Where in its period the task runs.</param>
/// <param name="BudgetUs">What it may take on a Raspberry Pi 4. The host counts longer runs as overruns.</param>
internal readonly record struct Slot(FlightTask Task, int PeriodMs, int OffsetMs, int BudgetUs);

/// <summary>The static table of rate groups. Tasks that share a frame run in this order.</summary>
internal static class Schedule
{
    public const int FrameUs = 1000;

    // The offsets spread the slow tasks over the frames, in the order that data flows through them.
    private static readonly Slot[] Table =
    [
        new(FlightTask.Navigate, PeriodMs: 1, OffsetMs: 0, BudgetUs: 100),
        new(FlightTask.Map, PeriodMs: 1, OffsetMs: 0, BudgetUs: 160),
        new(FlightTask.Filter, Periods.ControlMs, OffsetMs: 1, BudgetUs: 400),
        new(FlightTask.Estimate, Periods.ControlMs, OffsetMs: 2, BudgetUs: 150),
        new(FlightTask.Monitor, Periods.ControlMs, OffsetMs: 2, BudgetUs: 250),
        new(FlightTask.Supervise, Periods.ControlMs, OffsetMs: 3, BudgetUs: 400),
        new(FlightTask.Guide, Periods.GuidanceMs, OffsetMs: 4, BudgetUs: 400),
        new(FlightTask.Budget, PeriodMs: 200, OffsetMs: 6, BudgetUs: 400),
        new(FlightTask.Solve, PeriodMs: 1, OffsetMs: 0, BudgetUs: 250),
        new(FlightTask.Steer, Periods.ControlMs, OffsetMs: 5, BudgetUs: 200),
        new(FlightTask.Modulate, PeriodMs: 1, OffsetMs: 0, BudgetUs: 50),
        new(FlightTask.Photograph, PeriodMs: 1, OffsetMs: 0, BudgetUs: 40),
    ];

    public static ReadOnlySpan<Slot> Slots => Table;

    /// <summary>Bit i is set if the vehicle has what the task of slot i works with.</summary>
    public static uint SlotsOf(Vehicle vehicle) => (uint)Table
        .Select((slot, index) => (slot.Task, vehicle) is (FlightTask.Map, { Scanner: null }) or (FlightTask.Photograph, { Camera: null })
            ? 0
            : 1 << index)
        .Sum();
}

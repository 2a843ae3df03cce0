using LunaFsw.Missions;
using LunaFsw.Missions.Vehicles;
using LunaFsw.Simulation;

namespace LunaFsw.Campaigns.Generation;

/// <summary>A way in which a vehicle file can be wrong: the true vehicle has these multiples of its inertia and its thrust lag.</summary>
internal sealed record WrongFile(string Name, double Inertia = 1, double Lag = 1)
{
    /// <summary>The targets: how long after straying the alarm may come, and how far outside the fence a valve may still open.</summary>
    public const double MostLateS = 2, MostOutsideM = 50;

    public static IReadOnlyList<WrongFile> All { get; } =
    [
        new("Half the true inertia", Inertia: 2), new("Twice the true inertia", Inertia: 0.5),
        new("A third of the true lag", Lag: 3), new("Three times the true lag", Lag: 1 / 3.0),
        new("A tenth of the true inertia and lag", Inertia: 10, Lag: 10),
    ];

    public WatchedFlight Fly(Mission told, SimulationOptions options) =>
        WatchedFlight.Fly(told, options with { Built = Truth(told.Vehicle) });

    private Vehicle Truth(Vehicle told) => told with
    {
        InertiaKgm2 = told.InertiaKgm2 * Inertia,
        ThrustLagMs = told.ThrustLagMs * Lag,
        Thrusters = [.. told.Thrusters.Select(thruster => thruster with { LagMs = thruster.LagMs * Lag })],
    };
}

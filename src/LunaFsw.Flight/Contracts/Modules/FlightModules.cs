namespace LunaFsw.Flight;

/// <summary>
/// Your own code, in place of or beside parts of the flight core. Each factory is called once for each flight, at start-up.
/// </summary>
/// <remarks>
/// A module runs on the control thread, within its task's budget. It must not block or allocate, and it must be a function of
/// what it has been given, with no clock, I/O or random source, or its flights will not replay. A module that throws, or
/// returns a number that is not finite, is dropped for the built-in one; the condition <c>module-failed</c> then sends the
/// vehicle home.
/// </remarks>
public sealed class FlightModules
{
    /// <summary>Makes the attitude control law. Null keeps the built-in phase plane.</summary>
    public Func<VehicleInfo, IAttitudeController>? AttitudeController { get; init; }

    /// <summary>Makes the guidance law for straight legs and hovers. Null keeps the built-in one.</summary>
    public Func<VehicleInfo, IGuidanceLaw>? GuidanceLaw { get; init; }

    /// <summary>Make the monitors that run beside the built-in ones. Events number them from 1, in this order.</summary>
    public IReadOnlyList<Func<VehicleInfo, IMonitor>> Monitors { get; init; } = [];

    /// <summary>Your name for this version of your modules. The flight log keeps it, so that a replay can tell versions apart.</summary>
    public string Revision { get; init; } = "";

    /// <summary>Empty for the built-in core.</summary>
    internal string Names => string.Join(", ", new[]
    {
        AttitudeController is null ? "" : "attitude controller", GuidanceLaw is null ? "" : "guidance law",
        Monitors.Count == 0 ? "" : $"{Monitors.Count} monitors", Revision,
    }.Where(name => name != ""));
}

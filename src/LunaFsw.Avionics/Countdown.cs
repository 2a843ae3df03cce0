using LunaFsw.Missions;
using LunaFsw.Signals;

namespace LunaFsw.Avionics;

/// <summary>Stands in for an operator: arms and launches at fixed times, so that t = 0 is known from power-on.</summary>
internal sealed class Countdown(Mission mission)
{
    /// <summary>The devices are up by then.</summary>
    public const long ArmUs = 500_000;

    /// <summary>Since power-on: the whole second that leaves alignment at least half a second to spare.</summary>
    public long LaunchUs { get; init; } = ((long)Math.Ceiling(mission.Vehicle.AlignS) + 1) * 1_000_000;

    public FlightCommand CommandAt(long timeUs) =>
        timeUs == ArmUs ? FlightCommand.Arm : timeUs == LaunchUs ? FlightCommand.Launch : FlightCommand.None;

    /// <summary>The time that users see: seconds from the launch command.</summary>
    public double SecondsAt(long timeUs) => (timeUs - LaunchUs) / 1e6;
}

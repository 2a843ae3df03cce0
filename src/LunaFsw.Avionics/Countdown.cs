using System.Runtime.CompilerServices;
using LunaFsw.Missions;
using LunaFsw.Signals;

namespace LunaFsw.Avionics;

/// <summary>Stands in for an operator: arms at a fixed time, and launches on a whole second once the vehicle is ready.</summary>
internal sealed class Countdown(Mission mission)
{
    /// <summary>The devices are up by then.</summary>
    public const long ArmUs = 500_000;

    private const long SecondUs = 1_000_000;

    /// <summary>A launch is held for as long as this many alignments take, and <see cref="SettlingUs"/> more.</summary>
    private const int MostRestarts = 2;

    /// <summary>Slosh rocks a vehicle that was knocked for about this long.</summary>
    private const long SettlingUs = 20_000_000;

    /// <summary>Since power-on. Unless it is held, the whole second that leaves alignment at least half a second to spare.</summary>
    public long LaunchUs { get; init; } = ScheduledUs(mission);

    /// <summary>A vehicle that is not ready by then is not waited for.</summary>
    public long LatestLaunchUs => (1 + MostRestarts) * ScheduledUs(mission) + SettlingUs;

    /// <summary>The same countdown, a second later.</summary>
    public Countdown Held() => new(mission) { LaunchUs = LaunchUs + SecondUs };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public FlightCommand CommandAt(long timeUs) =>
        timeUs == ArmUs ? FlightCommand.Arm : timeUs == LaunchUs ? FlightCommand.Launch : FlightCommand.None;

    /// <summary>The time that users see: seconds from the launch command.</summary>
    public double SecondsAt(long timeUs) => (timeUs - LaunchUs) / 1e6;

    private static long ScheduledUs(Mission mission) => ((long)Math.Ceiling(mission.Vehicle.AlignS) + 1) * SecondUs;
}

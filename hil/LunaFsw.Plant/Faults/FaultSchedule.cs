using LunaFsw.Missions.Faults;
using LunaFsw.Missions.Vehicles;

namespace LunaFsw.Plant.Faults;

/// <summary>Faults on the plant's clock. Each starts at the nearest step and lasts at least one.</summary>
/// <param name="launchUs">Since power-on: where the faults' own clock reads zero.</param>
internal sealed class FaultSchedule(IEnumerable<Fault> faults, long launchUs)
{
    private readonly (Fault Fault, long FromMs, long UntilMs)[] _spans =
    [
        .. from fault in faults
           let fromMs = launchUs / 1000 + Ms(fault.AtS)
           orderby fromMs
           select (fault, fromMs, fault.ForS is { } forS ? fromMs + Math.Max(1, Ms(forS)) : long.MaxValue),
    ];

    public static FaultSchedule None { get; } = new([], 0);

    public long LaunchUs => launchUs;

    public ActiveFaults At(long nowMs, Vehicle vehicle) =>
        new(vehicle, _spans.Where(span => span.FromMs <= nowMs && nowMs < span.UntilMs).Select(span => span.Fault));

    public long NextChangeMs(long nowMs) =>
        _spans.Select(span => span.FromMs > nowMs ? span.FromMs : span.UntilMs).Where(ms => ms > nowMs).Append(long.MaxValue).Min();

    private static long Ms(double seconds) => (long)Math.Round(seconds * 1000);
}

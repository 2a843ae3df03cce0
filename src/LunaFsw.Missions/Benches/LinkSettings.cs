using System.Net;

namespace LunaFsw.Missions.Benches;

/// <summary>The on-board end of the ground link. The defaults are Yamcs's usual ports, on loopback.</summary>
internal sealed record LinkSettings
{
    public const int CommandPort = 10025, TelemetryPort = 10015;

    public bool IsEnabled { get; init; } = true;

    public IPEndPoint Listen { get; init; } = new(IPAddress.Loopback, CommandPort);

    public IPEndPoint SendTo { get; init; } = new(IPAddress.Loopback, TelemetryPort);

    public string? KeyPath { get; init; }

    /// <summary>Where <c>load-mission</c> looks; null refuses it.</summary>
    public string? MissionsFolder { get; init; }

    public bool LacksKey => KeyPath is null && !(IPAddress.IsLoopback(Listen.Address) && IPAddress.IsLoopback(SendTo.Address));
}

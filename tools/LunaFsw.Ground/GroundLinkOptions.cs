using System.Net;
using LunaFsw.GroundLink.Protocol;

namespace LunaFsw.Ground;

internal sealed record GroundLinkOptions
{
    /// <summary>Where telemetry arrives. Null hears only the answers to this link's own commands, and takes no known port.</summary>
    public IPEndPoint? Listen { get; init; } = new(IPAddress.Loopback, SpacePacket.TelemetryPort);

    public IPEndPoint Vehicle { get; init; } = new(IPAddress.Loopback, SpacePacket.CommandPort);

    /// <summary>Null sends unsigned commands, and only to loopback.</summary>
    public LinkKey? Key { get; init; }

    /// <summary>How long to wait for an answer.</summary>
    public TimeSpan Timeout { get; init; } = TimeSpan.FromSeconds(2);
}

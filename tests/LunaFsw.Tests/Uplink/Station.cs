using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using LunaFsw.Ground;
using LunaFsw.GroundLink.Protocol;
using LunaFsw.Signals;

namespace LunaFsw.Tests.Uplink;

/// <summary>A ground station on free ports of loopback, which keeps all that it hears.</summary>
internal sealed class Station : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);
    private static readonly IPEndPoint AnyPort = new(IPAddress.Loopback, 0);

    private readonly UdpClient _raw = new(AnyPort);
    private readonly ConcurrentQueue<TelemetryPacket> _heard = new();

    public Station(LinkKey? key = null, double timeoutS = 5)
    {
        using (var probe = new UdpClient(AnyPort))
        {
            VehicleAddress = (IPEndPoint)probe.Client.LocalEndPoint!;
            Link = new(new() { Listen = AnyPort, Vehicle = VehicleAddress, Key = key, Timeout = TimeSpan.FromSeconds(timeoutS) });
        }

        Link.Received += _heard.Enqueue;
        Link.Start();
    }

    public GroundClient Link { get; }

    public IPEndPoint Address => Link.Listening!;

    public IPEndPoint VehicleAddress { get; }

    public IEnumerable<TelemetryPacket> Heard => _heard;

    public NumberedEvent[] Events => [.. _heard.Select(packet => packet.Event).OfType<NumberedEvent>()];

    public LinkStatistics Statistics => _heard.LastOrDefault(packet => packet.Apid == Apid.Statistics)?.Statistics ?? default;

    public FlightStatus Status => _heard.Aggregate(default(FlightStatus), (status, packet) => packet.Update(status));

    public static void Await(Func<bool> condition)
    {
        for (var deadline = DateTime.UtcNow + Patience; !condition(); Thread.Sleep(5))
        {
            Assert.True(DateTime.UtcNow < deadline, "It never happened.");
        }
    }

    public void AwaitMode(FlightMode mode) => Await(() => Status.Mode == mode);

    public Verdict? Send(CommandKind kind) => Send(new LinkCommand(kind));

    public Verdict? Send(LinkCommand command) => Link.SendAsync(command).GetAwaiter().GetResult()?.Verdict;

    public FetchResult Fetch(string name, Stream into) => Link.FetchAsync(name, into).GetAwaiter().GetResult();

    public void SendRaw(ReadOnlySpan<byte> datagram) => _raw.Send(datagram, VehicleAddress);

    public void Dispose()
    {
        Link.Dispose();
        _raw.Dispose();
    }
}

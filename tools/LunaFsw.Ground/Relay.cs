using System.Net;
using System.Net.Sockets;
using LunaFsw.GroundLink.Protocol;
using LunaFsw.Missions;

namespace LunaFsw.Ground;

/// <summary>Signs the bare commands that a mission control system builds from the XTCE, and passes them on.</summary>
internal sealed class Relay : IDisposable
{
    public const int DefaultPort = 10026;

    private readonly UdpClient _socket;
    private readonly GroundClient _link;

    public Relay(IPEndPoint listen, IPEndPoint vehicle, LinkKey key)
    {
        if (!IPAddress.IsLoopback(listen.Address))
        {
            throw new InputException($"the relay signs whatever it is sent, so it listens on loopback only, and not on {listen.Address}");
        }

        _socket = Udp.Bind(listen);
        _link = new(new() { Listen = null, Vehicle = vehicle, Key = key });
    }

    public IPEndPoint Listening => (IPEndPoint)_socket.Client.LocalEndPoint!;

    /// <param name="report">Is told each command's fate: none is no answer, and no kind a packet that was not passed on.</param>
    public Task RunAsync(Action<CommandKind, Verdict?> report, CancellationToken stop)
    {
        _link.Start();

        // Not awaited: an urgent command must not wait behind one that gets no answer.
        return _socket.ListenAsync(bytes => _ = PassOn(bytes), stop);

        async Task PassOn(byte[] bytes)
        {
            var isGood = CommandCodec.TryParseBare(bytes, out var command, out var verdict);
            report(command.Kind, isGood ? (await _link.SendAsync(command, stop))?.Verdict : verdict);
        }
    }

    public void Dispose()
    {
        _link.Dispose();
        _socket.Dispose();
    }
}

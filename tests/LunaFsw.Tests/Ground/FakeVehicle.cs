using System.Collections.Concurrent;
using System.IO.Hashing;
using System.Net;
using System.Net.Sockets;
using LunaFsw.GroundLink.Protocol;

namespace LunaFsw.Tests.Ground;

/// <summary>Answers commands on a loopback port of its own, and has one file.</summary>
internal sealed class FakeVehicle : IDisposable
{
    private readonly UdpClient socket = new(new IPEndPoint(IPAddress.Loopback, 0));
    private readonly CancellationTokenSource stop = new();
    private readonly TelemetryEncoder encoder = new();
    private readonly LinkKey? key;

    public FakeVehicle(LinkKey? key)
    {
        this.key = key;
        _ = Task.Run(async () =>
        {
            while (true)
            {
                Answer(await socket.ReceiveAsync(stop.Token));
            }
        });
    }

    public IPEndPoint Address => (IPEndPoint)socket.Client.LocalEndPoint!;

    public BlockingCollection<LinkCommand> Taken { get; } = [];

    public byte[] File { get; } = [.. Enumerable.Range(0, 70_001).Select(i => (byte)(i % 251))];

    /// <summary>The piece that starts here is lost, once.</summary>
    public long LostOffset { get; set; } = -1;

    public bool IsSilent { get; set; }

    public LinkCommand Next() => Taken.TryTake(out var command, TimeSpan.FromSeconds(30)) ? command : throw new TimeoutException();

    public void Dispose()
    {
        stop.Cancel();
        socket.Dispose();
    }

    private void Answer(UdpReceiveResult received)
    {
        if (IsSilent)
        {
            return;
        }

        if (CommandCodec.TryParse(received.Buffer, key, out var command, out var counter, out var verdict))
        {
            Taken.Add(command);
        }

        socket.Send(encoder.Acknowledgement(new(0, counter, command.Kind, verdict)), received.RemoteEndPoint);
        for (var at = command.Offset; at < Math.Min(File.Length, command.Offset + command.Length); at += FilePiece.MaxDataBytes)
        {
            if (at == LostOffset)
            {
                LostOffset = -1;
                continue;
            }

            var data = File.AsSpan((int)at, (int)Math.Min(FilePiece.MaxDataBytes, File.Length - at));
            socket.Send(encoder.FileData(new(0, counter, at, (uint)File.Length, Crc32.HashToUInt32(File)), data), received.RemoteEndPoint);
        }
    }
}

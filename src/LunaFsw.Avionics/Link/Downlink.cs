using System.Net;
using LunaFsw.Telemetry.Dictionary;
using LunaFsw.Telemetry.Link;

namespace LunaFsw.Avionics.Link;

/// <summary>All that goes to the ground.</summary>
internal sealed class Downlink(LinkPort port, LinkSocket socket, FileSender files)
{
    private const int EventsPerStep = 4, PiecesPerStep = 2;

    private readonly TelemetryEncoder _encoder = new();
    private readonly EventStore _events = new();
    private readonly SocketAddress _fetcher = socket.NewAddress();
    private Snapshot _snapshot;
    private bool _isSnapshotUnsent;

    public bool HasBacklog => _events.HasUnsent || files.IsSending;

    private long TimeUs => _snapshot.Status.TimeUs;

    public void Acknowledge(CommandKind kind, ulong counter, Verdict verdict, SocketAddress sender)
    {
        Look();
        socket.Answer(_encoder.Acknowledgement(new(TimeUs, counter, kind, verdict)), sender);
    }

    public void ResendEvents(uint from) => _events.Rewind(from);

    public void SendPiecesTo(SocketAddress fetcher) => fetcher.Buffer.CopyTo(_fetcher.Buffer);

    /// <summary>A frame is never sent twice, so that a loop that has stopped looks stale from the ground.</summary>
    public void SendTelemetry(ulong lastCounter, VerdictCounts counts)
    {
        Look();
        if (_isSnapshotUnsent)
        {
            var (status, frame, valves, eventDigest, gauges) = _snapshot;
            _isSnapshotUnsent = false;
            socket.Send(_encoder.Estimate(status));
            socket.Send(_encoder.Modes(status));
            socket.Send(_encoder.Health(status));
            socket.Send(_encoder.Gauges(gauges));
            socket.Send(_encoder.Outputs(new(TimeUs, frame, valves, StateDigest.Of(status, eventDigest))));
        }

        socket.Send(_encoder.Statistics(new(TimeUs, lastCounter, _events.Run, _events.Count, counts)));
    }

    /// <summary>A few events and pieces. Called at most once a millisecond, which paces them.</summary>
    public void SendBacklog()
    {
        for (; !port.Events.IsEmpty; port.Events.RemoveOldest())
        {
            _events.Add(port.Events.Oldest);
        }

        for (var sent = 0; sent < EventsPerStep && _events.HasUnsent; sent++)
        {
            socket.Send(_encoder.Event(_events.Next()));
        }

        for (var sent = 0; sent < PiecesPerStep && files.IsSending; sent++)
        {
            if (files.TryNext(TimeUs, out var piece, out var data))
            {
                socket.Answer(_encoder.FileData(piece, data), _fetcher);
            }
        }
    }

    private void Look() => _isSnapshotUnsent |= port.Snapshots.TryTake(out _snapshot);
}

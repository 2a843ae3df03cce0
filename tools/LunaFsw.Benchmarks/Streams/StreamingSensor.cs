using System.Diagnostics;
using static LunaFsw.Benchmarks.Streams.ScannerPackets;

namespace LunaFsw.Benchmarks.Streams;

/// <summary>
/// A serial sensor at its real rate, on a pseudo-terminal behind a link such as those of /dev/serial/by-id. It allocates nothing
/// while it streams. The system tests use it too.
/// </summary>
internal sealed class StreamingSensor : IDisposable
{
    private readonly byte[][] _packets;
    private readonly double _rateHz;
    private (PseudoTerminal Cable, Thread Sender)? _plugged;
    private volatile bool _isUnplugging;

    private StreamingSensor(string device, byte[][] packets, double rateHz)
    {
        (Device, _packets, _rateHz) = (device, packets, rateHz);
        Plug();
    }

    public string Device { get; }

    public static StreamingSensor Altimeter(string device, int distanceCm) => new(device, [AltimeterFrame(distanceCm)], 100);

    /// <summary>In a round room, for the 30 s after which its clock wraps. A range of 0 is no echo.</summary>
    public static StreamingSensor Ld19(string device, int rangeMm) => new(
        device,
        [.. Enumerable.Range(0, 30 * 375).Select(packet =>
            Ld19Packet(packet * 960 % 36_000, (packet * 960 + 880) % 36_000, [.. Enumerable.Repeat(rangeMm, 12)], packet * 8 / 3))],
        375);

    public static byte[] AltimeterFrame(int distanceCm)
    {
        byte[] body = [0x59, 0x59, (byte)distanceCm, (byte)(distanceCm >> 8), 100, 0, 0, 0];
        return [.. body, (byte)body.Sum(value => value)];
    }

    /// <summary>It starts from power-on, on a new terminal.</summary>
    public void Plug()
    {
        var cable = new PseudoTerminal();
        File.CreateSymbolicLink(Device, cable.Device);
        (_isUnplugging, _plugged) = (false, (cable, new(() => Send(cable)) { IsBackground = true }));
        _plugged.Value.Sender.Start();
    }

    public void Unplug()
    {
        if (_plugged is var (cable, sender))
        {
            (_isUnplugging, _plugged) = (true, null);
            sender.Join();
            File.Delete(Device);
            cable.Dispose();
        }
    }

    public void Dispose() => Unplug();

    private void Send(PseudoTerminal cable)
    {
        for (var (start, sent) = (Stopwatch.GetTimestamp(), 0L); !_isUnplugging; Thread.Sleep(1))
        {
            for (; sent < Stopwatch.GetElapsedTime(start).TotalSeconds * _rateHz; sent++)
            {
                cable.Send(_packets[sent % _packets.Length]);
            }
        }
    }
}

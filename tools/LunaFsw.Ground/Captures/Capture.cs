using LunaFsw.Devices;
using LunaFsw.Devices.Scanners;
using LunaFsw.Maths;
using LunaFsw.Signals;

namespace LunaFsw.Ground.Captures;

/// <summary>A file of a sensor's raw bytes, read through its flight driver in one pass. What is no packet is passed over.</summary>
internal sealed class Capture(Stream bytes)
{
    private const int WindowBytes = 1 << 16;
    private const int Tf03FrameBytes = 9;

    public long Packets { get; private set; }

    /// <summary>Complete once the reading has ended.</summary>
    public long SkippedBytes { get; private set; }

    /// <summary>Those skipped because their times did not show them to be this model's. Complete once the reading has ended.</summary>
    public long UnconfirmedPackets { get; private set; }

    public IEnumerable<Vec3> PointsM(IScannerFormat format)
    {
        var pointsM = new Vec3[format.MostPoints];
        foreach (var packet in PacketsOf(format))
        {
            Packets++;
            var count = format.Decode(packet.Span, pointsM);
            for (var point = 0; point < count; point++)
            {
                yield return pointsM[point];
            }
        }

        SkippedBytes += UnconfirmedPackets * format.PacketBytes;
    }

    public IEnumerable<RangeSample> Ranges(BenewakeModel model)
    {
        var (parser, total) = (new Tf03Parser(model), 0L);
        for (; bytes.ReadByte() is >= 0 and var next; total++)
        {
            if (parser.Push((byte)next, out var sample))
            {
                Packets++;
                yield return sample;
            }
        }

        SkippedBytes = Math.Max(0, total - Packets * Tf03FrameBytes);
    }

    /// <summary>Each is good until the next is asked for.</summary>
    private IEnumerable<ReadOnlyMemory<byte>> PacketsOf(IScannerFormat format)
    {
        var (window, held) = (new byte[WindowBytes], 0);
        byte[]? unconfirmed = null;
        while (bytes.Read(window, held, window.Length - held) is > 0 and var read)
        {
            var at = 0;
            for (held += read; at + format.PacketBytes <= held;)
            {
                var packet = window.AsMemory(at, format.PacketBytes);
                var match = format.Match(packet.Span);
                at += match == PacketMatch.None ? 1 : format.PacketBytes;
                switch (match)
                {
                    case PacketMatch.None:
                        SkippedBytes++;
                        break;
                    case PacketMatch.Unconfirmed:
                        (unconfirmed, UnconfirmedPackets) = (packet.ToArray(), UnconfirmedPackets + 1);
                        break;
                    case PacketMatch.OwnWithLast when unconfirmed is not null:
                        yield return unconfirmed;
                        (unconfirmed, UnconfirmedPackets) = (null, UnconfirmedPackets - 1);
                        yield return packet;
                        break;
                    default:
                        yield return packet;
                        break;
                }
            }

            Array.Copy(window, at, window, 0, held -= at);
        }

        SkippedBytes += held;
    }
}

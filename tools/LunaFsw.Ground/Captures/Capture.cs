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

    public IEnumerable<Vec3> PointsM(IScannerFormat format)
    {
        var (window, pointsM, held) = (new byte[WindowBytes], new Vec3[format.MostPoints], 0);
        while (bytes.Read(window, held, window.Length - held) is > 0 and var read)
        {
            var at = 0;
            for (held += read; at + format.PacketBytes <= held;)
            {
                var isPacket = format.TryDecode(window.AsSpan(at, format.PacketBytes), pointsM, out var count);
                (at, Packets, SkippedBytes) =
                    isPacket ? (at + format.PacketBytes, Packets + 1, SkippedBytes) : (at + 1, Packets, SkippedBytes + 1);
                for (var point = 0; point < count; point++)
                {
                    yield return pointsM[point];
                }
            }

            Array.Copy(window, at, window, 0, held -= at);
        }

        SkippedBytes += held;
    }

    public IEnumerable<RangeSample> Tf03Ranges()
    {
        var (parser, total) = (new Tf03Parser(), 0L);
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
}

using System.Buffers.Binary;
using LunaFsw.Maths;

namespace LunaFsw.Devices.Scanners;

/// <summary>The Velodyne VLP-16's data packet: twelve blocks, each a bearing and two firings of its 16 lasers.</summary>
internal sealed class Vlp16 : IScannerFormat
{
    private const int Blocks = 12, BlockBytes = 100, BlockHeadBytes = 4, Lasers = 16, EchoesInBlock = 2 * Lasers, EchoBytes = 3;
    private const ushort BlockFlag = 0xEEFF;
    private const byte StrongestReturn = 0x37, DualReturn = 0x39, Product = 0x22;

    /// <summary>The product byte of early units is also the HDL-32E's, whose packets look the same and hold other lasers.</summary>
    private const byte SharedProduct = 0x21;

    /// <summary>
    /// An HDL-32E takes 46.08 µs over a block, so twelve of its packets last as long as five of ours. No shorter runs of the two
    /// come within 55 µs of each other.
    /// </summary>
    private const int MostPacketsApart = 4, StampToleranceUs = 20;

    private const double MetresPerCount = 0.002;
    private const double FiringUs = 55.296, LaserUs = 2.304, BlockUs = 2 * FiringUs;

    /// <summary>The beams cross this far in front of the axis, so each leaves it a little above or below the origin.</summary>
    private const double CrossingM = 0.04191;

    /// <summary>At its fastest, 20 turns a second, a block spans 80 counts. A wider gap is a sector that is switched off.</summary>
    private const int WidestBlockCounts = 100;

    /// <summary>Lasers fire in the order −15°, 1°, −13°, 3°, … −1°, 15°.</summary>
    private readonly (double Sin, double Cos)[] _elevations =
    [
        .. Enumerable.Range(0, Lasers).Select(laser => (laser % 2 == 0 ? laser - 15 : laser) * Units.RadPerDeg)
            .Select(angleRad => (Portable.Sin(angleRad), Portable.Cos(angleRad))),
    ];

    /// <summary>Of the last packet with the shared product byte.</summary>
    private long? _lastStartUs;

    public int PacketBytes => Blocks * BlockBytes + 6;

    public int MostPoints => Blocks * EchoesInBlock;

    public bool IsDatagram => true;

    /// <summary>0.4 m.</summary>
    public int LeastRangeCounts => 200;

    public long ClockWrapUs => 3_600_000_000;

    /// <summary>A packet is 0.1 ms on the wire, and a frame reads it about as long after its own start.</summary>
    public int TransitUs => 0;

    public bool IsPacket(ReadOnlySpan<byte> bytes) => Match(bytes) is PacketMatch.Own or PacketMatch.OwnWithLast;

    public PacketMatch Match(ReadOnlySpan<byte> bytes) =>
        !IsWellFormed(bytes) ? PacketMatch.None
        : bytes[^1] == Product ? PacketMatch.Own
        : KeepsPace(bytes) ? PacketMatch.OwnWithLast
        : PacketMatch.Unconfirmed;

    public long StampUs(ReadOnlySpan<byte> packet) => StartUs(packet) + (long)LastFiringUs(StrideOf(packet));

    public int FindEchoes(ReadOnlySpan<byte> packet, Span<Echo> echoes)
    {
        var (stride, count) = (StrideOf(packet), 0);
        var (blockCounts, lastUs) = (CountsPerBlock(packet, stride), LastFiringUs(stride));
        for (var block = 0; block < Blocks; block++)
        {
            for (var echo = 0; echo < EchoesInBlock; echo++)
            {
                var range = RangeOf(packet, block, echo);
                if (range > 0 && (block % stride == 0 || range != RangeOf(packet, block - 1, echo)))
                {
                    var lateUs = echo / Lasers * FiringUs + echo % Lasers * LaserUs;
                    var bearing = BearingOf(packet, block) + blockCounts * lateUs / BlockUs;
                    echoes[count++] = new(bearing, (ushort)range, (byte)(echo % Lasers), (int)(lastUs - block / stride * BlockUs - lateUs));
                }
            }
        }

        return count;
    }

    public Vec3 PointM(in Echo echo)
    {
        var ((sin, cos), rangeM) = (_elevations[echo.Laser], echo.RangeCounts * MetresPerCount);
        return (Bearing.Direction(echo.BearingCounts) * (rangeM * cos)) with { Z = rangeM * sin - CrossingM * sin / cos };
    }

    private static bool IsWellFormed(ReadOnlySpan<byte> bytes)
    {
        var isWellFormed = bytes[^1] is Product or SharedProduct && bytes[^2] is >= StrongestReturn and <= DualReturn;
        for (var block = 0; isWellFormed && block < Blocks; block++)
        {
            isWellFormed = Word(bytes, block * BlockBytes) == BlockFlag && BearingOf(bytes, block) < Bearing.CountsInTurn;
        }

        return isWellFormed;
    }

    /// <summary>Whether it comes a whole number of a VLP-16's packets after the last, which allows for a few that were lost.</summary>
    private bool KeepsPace(ReadOnlySpan<byte> packet)
    {
        var (lastUs, periodUs) = (_lastStartUs, Blocks / StrideOf(packet) * BlockUs);
        _lastStartUs = StartUs(packet);
        if ((_lastStartUs - lastUs + ClockWrapUs) % ClockWrapUs is not { } gapUs)
        {
            return false;
        }

        var packets = Math.Clamp(Math.Round(gapUs / periodUs), 1, MostPacketsApart);
        return Math.Abs(gapUs - packets * periodUs) <= StampToleranceUs;
    }

    /// <summary>The time of the first firing, which is what the packet itself gives.</summary>
    private static long StartUs(ReadOnlySpan<byte> packet) => BinaryPrimitives.ReadUInt32LittleEndian(packet[(Blocks * BlockBytes)..]);

    /// <summary>In dual mode the blocks come in pairs, the last echo and the strongest, which are the same if there was only one.</summary>
    private static int StrideOf(ReadOnlySpan<byte> packet) => packet[^2] == DualReturn ? 2 : 1;

    private static double LastFiringUs(int stride) => Blocks / stride * BlockUs - FiringUs + (Lasers - 1) * LaserUs;

    /// <summary>The mean over the packet, since each bearing is rounded.</summary>
    private static double CountsPerBlock(ReadOnlySpan<byte> packet, int stride)
    {
        int sum = 0, gaps = 0;
        for (var block = stride; block < Blocks; block += stride)
        {
            var counts = Bearing.Between(BearingOf(packet, block - stride), BearingOf(packet, block));
            (sum, gaps) = counts <= WidestBlockCounts ? (sum + counts, gaps + 1) : (sum, gaps);
        }

        return gaps > 0 ? (double)sum / gaps : 0;
    }

    private static int BearingOf(ReadOnlySpan<byte> packet, int block) => Word(packet, block * BlockBytes + 2);

    private static int RangeOf(ReadOnlySpan<byte> packet, int block, int echo) =>
        Word(packet, block * BlockBytes + BlockHeadBytes + echo * EchoBytes);

    private static int Word(ReadOnlySpan<byte> packet, int at) => BinaryPrimitives.ReadUInt16LittleEndian(packet[at..]);
}

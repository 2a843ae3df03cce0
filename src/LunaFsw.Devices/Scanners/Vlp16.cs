using System.Buffers.Binary;
using LunaFsw.Maths;

namespace LunaFsw.Devices.Scanners;

/// <summary>The Velodyne VLP-16's data packet: twelve blocks, each a bearing and two firings of its 16 lasers.</summary>
internal sealed class Vlp16 : IScannerFormat
{
    private const int Blocks = 12, BlockBytes = 100, BlockHeadBytes = 4, Lasers = 16, EchoesInBlock = 2 * Lasers, EchoBytes = 3;
    private const ushort BlockFlag = 0xEEFF;
    private const byte StrongestReturn = 0x37, DualReturn = 0x39, Product = 0x22;
    private const double MetresPerCount = 0.002;
    private const double FiringUs = 55.296, LaserUs = 2.304;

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

    public int PacketBytes => Blocks * BlockBytes + 6;

    public int MostPoints => Blocks * EchoesInBlock;

    public bool TryDecode(ReadOnlySpan<byte> packet, Span<Vec3> pointsM, out int count)
    {
        count = 0;
        if (!IsPacket(packet))
        {
            return false;
        }

        // In dual mode the blocks come in pairs, the last echo and the strongest, which are the same if there was only one.
        var stride = packet[^2] == DualReturn ? 2 : 1;
        var blockCounts = CountsPerBlock(packet, stride);
        for (var block = 0; block < Blocks; block++)
        {
            for (var echo = 0; echo < EchoesInBlock; echo++)
            {
                var range = RangeOf(packet, block, echo);
                if (range > 0 && (block % stride == 0 || range != RangeOf(packet, block - 1, echo)))
                {
                    var lateUs = echo / Lasers * FiringUs + echo % Lasers * LaserUs;
                    var level = Bearing.Direction(BearingOf(packet, block) + blockCounts * lateUs / (2 * FiringUs));
                    var ((sin, cos), rangeM) = (_elevations[echo % Lasers], range * MetresPerCount);
                    pointsM[count++] = (level * (rangeM * cos)) with { Z = rangeM * sin - CrossingM * sin / cos };
                }
            }
        }

        return true;
    }

    private static bool IsPacket(ReadOnlySpan<byte> packet)
    {
        var isPacket = packet[^1] == Product && packet[^2] is >= StrongestReturn and <= DualReturn;
        for (var block = 0; isPacket && block < Blocks; block++)
        {
            isPacket = Word(packet, block * BlockBytes) == BlockFlag && BearingOf(packet, block) < Bearing.CountsInTurn;
        }

        return isPacket;
    }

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

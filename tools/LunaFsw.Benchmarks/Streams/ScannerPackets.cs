using System.Buffers.Binary;

namespace LunaFsw.Benchmarks.Streams;

internal static class ScannerPackets
{
    public static void Put(byte[] packet, int at, int word) => BinaryPrimitives.WriteUInt16LittleEndian(packet.AsSpan(at), (ushort)word);

    /// <summary>With no echo, and turning 0.4° in a block's time.</summary>
    public static byte[] Vlp16Packet(int bearing, bool isDual)
    {
        var packet = new byte[1206];
        for (var block = 0; block < 12; block++)
        {
            Put(packet, 100 * block, 0xEEFF);
            Put(packet, 100 * block + 2, (bearing + 40 * (isDual ? block / 2 : block)) % 36_000);
        }

        Put(packet, 1204, isDual ? 0x2239 : 0x2237);
        return packet;
    }

    public static byte[] Ld19Packet(int firstBearing, int lastBearing, int[] rangesMm, int timeMs = 0)
    {
        byte[] packet = [0x54, 0x2C, .. new byte[45]];
        Put(packet, 4, firstBearing);
        Put(packet, 42, lastBearing);
        Put(packet, 44, timeMs);
        foreach (var (echo, rangeMm) in rangesMm.Index())
        {
            Put(packet, 6 + 3 * echo, rangeMm);
        }

        // Long division of the whole message, the zero byte at its end included, by x⁸ + x⁶ + x³ + x² + 1.
        var rest = 0;
        for (var bit = 0; bit < 8 * packet.Length; bit++)
        {
            rest = rest << 1 | packet[bit / 8] >> 7 - bit % 8 & 1;
            rest ^= rest > 0xFF ? 0x14D : 0;
        }

        packet[^1] = (byte)rest;
        return packet;
    }
}

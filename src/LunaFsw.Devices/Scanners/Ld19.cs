using System.Buffers.Binary;
using LunaFsw.Maths;

namespace LunaFsw.Devices.Scanners;

/// <summary>The LDROBOT LD19's packet: 54 2C, speed, first bearing, twelve echoes in its plane, last bearing, time, CRC-8.</summary>
internal sealed class Ld19 : IScannerFormat
{
    private const int FirstBearingAt = 4, EchoesAt = 6, EchoBytes = 3, LastBearingAt = 42;
    private const byte CrcPolynomial = 0x4D;

    public int PacketBytes => 47;

    public int MostPoints => 12;

    public bool TryDecode(ReadOnlySpan<byte> packet, Span<Vec3> pointsM, out int count)
    {
        count = 0;
        if (packet is not [0x54, 0x2C, ..] || Crc(packet[..^1]) != packet[^1])
        {
            return false;
        }

        var first = Word(packet, FirstBearingAt) % Bearing.CountsInTurn;
        var stepCounts = Bearing.Between(first, Word(packet, LastBearingAt)) / (MostPoints - 1.0);
        for (var echo = 0; echo < MostPoints; echo++)
        {
            if (Word(packet, EchoesAt + echo * EchoBytes) is > 0 and var rangeMm)
            {
                pointsM[count++] = Bearing.Direction(first + stepCounts * echo) * (rangeMm / 1000.0);
            }
        }

        return true;
    }

    private static byte Crc(ReadOnlySpan<byte> bytes)
    {
        byte crc = 0;
        foreach (var next in bytes)
        {
            crc ^= next;
            for (var bit = 0; bit < 8; bit++)
            {
                crc = (byte)(crc << 1 ^ (crc >> 7) * CrcPolynomial);
            }
        }

        return crc;
    }

    private static int Word(ReadOnlySpan<byte> packet, int at) => BinaryPrimitives.ReadUInt16LittleEndian(packet[at..]);
}

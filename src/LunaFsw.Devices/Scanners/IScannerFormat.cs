using LunaFsw.Maths;

namespace LunaFsw.Devices.Scanners;

internal enum PacketMatch
{
    None,
    Own,

    /// <summary>Well formed, but another model sends the like. Only the next packet's time can tell.</summary>
    Unconfirmed,

    /// <summary>Its time shows that both it and the packet before it are this model's.</summary>
    OwnWithLast,
}

/// <summary>The packets of one spinning LiDAR. Nothing here allocates.</summary>
internal interface IScannerFormat
{
    int PacketBytes { get; }

    int MostPoints { get; }

    /// <summary>Each read of its port is one packet. If not, the port is a stream of bytes.</summary>
    bool IsDatagram { get; }

    /// <summary>A nearer echo is of the scanner's own window or mount.</summary>
    int LeastRangeCounts { get; }

    /// <summary>Its clock starts again from 0 here.</summary>
    long ClockWrapUs { get; }

    /// <summary>The least time from a packet's last firing to the start of the frame that reads it.</summary>
    int TransitUs { get; }

    /// <summary>Ask once for each packet, in the order of arrival: the answer may depend on the one before.</summary>
    /// <param name="bytes">Of <see cref="PacketBytes"/>.</param>
    bool IsPacket(ReadOnlySpan<byte> bytes);

    /// <summary>In place of <see cref="IsPacket"/>, for a reader that can hold a packet until the next has come.</summary>
    PacketMatch Match(ReadOnlySpan<byte> bytes) => IsPacket(bytes) ? PacketMatch.Own : PacketMatch.None;

    /// <summary>The packet's last firing, by the scanner's clock.</summary>
    long StampUs(ReadOnlySpan<byte> packet);

    /// <returns>How many it put in <paramref name="echoes"/>, in the order of firing.</returns>
    int FindEchoes(ReadOnlySpan<byte> packet, Span<Echo> echoes);

    /// <summary>In the scanner's axes: forward, left and up.</summary>
    Vec3 PointM(in Echo echo);
}

internal static class ScannerFormats
{
    /// <summary>Every echo of a packet, however near.</summary>
    /// <returns>How many it put in <paramref name="pointsM"/>.</returns>
    public static int Decode(this IScannerFormat format, ReadOnlySpan<byte> packet, Span<Vec3> pointsM)
    {
        Span<Echo> echoes = stackalloc Echo[format.MostPoints];
        var count = format.FindEchoes(packet, echoes);
        for (var echo = 0; echo < count; echo++)
        {
            pointsM[echo] = format.PointM(echoes[echo]);
        }

        return count;
    }
}

using LunaFsw.Maths;

namespace LunaFsw.Devices.Scanners;

/// <summary>The packets of a spinning LiDAR. Decoding keeps no state and allocates nothing.</summary>
internal interface IScannerFormat
{
    int PacketBytes { get; }

    int MostPoints { get; }

    /// <param name="packet">Of <see cref="PacketBytes"/>.</param>
    /// <param name="pointsM">Takes the echoes, in the scanner's axes: forward, left and up.</param>
    /// <returns>False if the bytes are no packet of this scanner.</returns>
    bool TryDecode(ReadOnlySpan<byte> packet, Span<Vec3> pointsM, out int count);
}

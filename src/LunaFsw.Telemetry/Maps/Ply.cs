using System.Text;
using LunaFsw.Flight;
using LunaFsw.Telemetry.Protobuf;

namespace LunaFsw.Telemetry.Maps;

/// <summary>A cloud as a binary PLY file of bare vertices.</summary>
internal static class Ply
{
    public const string FileName = "map.ply";

    private const int PointsInWrite = 4096;

    /// <param name="file">Left open.</param>
    public static void Write(Stream file, IPointCloud cloud)
    {
        string[] header =
        [
            "ply",
            "format binary_little_endian 1.0",
            "comment LunaFsw map in metres: x east, y north, z up, from the centre of mass on the pad",
            $"element vertex {cloud.Count}",
            "property float x",
            "property float y",
            "property float z",
            "end_header",
        ];
        file.Write(Encoding.ASCII.GetBytes(string.Join('\n', header) + '\n'));
        var buffer = new byte[PointsInWrite * PackedPoints.PointBytes];
        for (var first = 0; first < cloud.Count; first += PointsInWrite)
        {
            var part = buffer.AsSpan(0, Math.Min(cloud.Count - first, PointsInWrite) * PackedPoints.PointBytes);
            PackedPoints.Pack(cloud.PointM, first, part);
            file.Write(part);
        }
    }
}

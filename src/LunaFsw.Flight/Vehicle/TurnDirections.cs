using LunaFsw.Maths;

namespace LunaFsw.Flight.Vehicles;

/// <summary>The turns on which a set of jets is judged: a tilt every 45°, and yaw both ways.</summary>
internal static class TurnDirections
{
    private const double Half = 0.7071067811865476;

    private static readonly Vec3[] Table =
    [
        new(1, 0, 0), new(Half, Half, 0), new(0, 1, 0), new(-Half, Half, 0),
        new(-1, 0, 0), new(-Half, -Half, 0), new(0, -1, 0), new(Half, -Half, 0),
        new(0, 0, 1), new(0, 0, -1),
    ];

    public static ReadOnlySpan<Vec3> All => Table;
}

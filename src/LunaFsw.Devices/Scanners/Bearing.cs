using LunaFsw.Maths;

namespace LunaFsw.Devices.Scanners;

/// <summary>Both scanners count hundredths of a degree, clockwise from forward as seen from above.</summary>
internal static class Bearing
{
    public const int CountsInTurn = 36_000;

    /// <summary>The turn from one bearing on to another, across north if need be.</summary>
    public static int Between(int from, int to) => (to - from + CountsInTurn) % CountsInTurn;

    public static Vec3 Direction(double counts)
    {
        var angleRad = counts * (2 * Math.PI / CountsInTurn);
        return new(Portable.Cos(angleRad), -Portable.Sin(angleRad), 0);
    }
}

using System.Runtime.CompilerServices;
using LunaFsw.Maths;

namespace LunaFsw.Missions.Vehicles;

/// <summary>Where an IMU chip's x, y and z point, in body axes: each along one of them, and right-handed.</summary>
internal sealed record ImuAxes(Vec3 X, Vec3 Y, Vec3 Z)
{
    private static readonly (string Name, Vec3 Direction)[] Directions =
    [
        ("+x", new(1, 0, 0)), ("-x", new(-1, 0, 0)), ("+y", new(0, 1, 0)), ("-y", new(0, -1, 0)),
        ("+z", new(0, 0, 1)), ("-z", new(0, 0, -1)),
    ];

    public static ImuAxes Aligned { get; } = new(Vec3.UnitX, Vec3.UnitY, Vec3.UnitZ);

    /// <summary>The 24 right-angled mountings.</summary>
    public static IEnumerable<ImuAxes> All =>
        from x in Directions
        from y in Directions
        from z in Directions
        where x.Direction.Cross(y.Direction) == z.Direction
        select new ImuAxes(x.Direction, y.Direction, z.Direction);

    public string[] Names => [NameOf(X), NameOf(Y), NameOf(Z)];

    /// <returns>Null unless the name is one such as <c>-y</c>.</returns>
    public static Vec3? DirectionNamed(string name) =>
        Array.FindIndex(Directions, known => known.Name == name) is >= 0 and var index ? Directions[index].Direction : null;

    public static string NameOf(Vec3 direction) => Array.Find(Directions, known => known.Direction == direction).Name;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vec3 ToBody(Vec3 chip) => chip.Weigh(X, Y, Z);

    /// <summary>As the vehicle file has it.</summary>
    public override string ToString() => $"[\"{string.Join("\", \"", Names)}\"]";
}

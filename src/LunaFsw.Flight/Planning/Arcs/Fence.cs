using LunaFsw.Maths;

namespace LunaFsw.Flight.Planning.Arcs;

/// <summary>
/// A convex region about an upright axis: the inside of a cone that opens upward, a shaft, or all above a plane.
/// Its inward normal is (<paramref name="Inward"/>, <paramref name="Upward"/>) in any plane through the axis. The default is no fence.
/// </summary>
internal readonly record struct Fence(Vec3 AxisM, double Inward, double Upward, double OffsetM)
{
    public bool Exists => Inward != 0 || Upward != 0;

    public static Fence Above(double upM) => new(Vec3.Zero, 0, 1, upM);

    /// <param name="slopeRad">Of the cone's side, from the level.</param>
    public static Fence Funnel(Vec3 apexM, double slopeRad) =>
        new(apexM, Portable.Sin(slopeRad), Portable.Cos(slopeRad), Portable.Cos(slopeRad) * apexM.Z);

    /// <summary>Negative outside.</summary>
    public double RoomM(Vec3 pointM) => Upward * pointM.Z - Inward * (pointM - AxisM).Horizontal.Length - OffsetM;
}

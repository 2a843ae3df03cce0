using LunaFsw.Maths;

namespace LunaFsw.Campaigns.Generation;

/// <summary>Where the attitude jets sit and point, and what they can do at least.</summary>
/// <param name="TiltArmM">The pure torque about a level axis, over one jet's thrust.</param>
internal sealed record JetLayout(string Name, IReadOnlyList<(Vec3 PositionM, Vec3 Direction)> Jets, double TiltArmM)
{
    private static readonly Vec3[] Corners = [new(1, 1, 0), new(-1, 1, 0), new(-1, -1, 0), new(1, -1, 0)];

    private static readonly Vec3[] Arms = [Vec3.UnitX, Vec3.UnitY, -Vec3.UnitX, -Vec3.UnitY];

    /// <param name="armM">From the main axis to a side of the body.</param>
    /// <param name="halfHeightM">From the centre of mass to the top and to the bottom.</param>
    public static JetLayout Draw(Dice dice, double armM, double halfHeightM)
    {
        Vec3 low = Vec3.UnitZ * -0.8 * halfHeightM, high = Vec3.UnitZ * 0.9 * halfHeightM;
        var lean = dice.Between(0.25, 0.5);
        JetLayout corners = new("corner and side jets", [.. Corners.Select(at => (at * armM + low, Vec3.UnitZ)), .. Sides(high)], 2 * armM);
        return dice.Pick(
            corners, corners, corners, corners,
            new("jets on four arms", [.. Arms.Select(at => (at * 1.4 * armM + low, Vec3.UnitZ)), .. Sides(default)], 1.4 * armM),
            new(
                "four canted jets",
                [.. Corners.Select((at, i) => (at * armM, Vec3.UnitZ + Vec3.UnitZ.Cross(at).Normalized() * (i % 2 == 0 ? lean : -lean)))],
                1.8 * armM),
            new(
                "twelve jets in couples",
                [.. Arms.Select(at => (at * armM, Vec3.UnitZ)), .. Arms.Select(at => (at * armM, -Vec3.UnitZ)), .. Sides(default)],
                2 * armM),
            new("side jets at both ends", [.. Sides(high), .. Sides(-high).Select(jet => (jet.PositionM, -jet.Direction))], 2 * high.Z));

        IEnumerable<(Vec3 PositionM, Vec3 Direction)> Sides(Vec3 centreM) =>
        [
            (centreM - Vec3.UnitY * armM, Vec3.UnitX), (centreM + Vec3.UnitY * armM, -Vec3.UnitX),
            (centreM - Vec3.UnitX * armM, Vec3.UnitY), (centreM + Vec3.UnitX * armM, -Vec3.UnitY),
        ];
    }
}

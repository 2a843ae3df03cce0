using CsCheck;
using LunaFsw.Maths;

namespace LunaFsw.Tests.Maths;

public sealed class QuatTests
{
    private static readonly Gen<Vec3> Vectors =
        Gen.Select(Gen.Double[-1.7, 1.7], Gen.Double[-1.7, 1.7], Gen.Double[-1.7, 1.7], Gen.Bool,
            (x, y, z, small) => new Vec3(x, y, z) * (small ? 1e-3 : 1));

    [Theory]
    [InlineData(0, 0, 1)]
    [InlineData(90, 1, 0)]
    [InlineData(270, -1, 0)]
    public void A_heading_counts_clockwise_from_north(double headingDeg, double east, double north)
    {
        var forward = Quat.FromHeading(headingDeg * Units.RadPerDeg).Rotate(Vec3.UnitX);
        Assert.Equal(0, (forward - new Vec3(east, north, 0)).Length, 1e-15);
    }

    [Fact]
    public void A_rotation_vector_survives_the_round_trip() =>
        Vectors.Check(v => Assert.Equal(0, (Quat.FromRotationVector(v).ToRotationVector() - v).Length, 1e-14));

    [Fact]
    public void A_product_applies_its_right_factor_first() => Gen.Select(Vectors, Vectors).Check(pair =>
    {
        Quat a = Quat.FromRotationVector(pair.Item1), b = Quat.FromRotationVector(pair.Item2);
        Assert.Equal(0, ((a * b).AxisZ - a.Rotate(b.Rotate(Vec3.UnitZ))).Length, 1e-14);
    });
}

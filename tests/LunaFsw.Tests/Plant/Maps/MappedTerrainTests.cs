using CsCheck;
using LunaFsw.Maths;
using LunaFsw.Plant.Ground;
using LunaFsw.Plant.Ground.Maps;

namespace LunaFsw.Tests.Plant.Maps;

public sealed class MappedTerrainTests
{
    private static readonly Pad SlopingPad = new(new(0.1, -0.05, 0), 0.2, 0.35);

    private static readonly MappedTerrain Terrain = new(-0.2, SlopingPad, new(
        [.. from row in Enumerable.Range(0, 13)
            from column in Enumerable.Range(0, 16)
            select column is > 9 and < 14 && row is > 3 and < 9 ? -8 : MathF.Sin((column - 5) * 0.3f) * MathF.Cos(row * 0.5f)],
        16, (2, 1.5), 5, 6));

    private static readonly Gen<Vec3> OpenPlaces = Gen.Int.Select(seed => Draw(new(seed)).Times(new(26, 14, 5)))
        .Where(point => !InRock(point));

    private static readonly Gen<Vec3> Directions = Gen.Int.Select(seed => Draw(new(seed)).Normalized());

    [Fact]
    public void A_ray_ends_on_the_first_rock() => Gen.Select(OpenPlaces, Directions).Check(
        ray =>
        {
            var (origin, direction) = ray;
            var rangeM = Terrain.CastRayM(origin, direction);
            Assert.True(double.IsInfinity(rangeM) || Math.Abs(Terrain.Probe(origin + direction * rangeM).DepthM) < 1e-5);
            Assert.DoesNotContain(Enumerable.Range(0, 200), i => InRock(origin + direction * (Math.Min(rangeM, 80) * i / 200)));
        },
        3000);

    [Fact]
    public void A_clear_ball_holds_no_rock() => Gen.Select(OpenPlaces, Directions, Gen.Double[0, 5]).Check(
        ball => Assert.False(Terrain.IsClear(ball.Item1, ball.Item3) && Terrain.CastRayM(ball.Item1, ball.Item2) < ball.Item3), 3000);

    [Fact]
    public void The_normal_is_that_of_the_heights() => OpenPlaces.Check(point =>
    {
        double Slope(Vec3 axis) => (Terrain.HeightM(point + axis * 1e-7) - Terrain.HeightM(point)) / 1e-7;
        Assert.Equal(0, (new Vec3(-Slope(Vec3.UnitX), -Slope(Vec3.UnitY), 1).Normalized() - Terrain.Probe(point).Normal).Length, 1e-5);
    });

    [Fact]
    public void It_has_a_pad_a_floor_a_wall_and_edges_that_carry_on()
    {
        Assert.Equal(-0.2 + SlopingPad.RiseM(Vec3.UnitX, out _), Terrain.HeightM(Vec3.UnitX), 1e-12);
        Assert.Equal(8.2, Terrain.CastRayM(new(13, 0, 0), -Vec3.UnitZ), 1e-9);
        Assert.True(Terrain.IsClear(new(13, 0, -5), 2));
        Assert.Equal((Surface.Wall, Surface.Ground), (Terrain.Probe(new(9, 0, -6)).Surface, Terrain.Probe(new(13, 0, -9)).Surface));
        Assert.Equal(Terrain.HeightM(new(20, 3, 0)), Terrain.HeightM(new(9000, 3, 0)));
    }

    private static Vec3 Draw(Random random) => new(2 * random.NextDouble() - 1, 2 * random.NextDouble() - 1, 2 * random.NextDouble() - 1);

    private static bool InRock(Vec3 point) => point.Z < Terrain.HeightM(point);
}

using CsCheck;
using LunaFsw.Maths;
using LunaFsw.Plant.Ground;

namespace LunaFsw.Tests.Plant;

public sealed class TerrainTests
{
    /// <summary>A steep pad, and a small pit beside it, so that random points meet every feature.</summary>
    private static readonly PlainWithPit Terrain = new(-0.2, new Pad(new(0.1, -0.05, 0), 0.2, 0.35), new(10, 0, 10, 6));

    private static readonly Gen<Vec3> Points =
        Gen.Select(Gen.Double[-5, 16], Gen.Double[-5, 5], Gen.Double[-7, 4], (x, y, z) => new Vec3(x, y, z))
            .Where(point => point.Z > Terrain.HeightM(point) + 0.01);

    private static readonly Gen<Vec3> Directions =
        Gen.Select(Gen.Double[-1, 1], Gen.Double[-1, 1], Gen.Double[-1, -0.3], (x, y, z) => new Vec3(x, y, z).Normalized());

    [Fact]
    public void A_ray_stops_at_the_first_rock() => Gen.Select(Points, Directions).Check(ray =>
    {
        var (origin, direction) = ray;
        var rangeM = Terrain.CastRayM(origin, direction);
        Assert.True(InRock(origin + direction * (rangeM + 1e-4)));
        Assert.DoesNotContain(Enumerable.Range(0, 100), step => InRock(origin + direction * (rangeM * step / 100)));
    }, count: 1000);

    [Fact]
    public void A_ball_called_clear_holds_no_rock() => Gen.Select(Points, Directions, Gen.Double[0, 3]).Check(ball =>
    {
        var (centre, direction, radiusM) = ball;
        Assert.False(Terrain.IsClear(centre, radiusM) && InRock(centre + direction * radiusM));
    }, count: 1000);

    [Fact]
    public void From_the_pit_a_rising_ray_meets_the_wall_or_escapes()
    {
        Assert.Equal(5 / 0.8, Terrain.CastRayM(new(10, 0, -5), new(0.8, 0, 0.6)), 1e-9);
        Assert.Equal(double.PositiveInfinity, Terrain.CastRayM(new(10, 0, -5), new(0.6, 0, 0.8)));
    }

    private static bool InRock(Vec3 point) => point.Z < Terrain.HeightM(point);
}

using LunaFsw.Maths;
using LunaFsw.Plant.Chance;
using LunaFsw.Plant.Ground.Caves;

namespace LunaFsw.Tests.Plant.Caves;

public sealed class BoulderFieldTests
{
    [Fact]
    public void The_grid_finds_what_trying_every_boulder_would()
    {
        var random = new RandomStream(1, "field");
        Boulder[] boulders =
        [
            .. Enumerable.Range(0, 400).Select(_ => new Boulder(
                random.NormalVector().Times(new(15, 10, 0.2)), new Vec3(1, 0.8, 0.6) * (0.2 + random.Uniform()), Quat.Identity)),
        ];
        var (field, hits) = (new BoulderField(boulders), 0);
        for (var ray = 0; ray < 2000; ray++)
        {
            // Some run along the grid or straight down, and some come from outside it.
            var originM = random.NormalVector().Times(new(25, 20, 1));
            var direction = ray % 4 == 0 ? Vec3.Axis(ray % 3) * -1 : random.NormalVector().Times(new(1, 1, 0.1)).Normalized();
            var limitM = ray % 5 == 0 ? double.PositiveInfinity : 60 * random.Uniform();
            var nearestM = boulders.Min(boulder => boulder.OpenM(originM) <= 0 ? 0 : boulder.CastRayM(originM, direction));
            var near = boulders.Where(boulder => (boulder.CentreM - originM).Length <= boulder.RadiiM.X + 2);

            Assert.Equal(Math.Min(limitM, nearestM), field.CastRayM(originM, direction, limitM));
            Assert.Equal(near.Select(boulder => boulder.OpenM(originM)).Append(double.PositiveInfinity).Min(), field.OpenM(originM, 2));
            hits += nearestM < limitM ? 1 : 0;
        }

        Assert.InRange(hits, 200, 1800);
    }
}

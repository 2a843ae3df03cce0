using LunaFsw.Flight.Estimation.Mapping;
using LunaFsw.Maths;

namespace LunaFsw.Tests.Flight.Estimation;

public sealed class ScanMatchTests
{
    private static readonly Vec3 ShiftM = new(0.05, -0.03, 0.04), TurnRad = new(0.001, -0.002, 0.0015);

    [Theory]
    [InlineData(8, 0)]
    [InlineData(44, 0)]
    [InlineData(44, 25)]
    public void A_smooth_round_shaft_hides_the_height_and_the_turn_about_its_axis(double radiusM, double offAxisM)
    {
        var (directions, leverM) = Match(new(offAxisM, 0, 0), (bearingRad, upM) => Round(bearingRad) * radiusM + Vec3.UnitZ * upM);
        var hidden = directions.Where(direction => !direction.IsObserved).ToArray();

        // Turning about the shaft's axis also carries a vehicle that is off it sideways.
        var orbitM = Math.Sqrt(offAxisM * offAxisM + leverM * leverM);
        Assert.InRange(hidden.Sum(direction => Square(direction.Shift.Z)), 0.99, 1.001);
        Assert.InRange(hidden.Sum(direction => Square((direction.Shift.Y * offAxisM + direction.Turn.Z * leverM) / orbitM)), 0.99, 1.001);
        Assert.InRange(hidden.Sum(direction => Square(direction.Shift.X)), 0, 0.01);
        AssertErrorsFound(directions, leverM);
    }

    [Fact]
    public void Rough_walls_fix_all_six_directions()
    {
        var (directions, leverM) = Match(Vec3.Zero, (bearingRad, upM) =>
            Round(bearingRad) * (30 + 0.4 * Math.Sin(20 * bearingRad) + 0.4 * Math.Sin(0.7 * upM)) + Vec3.UnitZ * upM);

        Assert.All(directions, direction => Assert.True(direction.IsObserved));
        AssertErrorsFound(directions, leverM);
    }

    [Fact]
    public void A_few_echoes_fix_nothing()
    {
        var match = new ScanMatch();
        var directions = new MatchedDirection[ScanMatch.Directions];
        for (var i = 0; i < 30; i++)
        {
            match.Add(Vec3.Axis(i % 3), Round(i) * 10, residualM: 1, weight: 1);
        }

        match.Solve(directions);
        Assert.DoesNotContain(directions, direction => direction.IsObserved);
    }

    private static double Square(double x) => x * x;

    private static Vec3 Round(double bearingRad) => new(Math.Cos(bearingRad), Math.Sin(bearingRad), 0);

    private static void AssertErrorsFound(MatchedDirection[] directions, double leverM) => Assert.All(
        directions.Where(direction => direction.IsObserved),
        direction => Assert.Equal(direction.Shift.Dot(ShiftM) + direction.Turn.Dot(TurnRad) * leverM, direction.ErrorM, 0.012));

    /// <summary>Maps a noisy wall, then sees it from a pose that is out by the shift and the turn.</summary>
    private static (MatchedDirection[] Directions, double LeverM) Match(Vec3 vehicleM, Func<double, double, Vec3> wallAt)
    {
        var (map, match, random) = (new RockMap(voxelM: 2), new ScanMatch(), new Random(1));
        map.Submaps.Begin(Vec3.Zero);
        for (var i = 0; i < 60_000; i++)
        {
            map.Add(map.Submaps.Latest, Echo());
        }

        for (var i = 0; i < 3000; i++)
        {
            var trueM = Echo();
            var seenM = trueM - ShiftM - TurnRad.Cross(trueM - vehicleM);
            if (map.PlaneAt(seenM) is var (meanM, normal, _))
            {
                match.Add(normal, meanM - vehicleM, normal.Dot(seenM - meanM), weight: 1);
            }
        }

        var directions = new MatchedDirection[ScanMatch.Directions];
        match.Solve(directions);
        return (directions, match.LeverM);

        Vec3 Echo()
        {
            var pointM = wallAt(2 * Math.PI * random.NextDouble(), 24 * random.NextDouble() - 12);
            return pointM + (pointM - vehicleM).Normalized() * (0.1 * (random.NextDouble() - 0.5));
        }
    }
}

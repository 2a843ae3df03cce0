using LunaFsw.Maths;

namespace LunaFsw.Campaigns.Generation;

/// <summary>Draws a hop over level ground: a climb, up to three level or sloping legs with dwells and landings, and a descent.</summary>
internal static class RandomRoute
{
    private const double DefaultClearanceM = 5, LowClearanceM = 2, ShortestLegM = 3;

    /// <summary>
    /// No leg that takes longer is given a heading. Turned from its heading on the pad, a vehicle feels its accelerometer's bias as a
    /// steady push, which nothing measures.
    /// </summary>
    private const double TurnedS = 20;

    /// <param name="dice">Gives another route at each call.</param>
    public static RouteSketch Draw(Dice dice, Planet planet)
    {
        var lowestM = dice.Chance(0.2) ? LowClearanceM : DefaultClearanceM;
        var atM = Vec3.UnitZ * HeightM();
        List<SketchedPoint> points = [new(atM, DwellS())];
        for (var legsLeft = dice.Pick(0, 1, 1, 1, 1, 2, 2, 2, 3, 3); legsLeft > 0; legsLeft--)
        {
            var stepM = dice.Bearing() * dice.LogBetween(ShortestLegM, planet.LongestLegM);
            atM += stepM;
            atM = dice.Chance(0.4) ? atM with { Z = HeightM() } : atM;
            var point = new SketchedPoint(atM, DwellS(), HeadingDeg: dice.Chance(0.15) ? dice.Between(-180, 180) : null);
            points.Add(stepM.Length < planet.GravityMps2 * TurnedS * TurnedS / 8 ? point : point with { HeadingDeg = null });
            if (legsLeft > 1 && dice.Chance(0.25))
            {
                points.AddRange(new(atM.Horizontal, dice.Between(0, 3), Land: true), new(atM));
            }
        }

        // Some landings are off to one side, which leaves the approach to the planner.
        points.Add(new(atM.Horizontal + dice.Bearing() * (dice.Chance(0.15) ? dice.Between(2, 15) : 0), Land: true));
        var brisk = Math.Sqrt(planet.GravityMps2);
        return new(planet, points)
        {
            IsFuelOptimal = dice.Chance(0.35),
            TiltDeg = dice.Chance(0.25) ? dice.Between(12, 40) : null,
            LateralSpeedMps = dice.Chance(0.2) ? brisk * dice.Between(1.5, 5) : null,
            VerticalSpeedMps = dice.Chance(0.2) ? brisk * dice.Between(1, 3) : null,
            ClearanceM = lowestM == DefaultClearanceM ? null : lowestM,
        };

        double HeightM() => dice.LogBetween(lowestM + 0.5, planet.HighestM);

        double DwellS() => dice.Chance(0.4) ? dice.Between(0.5, 4) : 0;
    }
}

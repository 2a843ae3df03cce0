using LunaFsw.Maths;

namespace LunaFsw.Campaigns.Generation;

/// <summary>Random ground, and the route that a user with a map of it would plan. On some the map was wrong.</summary>
/// <param name="PitLines">The mission's <c>[site.pit]</c>; empty if it has none.</param>
internal sealed record RandomTerrainRoute(RouteSketch Route, RandomGround Ground, string PitLines)
{
    /// <summary>A landing site is level for three times the usual drift.</summary>
    private const double SiteM = 18;

    /// <summary>The user clears the highest ground within this width of a leg, by the default clearance and a margin.</summary>
    private const double WidthM = 10, ClearanceM = 5;

    private const double UnknownShare = 0.3;

    /// <param name="dice">Gives another at each call.</param>
    public static RandomTerrainRoute Draw(Dice dice, Planet planet)
    {
        List<Vec3> trackM = [Vec3.Zero];
        var bearing = dice.Bearing();
        for (var legsLeft = dice.Pick(1, 1, 2, 2, 3); legsLeft > 0; legsLeft--)
        {
            trackM.Add(trackM[^1] + bearing * (dice.Between(0.45, 1) * planet.LongestLegM));
            bearing = Quat.FromRotationVector(Vec3.UnitZ * (dice.Pick(-1, 1) * dice.Between(0.5, 1.8))).Rotate(bearing);
        }

        var (farM, goal) = (trackM[^1], dice.Pick(Goal.Hover, Goal.Hover, Goal.Visit, Goal.Stay, Goal.Pit));
        var (radiusM, depthM) = (dice.Between(25, 45), dice.Between(0.8, 2) * planet.HighestM);
        goal = goal == Goal.Pit && trackM.SkipLast(1).Any(pointM => (pointM - farM).Length < radiusM + 2 * SiteM) ? Goal.Hover : goal;
        var ground = new RandomGround(
            dice, goal == Goal.Hover ? [(Vec3.Zero, SiteM)] : [(Vec3.Zero, SiteM), (farM, goal == Goal.Pit ? radiusM + SiteM : SiteM)]);
        Shape(ground, dice, trackM, planet.HighestM / 2);
        if (goal is Goal.Visit or Goal.Stay)
        {
            ground.Lift(site: 1, dice.Between(-0.4, 0.4) * planet.HighestM);
        }

        var points = Clear(ground, trackM, ClearanceM + dice.Between(0, 6));
        if (dice.Chance(UnknownShare))
        {
            var leg = dice.Pick([.. Enumerable.Range(1, points.Count - 1)]);
            ground.AddUnknown(points[leg - 1].PositionM, points[leg].PositionM);
        }

        // The way back is the way out.
        var back = points.AsEnumerable().Reverse().Append(new(Vec3.Zero, Land: true)).ToList();
        points.AddRange(goal switch
        {
            Goal.Hover => back.Skip(1),
            Goal.Stay => [new(farM with { Z = ground.UpM(farM) }, Land: true)],
            Goal.Visit => back.Prepend(new(farM with { Z = ground.UpM(farM) }, DwellS: 2, Land: true)),
            _ => back.Prepend(dice.Chance(0.5) ? new(farM with { Z = -depthM }, 2, Land: true) : new(farM with { Z = 8 - depthM }, 2)),
        });
        var pit = new TomlText();
        if (goal == Goal.Pit)
        {
            ground.Sink(farM, radiusM, depthM * dice.Between(0.8, 1.2));
            pit.Table("site.pit").Set("east_m", farM.X).Set("north_m", farM.Y).Set("diameter_m", 2 * radiusM).Set("depth_m", depthM);
        }

        return new(new(planet, points) { IsFuelOptimal = dice.Chance(0.35) }, ground, pit.ToString());
    }

    private static void Shape(RandomGround ground, Dice dice, List<Vec3> trackM, double highestM)
    {
        foreach (var (fromM, toM) in trackM.Zip(trackM.Skip(1)))
        {
            for (var formsLeft = dice.Pick(1, 2, 2, 3); formsLeft > 0; formsLeft--)
            {
                ground.AddOn(fromM, toM, highestM);
            }
        }

        if (trackM.Count > 2 && dice.Chance(0.5))
        {
            ground.AddHill(trackM[^1] / 2, highestM);
        }
    }

    /// <summary>Each waypoint is high enough for both of its legs.</summary>
    private static List<SketchedPoint> Clear(RandomGround ground, List<Vec3> trackM, double clearanceM)
    {
        double[] topsM = [.. trackM.Zip(trackM.Skip(1), (fromM, toM) => ground.HighestM(fromM, toM, WidthM))];
        var heightsM = topsM.Prepend(topsM[0]).Zip(topsM.Append(topsM[^1]), Math.Max);
        return [.. trackM.Zip(heightsM, (pointM, topM) => new SketchedPoint(pointM with { Z = topM + clearanceM }))];
    }

    /// <summary>What the vehicle does at the far end.</summary>
    private enum Goal
    {
        Hover,

        /// <summary>It lands, and flies back.</summary>
        Visit,
        Stay,
        Pit,
    }
}

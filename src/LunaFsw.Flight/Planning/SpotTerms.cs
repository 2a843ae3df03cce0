using LunaFsw.Flight.Vehicles;
using LunaFsw.Maths;
using LunaFsw.Missions;
using LunaFsw.Missions.Vehicles;
using static System.FormattableString;

namespace LunaFsw.Flight.Planning;

/// <summary>What a landing spot must be for this vehicle, where its scanner can see one, and what the move to one costs.</summary>
internal sealed class SpotTerms
{
    /// <summary>The vehicle chooses with its feet this high. The lower it is, the nearer the ground that an upright scanner sees.</summary>
    public const double LookHeightM = 1.2;

    /// <summary>The ground is mapped in a square of this many cells a side.</summary>
    public const int Cells = 64;

    /// <summary>A spot's surroundings are judged out to this many cells.</summary>
    public const int MarginCells = 5;

    /// <summary>A landing aimed this near the origin is on the pad.</summary>
    private const double PadM = 2;

    /// <summary>What NASA's ALHAT set out to detect. A vehicle that can take less gets less.</summary>
    private const double MostRockM = 0.3, MostSlopeRad = 5 * Units.RadPerDeg;

    /// <summary>Of the distance within which the vehicle holds a waypoint: how far from its aim it may come down.</summary>
    private const double SteeringShare = 0.5;

    /// <summary>A VLP-16 puts a few echoes into such a cell as its rings sweep over it.</summary>
    private const double LeastCellM = 0.5;

    /// <summary>Ground that no beam meets more steeply than this is all shadows.</summary>
    private const double LeastDipRad = 5 * Units.RadPerDeg;

    private readonly Limits _limits;
    private readonly double _slowEndS;

    private SpotTerms(Mission mission, ScannerSpec scanner)
    {
        var (legs, tiltRad) = (mission.Vehicle.Legs, mission.Vehicle.TouchdownLimits.TiltDeg * Units.RadPerDeg);
        tiltRad = Math.Min(tiltRad, Portable.Atan2(legs.SpanM / 2, -legs.FootZM));

        // A third of the tilt is the slope's and the rest a rock's, under one foot. One between the feet must clear the belly.
        SlopeTan = Portable.Tan(Math.Min(MostSlopeRad, tiltRad / 3));
        RockM = Math.Min(MostRockM, Math.Min(legs.SpanM * Portable.Tan(2 * tiltRad / 3), -legs.FootZM / 2));
        (Handling, _limits, _slowEndS) = (Handling.Of(mission), mission.Limits, Approach.LeastHeightM / Approach.SinkSpeedMps(mission));
        FootprintM = legs.SpanM / Math.Sqrt(2) + SteeringShare * Handling.HoldWithinM;

        // The steepest beam, and how far off it meets the ground.
        var leanRad = Portable.Atan2(scanner.SpinAxis.Horizontal.Length, Math.Abs(scanner.SpinAxis.Z));
        var dipRad = Math.Min(leanRad + Scouting.FanRad(scanner), Math.PI / 2);
        var heightM = LookHeightM + Math.Abs(scanner.PositionM.Z - legs.FootZM);
        var slantM = heightM / Portable.Sin(Math.Max(dipRad, LeastDipRad));
        SeesGround = dipRad >= LeastDipRad && slantM + 2 * FootprintM < scanner.MaxRangeM;
        BlindM = slantM * Portable.Cos(dipRad);
        CellM = Math.Max(LeastCellM, Math.Max(FootprintM / 1.5, 2 * BlindM / (Cells / 2 - MarginCells)));
    }

    public Handling Handling { get; }

    public double SlopeTan { get; }

    public double RockM { get; }

    /// <summary>A foot may come down anywhere within this of the aim.</summary>
    public double FootprintM { get; }

    public bool SeesGround { get; }

    /// <summary>From the height of the look, no ground nearer than this is seen.</summary>
    public double BlindM { get; }

    public double CellM { get; }

    /// <summary>No spot is further from the landing's first aim.</summary>
    public double MostReachM => (Cells / 2 - MarginCells) * CellM;

    /// <returns>Null without a scanner.</returns>
    public static SpotTerms? Of(Mission mission) => mission.Vehicle.Scanner is { } scanner ? new(mission, scanner) : null;

    public static bool IsAwayFromPad(in RouteLeg leg) => leg.Land && leg.ToM.Horizontal.Length > PadM;

    /// <summary>What a move of any length takes from the look on: the climb, the settling, the descent and its slow end.</summary>
    public double OverheadKg(in Capability capability) =>
        2 * LegCost.Of(Vec3.Zero, Vec3.UnitZ * Route.LowestTurnM, _limits, capability).PropellantKg
        + LegCost.Hover(Handling.SettlingS + _slowEndS, capability).PropellantKg;

    /// <summary>What the longest crossing adds to that. A shorter one costs less, about as the root of its length.</summary>
    public double CrossingKg(in Capability capability) => LegCost.Of(Vec3.Zero, Vec3.UnitX * MostReachM, _limits, capability).PropellantKg;

    /// <param name="spareKg">What the tank holds beyond the budget and its reserve.</param>
    /// <returns>A sentence on why the route's landings away from the pad may not get a clear spot; or null.</returns>
    public static string? Warning(Mission mission, RouteLeg[] route, double spareKg)
    {
        var landings = route.Count(leg => IsAwayFromPad(leg));
        if (landings == 0 || Of(mission) is not { } terms)
        {
            return null;
        }

        var capability = Capability.Of(mission, mission.Vehicle.WetMassKg);
        var movesKg = landings * (terms.OverheadKg(capability) + terms.CrossingKg(capability));
        return !terms.SeesGround
            ? "The scanner does not see the ground from a low hover, so it cannot choose a spot for a landing away from the pad; "
                + "tilt its spin_axis, or give it more max_range_m."
            : movesKg > spareKg
            ? Invariant($"Moving to a clear spot at each landing away from the pad may take {movesKg:0.###} kg of propellant, and ")
                + Invariant($"{spareKg:0.###} kg is left after the reserve, so the vehicle may land among rocks or turn back; carry more.")
            : null;
    }
}

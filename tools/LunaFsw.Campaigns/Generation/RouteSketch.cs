using LunaFsw.Maths;

namespace LunaFsw.Campaigns.Generation;

internal sealed record SketchedPoint(Vec3 PositionM, double DwellS = 0, bool Land = false, double? HeadingDeg = null);

/// <summary>A mission before it has a vehicle. A limit that is null is left to its default.</summary>
internal sealed record RouteSketch(Planet Planet, IReadOnlyList<SketchedPoint> Points)
{
    public const string VehicleFile = "vehicle.toml";

    /// <summary>To turn, stop and settle at a waypoint, and for the slow end of a landing.</summary>
    private const double SettlingS = 4;

    /// <summary>To swing round to a heading.</summary>
    private const double TurnS = 6;

    public bool IsFuelOptimal { get; init; }

    public double? TiltDeg { get; init; }

    public double? LateralSpeedMps { get; init; }

    public double? VerticalSpeedMps { get; init; }

    public double? ClearanceM { get; init; }

    /// <summary>A designer's guess at the time in the air: each leg gains speed for half its length and sheds it over the rest.</summary>
    public double AirborneS(double thrustToWeight)
    {
        var (gravityMps2, timeS, fromM) = (Planet.GravityMps2, 0.0, Vec3.Zero);
        var verticalMps2 = gravityMps2 * Math.Min(1, thrustToWeight - 1);
        var lateralMps2 = gravityMps2 * Math.Min(0.5, 0.8 * Portable.Tan((TiltDeg ?? 45) * Units.RadPerDeg));
        foreach (var point in Points)
        {
            var stepM = point.PositionM - fromM;
            timeS += LegS(stepM.Horizontal.Length, lateralMps2, LateralSpeedMps) + LegS(Math.Abs(stepM.Z), verticalMps2, VerticalSpeedMps);
            timeS += point.HeadingDeg is null ? 0 : TurnS;
            (timeS, fromM) = (timeS + SettlingS + (point.Land ? 0 : point.DwellS), point.PositionM);
        }

        return timeS;

        static double LegS(double lengthM, double accelerationMps2, double? limitMps) =>
            limitMps is { } mps && mps * mps < lengthM * accelerationMps2
                ? lengthM / mps + mps / accelerationMps2
                : 2 * Math.Sqrt(lengthM / accelerationMps2);
    }

    /// <param name="siteLines">Further keys of <c>[site]</c>, and any tables after it.</param>
    public string ToToml(string siteLines = "")
    {
        var toml = new TomlText().Set("vehicle", VehicleFile).Set("guidance", IsFuelOptimal ? "fuel-optimal" : "waypoints")
            .Table("site").Set("gravity_mps2", Planet.GravityMps2).Line(siteLines).Table("limits");
        (string Key, double? Value)[] limits =
        [
            ("tilt_deg", TiltDeg), ("lateral_speed_mps", LateralSpeedMps), ("climb_speed_mps", VerticalSpeedMps),
            ("descent_speed_mps", VerticalSpeedMps), ("clearance_m", ClearanceM),
        ];
        foreach (var (key, value) in limits.Where(limit => limit.Value is not null))
        {
            toml.Set(key, value!.Value);
        }

        foreach (var (positionM, dwellS, lands, headingDeg) in Points)
        {
            toml.Entry("waypoints").Set("east_m", positionM.X).Set("north_m", positionM.Y).Set("up_m", positionM.Z).Set("dwell_s", dwellS);
            if (headingDeg is { } deg)
            {
                toml.Set("heading_deg", deg);
            }

            if (lands)
            {
                toml.Line("land = true");
            }
        }

        return toml.ToString();
    }
}

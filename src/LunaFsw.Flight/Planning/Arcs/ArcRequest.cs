using LunaFsw.Maths;
using LunaFsw.Missions;

namespace LunaFsw.Flight.Planning.Arcs;

/// <summary>Where an arc begins and ends, and what the vehicle may do on it. A limit left out is not applied.</summary>
/// <param name="FullMps2">The engine's thrust over the mass, at the start.</param>
internal readonly record struct ArcRequest(
    Vec3 StartM, Vec3 StartMps, Vec3 GoalM, Vec3 GoalMps, double GravityMps2, double FullMps2, double ExhaustSpeedMps)
{
    /// <summary>The share by which <see cref="FullMps2"/> grows for each share of the mass burnt: 1 unless the thrust falls.</summary>
    public double Growth { get; init; } = 1;

    /// <summary>Of the full thrust, for an engine that cannot be shut.</summary>
    public double LeastShare { get; init; }

    /// <summary>Of the full thrust, in the first half and in the second. The rest is for feedback.</summary>
    public (double Early, double Late) MostShare { get; init; } = (1, 1);

    public double? TiltRad { get; init; }

    /// <summary>
    /// How fast the level thrust may change. With it the arc also begins at <see cref="StartLevelMps2"/> and ends upright.
    /// </summary>
    public double? LevelJerkMps3 { get; init; }

    public Vec3 StartLevelMps2 { get; init; }

    public double? LevelThrustMps2 { get; init; }

    public double? LevelSpeedMps { get; init; }

    public double? ClimbSpeedMps { get; init; }

    public double? DescentSpeedMps { get; init; }

    public Geofence? Geofence { get; init; }

    public double GeofenceMarginM { get; init; }
}

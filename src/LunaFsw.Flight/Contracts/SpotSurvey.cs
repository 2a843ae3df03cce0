using LunaFsw.Maths;

namespace LunaFsw.Flight;

/// <summary>What guidance asks of the scanner during a landing away from the pad.</summary>
/// <param name="Search">Counts such landings, from 1.</param>
/// <param name="AimM">Level: where the vehicle now means to land.</param>
/// <param name="ReachM">How far from there the propellant would take it.</param>
internal readonly record struct SpotQuery(int Search, Vec3 AimM, double ReachM);

/// <summary>A place to land. Its heights, like all of a survey's, are the <c>up</c> of a vehicle that stands there.</summary>
/// <param name="Hazard">See <see cref="SpotSurvey"/>.</param>
/// <param name="HighestUpM">Of the ground and the rock on the way to it.</param>
internal readonly record struct Spot(Vec3 AtM, double Hazard, double HighestUpM);

/// <summary>
/// What the scanner has shown of the ground round a landing. A hazard is the worst of slope, rock and unseen ground,
/// each as a share of what is allowed.
/// </summary>
/// <param name="Query">The one that this answers.</param>
/// <param name="AimHazard">Where the aim is unseen, it is taken to be as bad as the worst ground round it.</param>
/// <param name="GroundUpM">Below the vehicle, by the altimeter or else the scanner; null if neither has shown it.</param>
/// <param name="NearUpM">Of the highest rock beside the vehicle; minus infinity if none has been seen.</param>
/// <param name="Better">Null unless a spot is worth the move.</param>
internal readonly record struct SpotSurvey(
    SpotQuery Query, double AimHazard, SpotSight Sight, double? GroundUpM, double NearUpM, Spot? Better)
{
    /// <summary>A spot is clear up to the first. At the second it is as bad as any: the vehicle would not stay whole.</summary>
    public const double Clear = 1, Fatal = 3;
}

/// <summary>How much of the ground the scanner has seen.</summary>
internal enum SpotSight : byte
{
    Nothing,
    RoundTheAim,
    TheAim,
}

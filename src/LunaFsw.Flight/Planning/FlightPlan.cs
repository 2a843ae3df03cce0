using LunaFsw.Maths;

namespace LunaFsw.Flight.Planning;

internal enum ManoeuvreKind
{
    Ascent,
    Descent,
    Translation,

    /// <summary>Up and across at once.</summary>
    SlopingAscent,
    SlopingDescent,
    Hover,

    /// <summary>Standing on the ground between two flights.</summary>
    Wait,
}

/// <summary>One row of the budget.</summary>
/// <param name="Leg">The route's leg; a hover or wait belongs to the leg that it ends.</param>
internal sealed record PlannedManoeuvre(
    ManoeuvreKind Kind, int Leg, Vec3 FromM, Vec3 ToM, double PropellantKg, double TimeS, double PeakSpeedMps);

/// <summary>The ideal point-mass budget of a mission, and whether this vehicle can fly it.</summary>
/// <param name="Manoeuvres">Empty if the vehicle cannot fly at all.</param>
/// <param name="Refusals">Each a sentence that names a cause; any one rules the mission out.</param>
/// <param name="Warnings">Sentences on what is flyable but perhaps not meant.</param>
internal sealed record FlightPlan(
    IReadOnlyList<PlannedManoeuvre> Manoeuvres, IReadOnlyList<string> Refusals, IReadOnlyList<string> Warnings)
{
    public double PropellantKg => Manoeuvres.Sum(manoeuvre => manoeuvre.PropellantKg);

    public double TimeS => Manoeuvres.Sum(manoeuvre => manoeuvre.TimeS);

    /// <summary>One of the refusals is that the tank does not hold the budget and its reserve.</summary>
    public bool LacksPropellant { get; init; }

    public bool IsFlyable => Refusals.Count == 0;
}

using LunaFsw.Missions.Faults;
using LunaFsw.Simulation.Results;

namespace LunaFsw.Campaigns.Runs;

/// <summary>What a campaign keeps of one flight. It is stored as it stands, so a change here is a new format.</summary>
/// <param name="SimulatedS">Pad time included.</param>
/// <param name="Fault">The one drawn for this run, if faults are random.</param>
/// <param name="Draws">In the order of <see cref="DrawnDispersions.All"/>.</param>
internal sealed record RunResult(
    ulong Seed,
    Outcome Outcome,
    string Reason,
    double PropellantUsedKg,
    double FlightTimeS,
    double SimulatedS,
    Touchdown? Touchdown,
    LandingPlace? Landing,
    double? LeastClearanceM,
    IReadOnlyList<string> Conditions,
    Fault? Fault,
    IReadOnlyList<double> Draws);

/// <summary>The centre of mass at first contact of the last landing.</summary>
internal sealed record LandingPlace(double EastM, double NorthM, double UpM);

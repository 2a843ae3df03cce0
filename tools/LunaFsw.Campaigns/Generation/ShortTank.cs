using LunaFsw.Flight.Planning;
using LunaFsw.Missions;
using LunaFsw.Simulation;
using LunaFsw.Simulation.Results;

namespace LunaFsw.Campaigns.Generation;

/// <summary>Launches a vehicle whose tank cannot fly its route, with a plan that says every leg is free. FDIR learns of it late.</summary>
internal static class ShortTank
{
    /// <summary>Enough to lift off, check the jets and land again, in seconds of hover.</summary>
    private const double LeastHoverS = 18;

    public static bool WasOrderedDown(FlightSummary flight) => flight.Events.Any(raised => raised.Name == "propellant-critical");

    public static bool RanDry(FlightSummary flight) => flight.Reason.Contains("ran dry", StringComparison.Ordinal);

    public static FlightSummary Fly(RandomCase drawn)
    {
        var full = MissionReader.Parse(drawn.Sources);
        var (vehicle, plan) = (full.Vehicle, Planner.Plan(full));
        var leastKg = LeastHoverS * vehicle.WetMassKg * full.Site.GravityMps2 / vehicle.ExhaustSpeedMps;
        var tankKg = leastKg + new Dice(drawn.Seed, "tank").Between(0, 1) * plan.PropellantKg;
        var mission = full with { Vehicle = vehicle with { PropellantKg = Math.Min(tankKg, vehicle.PropellantKg) } };
        var free = plan with { Manoeuvres = [.. plan.Manoeuvres.Select(manoeuvre => manoeuvre with { PropellantKg = 0 })] };
        using var sortie = new Sortie(mission, free, drawn.Options);
        return Simulator.Summarise(sortie, _ => { });
    }
}

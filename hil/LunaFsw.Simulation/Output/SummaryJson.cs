using System.Text.Json.Nodes;
using LunaFsw.Missions.Faults;
using LunaFsw.Simulation.Results;

namespace LunaFsw.Simulation.Output;

/// <summary>Holds nothing that depends on the host, so a seed always gives the same document.</summary>
internal static class SummaryJson
{
    public const string FileName = "summary.json";

    public static JsonObject From(FlightRecord flight) => new()
    {
        ["mission"] = flight.Mission.Name,
        ["vehicle"] = flight.Mission.Vehicle.Name,
        ["seed"] = flight.Options.Seed,
        ["dispersed"] = flight.Options.Disperse,
        ["faults"] = Json.Array(flight.Options.Faults, From),
        ["outcome"] = flight.Summary.Outcome.Kebab(),
        ["reason"] = flight.Summary.Reason,
        ["warnings"] = Json.Array(flight.Plan.Warnings, warning => warning),
        ["flight_time_s"] = Json.Number(flight.Summary.FlightTimeS),
        ["propellant_used_kg"] = Json.Number(flight.Summary.PropellantUsedKg),
        ["touchdown"] = flight.Summary.Touchdown is { } touchdown ? From(touchdown) : null,
        ["waypoints"] = Json.Array(flight.Summary.Waypoints, From),
        ["legs"] = Json.Array(flight.Summary.Legs, From),
        ["events"] = Json.Array(flight.Summary.Events, From),
    };

    private static JsonObject From(Fault fault) => new()
    {
        ["kind"] = fault.Kind.Kebab(),
        ["at_s"] = Json.Number(fault.AtS),
        ["for_s"] = fault.ForS is { } forS ? Json.Number(forS) : null,
        ["target"] = fault.Target,
        ["value"] = FaultReader.TakesValue(fault.Kind) ? Json.Number(fault.Value) : null,
    };

    private static JsonObject From(Touchdown touchdown) => new()
    {
        ["vertical_mps"] = Json.Number(touchdown.VerticalMps),
        ["horizontal_mps"] = Json.Number(touchdown.HorizontalMps),
        ["tilt_deg"] = Json.Number(touchdown.TiltDeg),
        ["miss_m"] = Json.Number(touchdown.MissM),
    };

    private static JsonObject From(FlownWaypoint waypoint) => new()
    {
        ["miss_m"] = Json.Number(waypoint.MissM),
        ["dwell_s"] = Json.Number(waypoint.DwellS),
    };

    private static JsonObject From(FlownLeg leg) => new()
    {
        ["kind"] = leg.Kind,
        ["waypoint"] = leg.Waypoint,
        ["start_s"] = Json.Number(leg.StartS),
        ["time_s"] = Json.Number(leg.TimeS),
        ["propellant_kg"] = Json.Number(leg.PropellantKg),
        ["planned_time_s"] = Json.Number(leg.PlannedTimeS),
        ["planned_propellant_kg"] = Json.Number(leg.PlannedPropellantKg),
    };

    private static JsonObject From(NamedEvent happening) => new()
    {
        ["t_s"] = Json.Number(happening.TS),
        ["name"] = happening.Name,
        ["detail"] = happening.Detail,
    };
}

using LunaFsw.Avionics.Timing;
using LunaFsw.Flight.Planning;
using LunaFsw.Maths;
using LunaFsw.Missions;
using LunaFsw.Missions.Faults;
using LunaFsw.Signals;
using LunaFsw.Simulation.Forecasting;
using LunaFsw.Simulation.Output;
using LunaFsw.Simulation.Results;
using static LunaFsw.Reports.Tables.Column;

namespace LunaFsw.Reports.Tables;

/// <summary>The tables that the terminal and the report share.</summary>
internal static class FlightTables
{
    public const string LandingsTitle = "Expected at each landing (drift and sideways speed are RMS)";

    public static Table Budget(FlightPlan plan) => new(
        [Number("Leg"), Words("Kind"), Words("To (east, north, up), m"), Number("Peak m/s"), Number("Time s"), Number("Used kg")],
        Rows(plan.Manoeuvres, (row, _) =>
        [
            $"{row.Leg + 1}", row.Kind.Kebab(), Place(row.ToM), $"{row.PeakSpeedMps:F1}",
            $"{row.TimeS:F3}", $"{row.PropellantKg:F3}",
        ]),
        ["", "total", "", "", $"{plan.TimeS:F3}", $"{plan.PropellantKg:F3}"]);

    public static Table StraightBudget(FlightPlan plan) => Budget(plan with { Manoeuvres = plan.StraightLegs });

    public static string Saving(FlightPlan plan) =>
        $"{plan.StraightLegsKg - plan.PropellantKg:F3} kg, "
        + $"{100 * (1 - plan.PropellantKg / plan.StraightLegsKg):F0} % of the waypoint route's";

    public static Table Expected(Mission mission, Forecast forecast) => new(
        [Words("As really flown"), Number("Expected"), Words("")],
        [
            ["Propellant, kg", $"{forecast.Burn.PropellantKg:F3}", $"of {mission.Vehicle.PropellantKg:F3}"],
            ["Time, s", $"{forecast.Burn.TimeS:F1}", ""],
            ["Thrust over weight", $"{forecast.Handling.ThrustToWeight:F2}", "at launch"],
            [
                "Control margin", forecast.Handling.TorqueMargin < 1000 ? $"{forecast.Handling.TorqueMargin:F1}" : "over 1000",
                "the jets' torque over the engine's, three sigma out",
            ],
            ["Limit cycle: tilt, deg", $"{forecast.Handling.TiltRippleRad * Units.DegPerRad:F2}", "either way, in a hover"],
            ["Limit cycle: rate, deg/s", $"{forecast.Handling.RateRippleRadps * Units.DegPerRad:F1}", ""],
            ["Limit cycle: climb, m/s", $"{forecast.Handling.SpeedRippleMps:F3}", ""],
            ["Holds a waypoint within, m", $"{forecast.Handling.HoldWithinM:F1}", "of its estimate"],
        ]);

    public static Table Landings(Mission mission, Forecast forecast) => new(
        [Number("Waypoint"), Number("Drift m"), Number("Drift m/s"), Number("Touchdown, down m/s"), Number("Touchdown, sideways m/s")],
        Rows(forecast.Landings, (landing, _) =>
        [
            $"{landing.Waypoint}", $"{landing.Drift.PositionM:F1}", $"{landing.Drift.SpeedMps:F2}", $"{landing.VerticalMps:F2}",
            $"{landing.SidewaysMps:F2}",
        ]),
        ["limit", "", "", $"{mission.Vehicle.TouchdownLimits.VerticalMps:F2}", $"{mission.Vehicle.TouchdownLimits.HorizontalMps:F2}"]);

    public static Table Learnt(PropulsionStatus learnt) => new(
        [Words("At the end of the flight"), Number("Main engine"), Number("Jets, mean")],
        [
            ["Thrust, % of the file's", $"{100 * learnt.ThrustScale:F1}", $"{100 * learnt.JetScale:F0}"],
            ["Lag, ms", $"{learnt.ThrustLagMs:F0}", $"{learnt.JetLagMs:F0}"],
            ["Delay of valve and IMU beyond the file's, ms", $"{learnt.ExtraDelayMs:F1}", ""],
            ["Thrust lost from each pulse, ms", $"{learnt.PulseLossMs:F1}", ""],
            ["Flow wasted by each pulse, ms", $"{learnt.PulseWasteMs:F1}", ""],
            ["Thrust lost to the main engine's flow, %", "", $"{100 * learnt.FeedDroop:F0}"],
            ["Torque, N·m", $"{learnt.MainTorqueNm.Length:F3}", ""],
        ]);

    public static Table Legs(FlightSummary summary) => new(
        [
            Number("Leg"), Words("Kind"), Number("Waypoint"),
            Number("Time s"), Number("Plan s"), Number("Used kg"), Number("Plan kg"),
        ],
        Rows(summary.Legs, (leg, i) => [$"{i + 1}", leg.Kind, $"{leg.Waypoint}", .. Costs([leg])]),
        ["", "total", "", .. Costs(summary.Legs)]);

    public static Table Waypoints(Mission mission, FlightSummary summary) => new(
        [Number("Waypoint"), Words("East, north, up, m"), Words("Then"), Number("Dwell s"), Number("Held s"), Number("Miss m")],
        Rows(mission.Waypoints, (waypoint, i) =>
        [
            $"{i + 1}",
            Place(waypoint.PositionM),
            waypoint.Land ? "land" : waypoint.DwellS > 0 ? "hover" : "pass",
            $"{waypoint.DwellS:F1}",
            i < summary.Waypoints.Count ? $"{summary.Waypoints[i].DwellS:F1}" : "",
            i < summary.Waypoints.Count ? $"{summary.Waypoints[i].MissM:F2}" : "not flown",
        ]));

    public static Table Valves(FlightTrack track) => new(
        [Words("Valve"), Number("Pulses"), Number("Open s"), Number("Shortest pulse ms"), Number("Shortest gap ms")],
        Rows(Enumerable.Range(0, track.Mission.Vehicle.ValveCount), (valve, _) =>
        {
            Pulse[] pulses = [.. track.PulsesOf(valve)];
            double[] lengthsS = [.. pulses.Select(pulse => pulse.EndS - pulse.StartS)];
            double[] gapsS = [.. pulses.Zip(pulses.Skip(1), (pulse, next) => next.StartS - pulse.EndS)];
            var name = track.Mission.Vehicle.ValveName(valve);
            return [name, $"{pulses.Length}", $"{lengthsS.Sum():F2}", ShortestMs(lengthsS), ShortestMs(gapsS)];
        }));

    public static Table Events(IEnumerable<NamedEvent> events) => new(
        [Number("Time s"), Words("Event"), Words("Detail")],
        Rows(events, (happening, _) => [$"{happening.TS:F3}", happening.Name, happening.Detail]));

    public static Table Faults(IEnumerable<Fault> faults) => new(
        [Number("From s"), Number("For s"), Words("Fault"), Words("Target"), Number("Value")],
        Rows(faults, (fault, _) =>
        [
            $"{fault.AtS:F3}", fault.ForS is { } forS ? $"{forS:F3}" : "for good", fault.Kind.Kebab(), fault.Subject() ?? "",
            fault.Value == 0 ? "" : $"{fault.Value:G6}",
        ]));

    public static Table Tasks(IEnumerable<TaskTiming> timings) => new(
        [
            Words("Task"), Number("Period ms"), Number("Runs"), Number("Mean µs"), Number("Worst µs"), Number("Budget µs"),
            Number("Overruns"),
        ],
        Rows(timings, (task, _) =>
        [
            task.Task, $"{task.PeriodMs}", $"{task.Runs}", $"{task.MeanUs:F2}", $"{task.WorstUs:F0}", $"{task.BudgetUs}",
            $"{task.Overruns}",
        ]));

    private static string[][] Rows<T>(IEnumerable<T> items, Func<T, int, string[]> cells) => [.. items.Select(cells)];

    private static string[] Costs(IReadOnlyList<FlownLeg> legs) =>
    [
        $"{legs.Sum(leg => leg.TimeS):F1}",
        $"{legs.Sum(leg => leg.PlannedTimeS):F1}",
        $"{legs.Sum(leg => leg.PropellantKg):F3}",
        $"{legs.Sum(leg => leg.PlannedPropellantKg):F3}",
    ];

    private static string Place(Vec3 positionM) => $"{positionM.X:0.#}, {positionM.Y:0.#}, {positionM.Z:0.#}";

    private static string ShortestMs(double[] timesS) => timesS.Length > 0 ? $"{timesS.Min() * 1000:F0}" : "";
}

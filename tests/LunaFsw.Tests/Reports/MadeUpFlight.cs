using LunaFsw.Flight.Planning;
using LunaFsw.Maths;
using LunaFsw.Missions;
using LunaFsw.Signals;
using LunaFsw.Simulation;
using LunaFsw.Simulation.Results;

namespace LunaFsw.Tests.Reports;

/// <summary>A record with known contents: a climb at 1 m/s, with one pulse of each valve.</summary>
internal static class MadeUpFlight
{
    public static FlightRecord Of(Mission mission, int rows = 300)
    {
        TruthRow[] truth = [.. Enumerable.Range(0, rows).Select(i =>
            new TruthRow(i * 0.01, new(0, 0, i * 0.01), Vec3.UnitZ, Quat.Identity, Vec3.Zero, 15 - i * 1e-4, Contact: i == 0))];
        EstimateRow[] estimates = [.. truth.Select(row => new EstimateRow(row.TS, new FlightStatus
        {
            ThrustMode = row.TS < 1 ? ThrustMode.Push : ThrustMode.HoldSpeed,
            PositionM = row.PositionM,
            BodyToSite = row.BodyToSite,
            MassKg = row.MassKg,
        }))];
        ValveEdge[] edges = [.. Enumerable.Range(0, mission.Vehicle.ValveCount).SelectMany(valve =>
            new ValveEdge[] { new(0.1 * valve, valve, Open: true), new(0.1 * valve + 0.02, valve, Open: false) })];
        var summary = new FlightSummary(
            Outcome.Landed, "flown", 3, 0.03, new(0.5, 0.1, 1, 2), [new(0.2, 5)], [new("ascent", 1, 0, 3, 0.03, 2, 0.02)], []);
        var plan = new FlightPlan([new(ManoeuvreKind.Ascent, 0, Vec3.Zero, Vec3.UnitZ * 3, 0.02, 2, 1)], [], []);
        return new(mission, plan, new SimulationOptions(), summary, truth, estimates, edges, []);
    }
}

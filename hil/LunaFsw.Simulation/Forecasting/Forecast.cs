using LunaFsw.Flight.Planning;
using LunaFsw.Missions;

namespace LunaFsw.Simulation.Forecasting;

/// <summary>
/// How a planned flight is expected to go. It reads <c>[as_built]</c>, so it is for the ground alone. See docs/planning.md.
/// </summary>
/// <param name="Drifts">At the end of each leg.</param>
internal sealed record Forecast(IReadOnlyList<Drift> Drifts, IReadOnlyList<ExpectedLanding> Landings)
{
    /// <summary>Empty if the plan has no budget, or one too long to fly.</summary>
    public static Forecast Of(Mission mission, FlightPlan plan)
    {
        var drifts = plan.TimeS <= Planner.LongestPlanS ? DriftModel.Along(mission, plan) : [];
        return new(drifts, [.. drifts.Where(drift => drift.Leg.Land).Select(drift => ExpectedLanding.Of(mission, drift))]);
    }
}

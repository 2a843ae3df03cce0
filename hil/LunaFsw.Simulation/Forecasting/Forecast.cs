using LunaFsw.Flight.Planning;
using LunaFsw.Flight.Vehicles;
using LunaFsw.Missions;

namespace LunaFsw.Simulation.Forecasting;

/// <summary>How a planned flight is expected to go. It reads <c>[as_built]</c>, so it is for the ground alone.</summary>
/// <param name="Drifts">At the end of each leg.</param>
internal sealed record Forecast(Handling Handling, ExpectedBurn Burn, IReadOnlyList<Drift> Drifts, IReadOnlyList<ExpectedLanding> Landings)
{
    /// <returns>Null if the plan has no budget, or one too long to fly.</returns>
    public static Forecast? Of(Mission mission, FlightPlan plan)
    {
        if (plan.Manoeuvres.Count == 0 || plan.TimeS > Planner.LongestPlanS)
        {
            return null;
        }

        var (handling, drifts) = (Handling.Of(mission), DriftModel.Along(mission, plan));
        var landings = drifts.Where(drift => drift.Leg.Land).Select(drift => ExpectedLanding.Of(mission, handling, drift));
        return new(handling, ExpectedBurn.Of(mission, plan), drifts, [.. landings]);
    }
}

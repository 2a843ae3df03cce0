using LunaFsw.Flight.Planning;
using LunaFsw.Missions;

namespace LunaFsw.Simulation.Forecasting;

/// <summary>The flight software's own plan, with the warnings that only the ground can give. Nothing else in the plan differs.</summary>
internal static class GroundPlanner
{
    public static FlightPlan Plan(Mission mission)
    {
        var plan = Planner.Plan(mission);
        if (!plan.IsFlyable)
        {
            return plan;
        }

        var forecast = Forecast.Of(mission, plan);
        string?[] warnings = [DriftWarnings.Touchdown(mission, plan, forecast), DriftWarnings.Edge(mission, forecast)];
        return plan with { Warnings = [.. plan.Warnings, .. warnings.OfType<string>()] };
    }
}

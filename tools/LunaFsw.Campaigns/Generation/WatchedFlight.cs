using LunaFsw.Flight.Planning;
using LunaFsw.Maths;
using LunaFsw.Missions;
using LunaFsw.Signals;
using LunaFsw.Simulation;
using LunaFsw.Simulation.Results;

namespace LunaFsw.Campaigns.Generation;

/// <summary>
/// A flight held against its plan: when it strayed, when FDIR first spoke, and how far out it got. The position is the estimate,
/// since no monitor can see that drift.
/// </summary>
/// <param name="StrayedS">Since power-on, when it was first <see cref="StrayM"/> from every leg; null if it never was, or flew arcs.</param>
/// <param name="AlarmedS">When the first condition stood that gives up the mission.</param>
/// <param name="OutsideFenceM">The furthest that it went outside its fence while a valve could still open; 0 if it stayed in.</param>
internal sealed record WatchedFlight(FlightSummary Summary, double? StrayedS, double? AlarmedS, double OutsideFenceM)
{
    public const double StrayM = 10;

    /// <summary>From straying to the alarm: negative if the alarm came first, and infinite if none came.</summary>
    public double? LateS => (AlarmedS ?? double.PositiveInfinity) - StrayedS;

    /// <param name="tamper">Called before each frame.</param>
    public static WatchedFlight Fly(Mission mission, SimulationOptions options, Action<Sortie>? tamper = null)
    {
        var plan = Planner.Plan(mission);
        (Vec3 FromM, Vec3 ToM)[] lines = [.. plan.Manoeuvres.Concat(plan.StraightLegs).SelectMany(leg => leg.PathM.Zip(leg.PathM.Skip(1)))];
        var (radiusM, ceilingM, _) = RouteExtent.Of(plan).Fence(mission.Fence ?? new());
        (double? strayedS, double? alarmedS, var outsideM) = (null, null, 0.0);
        using var sortie = new Sortie(mission, plan, options);
        do
        {
            tamper?.Invoke(sortie);
            sortie.RunFrame();
            if (sortie.World.TimeUs % Simulator.SampleUs == 0 && sortie.Computer.Mode == FlightMode.Flying)
            {
                var (nowS, atM) = (sortie.World.TimeUs / 1e6, sortie.Computer.State.PositionM);

                // An arc is solved afresh on board, and may lie far from the plan's.
                strayedS ??= !plan.HasArcs && lines.All(line => DistanceM(atM, line) > StrayM) ? nowS : null;
                alarmedS ??= sortie.Computer.Status.Response >= Response.Return ? nowS : null;
                outsideM = Math.Max(outsideM, Math.Max(atM.Horizontal.Length - radiusM, atM.Z - ceilingM));
            }
        }
        while (sortie.Advance());

        return new(sortie.Referee.Summarise(), strayedS, alarmedS, outsideM);
    }

    private static double DistanceM(Vec3 pointM, (Vec3 FromM, Vec3 ToM) line) =>
        (pointM.NearestOn(line.FromM, line.ToM) - pointM).Length;
}

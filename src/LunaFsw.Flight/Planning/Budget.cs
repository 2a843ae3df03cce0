using LunaFsw.Flight.Planning.Arcs;
using LunaFsw.Maths;
using LunaFsw.Missions;

namespace LunaFsw.Flight.Planning;

/// <summary>A route's manoeuvres in order, each flown by a vehicle that those before it have lightened.</summary>
internal sealed class Budget
{
    /// <summary>A leg within about half a degree of level or upright is named as such.</summary>
    private const double SquareWithin = 0.01;

    private readonly Mission _mission;
    private readonly RouteLeg[] _route;
    private readonly List<PlannedManoeuvre> _rows = [];
    private Capability _capability;
    private double _airborneS;

    private Budget(Mission mission, RouteLeg[] route, Capability capability, double airborneS) =>
        (_mission, _route, _capability, _airborneS) = (mission, route, capability, airborneS);

    /// <param name="arcs">Null for straight legs alone.</param>
    public static List<PlannedManoeuvre> Of(Mission mission, RouteLeg[] route, ArcBudget? arcs)
    {
        var budget = new Budget(mission, route, Capability.Of(mission, mission.Vehicle.WetMassKg), airborneS: 0);
        if (WarmUpPlan.For(mission) is { } warmUp)
        {
            budget.Add(new(ManoeuvreKind.WarmUp, Leg: -1, default, default, warmUp.PropellantKg, warmUp.TimeMs / 1000.0, 0));
        }

        for (int first = 0, count; first < route.Length; first += count)
        {
            count = Route.LegsInStage(route.AsSpan(first));
            var stage = budget.Stage(first, count, arc: null);

            // Past an empty tank no arc is worth solving: the mission is refused.
            if (budget._capability.MassKg > mission.Vehicle.DryMassKg
                && arcs?.From(first, budget._capability, budget._airborneS) is { } arc)
            {
                var byArc = budget.Stage(first, count, arc);
                stage = arcs.IsWorthFlying(first, byArc, stage, budget._capability) ? byArc : stage;
            }

            stage.ForEach(budget.Add);
        }

        return budget._rows;
    }

    /// <summary>The rows from here to the next waypoint, and its dwell. This budget stays as it is.</summary>
    /// <param name="arc">In place of the legs, or null.</param>
    private List<PlannedManoeuvre> Stage(int first, int count, PlannedManoeuvre? arc)
    {
        var stage = new Budget(_mission, _route, _capability, _airborneS);
        var turnedByS = _airborneS + Headings.TurnS(_mission, _route, first);
        if (arc is not null)
        {
            stage.Add(arc);
        }

        for (var index = arc?.Leg ?? first; index < first + count; index++)
        {
            stage.AddLeg(index, arc?.ToM ?? _route[index].FromM, turnedByS);
        }

        return stage._rows;
    }

    private void AddLeg(int index, Vec3 fromM, double turnedByS)
    {
        var leg = _route[index];
        Add(Costing(KindOf(leg.ToM - fromM), fromM, LegCost.Of(fromM, leg.ToM, _mission.Limits, _capability)));
        if (leg.AwaitsTurn)
        {
            Add(Costing(ManoeuvreKind.Turn, leg.ToM, LegCost.Hover(turnedByS - _airborneS, _capability)));
        }

        if (!leg.Land)
        {
            Add(Costing(ManoeuvreKind.Hover, leg.ToM, LegCost.Hover(leg.DwellS, _capability)));
        }
        else if (index < _route.Length - 1)
        {
            Add(Costing(ManoeuvreKind.Wait, leg.ToM, new LegCost(0, leg.DwellS, 0)));
        }

        PlannedManoeuvre Costing(ManoeuvreKind kind, Vec3 startM, LegCost cost) =>
            new(kind, index, startM, leg.ToM, cost.PropellantKg, cost.TimeS, cost.PeakSpeedMps);
    }

    private void Add(PlannedManoeuvre manoeuvre)
    {
        if (manoeuvre.TimeS > 0)
        {
            _rows.Add(manoeuvre);
            var hasLanded = manoeuvre.Leg >= 0 && _route[manoeuvre.Leg].Land && manoeuvre.Kind != ManoeuvreKind.Arc;
            _airborneS = hasLanded || !manoeuvre.IsAirborne ? 0 : _airborneS + manoeuvre.TimeS;

            // Past an empty tank the budget goes on at the dry mass, to show how much is missing.
            _capability = _capability with { MassKg = Math.Max(_capability.MassKg - manoeuvre.PropellantKg, _mission.Vehicle.DryMassKg) };
        }
    }

    private static ManoeuvreKind KindOf(Vec3 stepM)
    {
        double acrossM = stepM.Horizontal.Length, verticalM = Math.Abs(stepM.Z);
        return (IsLevel: verticalM <= SquareWithin * acrossM, IsUpright: acrossM <= SquareWithin * verticalM) switch
        {
            { IsLevel: true } => ManoeuvreKind.Translation,
            { IsUpright: true } => stepM.Z > 0 ? ManoeuvreKind.Ascent : ManoeuvreKind.Descent,
            _ => stepM.Z > 0 ? ManoeuvreKind.SlopingAscent : ManoeuvreKind.SlopingDescent,
        };
    }
}

using LunaFsw.Flight.Planning.Arcs;
using LunaFsw.Maths;
using LunaFsw.Missions;

namespace LunaFsw.Flight.Planning;

/// <summary>A route's manoeuvres in order, each flown by a vehicle that those before it have lightened.</summary>
internal static class Budget
{
    /// <summary>A leg within about half a degree of level or upright is named as such.</summary>
    private const double SquareWithin = 0.01;

    /// <param name="arcs">Null for straight legs alone.</param>
    public static List<PlannedManoeuvre> Of(Mission mission, RouteLeg[] route, ArcBudget? arcs)
    {
        var manoeuvres = new List<PlannedManoeuvre>();
        var capability = Capability.Of(mission, mission.Vehicle.WetMassKg);
        double airborneS = 0, turnedByS = 0;
        if (WarmUpPlan.For(mission) is { } warmUp)
        {
            Add(new(ManoeuvreKind.WarmUp, Leg: -1, default, default, warmUp.PropellantKg, warmUp.TimeMs / 1000.0, 0));
        }

        for (var index = 0; index < route.Length; index++)
        {
            if (index == 0 || route[index - 1].EndsAtWaypoint)
            {
                turnedByS = airborneS + Headings.TurnS(mission, route, index);
            }

            // Past an empty tank no arc is worth solving: the mission is refused.
            var fromM = route[index].FromM;
            if (capability.MassKg > mission.Vehicle.DryMassKg && arcs?.From(index, capability, airborneS) is { } arc)
            {
                Add(arc);
                (index, fromM) = (arc.Leg, arc.ToM);
            }

            var leg = route[index];
            Add(Costing(KindOf(leg.ToM - fromM), fromM, LegCost.Of(fromM, leg.ToM, mission.Limits, capability)));
            if (leg.AwaitsTurn)
            {
                Add(Costing(ManoeuvreKind.Turn, leg.ToM, LegCost.Hover(turnedByS - airborneS, capability)));
            }

            if (!leg.Land)
            {
                Add(Costing(ManoeuvreKind.Hover, leg.ToM, LegCost.Hover(leg.DwellS, capability)));
            }
            else if (index < route.Length - 1)
            {
                Add(Costing(ManoeuvreKind.Wait, leg.ToM, new LegCost(0, leg.DwellS, 0)));
                airborneS = 0;
            }

            PlannedManoeuvre Costing(ManoeuvreKind kind, Vec3 startM, LegCost cost) =>
                new(kind, index, startM, leg.ToM, cost.PropellantKg, cost.TimeS, cost.PeakSpeedMps);
        }

        return manoeuvres;

        void Add(PlannedManoeuvre manoeuvre)
        {
            if (manoeuvre.TimeS > 0)
            {
                manoeuvres.Add(manoeuvre);
                airborneS += manoeuvre.TimeS;

                // Past an empty tank the budget goes on at the dry mass, to show how much is missing.
                capability = capability with { MassKg = Math.Max(capability.MassKg - manoeuvre.PropellantKg, mission.Vehicle.DryMassKg) };
            }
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

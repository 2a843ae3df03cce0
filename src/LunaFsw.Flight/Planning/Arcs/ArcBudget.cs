using LunaFsw.Flight.Vehicles;
using LunaFsw.Maths;
using LunaFsw.Missions;
using LunaFsw.Signals;
using static System.FormattableString;

namespace LunaFsw.Flight.Planning.Arcs;

/// <summary>Solves a fuel-optimal mission's arcs before the flight, on the terms that they will be solved on in it.</summary>
internal sealed class ArcBudget(Mission mission, RouteLeg[] route, List<string> warnings)
{
    private const int PathPoints = 60;

    private readonly ArcTerms _terms = new(mission);
    private readonly ArcOptimiser _optimiser = new();
    private readonly Agility _agility = Steering.AgilityOf(mission.Vehicle);

    /// <summary>The arc that replaces the stage beginning at a leg, or null if its legs are flown as they are.</summary>
    public PlannedManoeuvre? From(int leg, in Capability capability, double airborneS)
    {
        var (fromM, last) = (route[leg].FromM, leg + Route.LegsInStage(route.AsSpan(leg)) - 1);
        var goalM = ArcTerms.GoalM(route[last]);
        if ((leg > 0 && !route[leg - 1].EndsAtWaypoint) || (goalM - fromM).Length < ArcTerms.ShortestM
            || !Route.MayArc(mission, fromM, goalM))
        {
            return null;
        }

        var sigmaM = DriftCheck.SigmaM(mission.Vehicle.Imu, mission.Site.GravityMps2, airborneS);
        _terms.Begin(_optimiser, new(fromM, Vec3.Zero, Vec3.Zero), route[last], capability, _agility, new(sigmaM, sigmaM, 0), airborneS);
        _optimiser.Finish();
        if (!_optimiser.HasArc)
        {
            warnings.Add(Invariant($"No fuel-optimal arc leads to waypoint {route[last].Waypoint + 1}: {_optimiser.Failure.InWords()}. ")
                + "The budget is for straight legs there.");
            return null;
        }

        var arc = _optimiser.Best;
        ArcPoint[] points = [.. Enumerable.Range(0, PathPoints + 1).Select(i => arc.At(arc.TimeS * i / PathPoints))];
        var propellantKg = capability.MassKg * (1 - Portable.Exp(-arc.DeltaVMps / capability.ExhaustSpeedMps));
        return new(ManoeuvreKind.Arc, last, fromM, goalM, propellantKg, arc.TimeS, points.Max(point => point.VelocityMps.Length))
        {
            PathM = [.. points.Select(point => point.PositionM)],
        };
    }
}

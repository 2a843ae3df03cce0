using LunaFsw.Flight.Planning;
using LunaFsw.Maths;
using LunaFsw.Missions;
using LunaFsw.Plant;
using LunaFsw.Signals;
using LunaFsw.Simulation.Output;
using LunaFsw.Simulation.Results;

namespace LunaFsw.Simulation.Judging;

/// <summary>Notes the truth at each leg and waypoint that the flight software announces.</summary>
internal sealed class Logbook(Mission mission, FlightPlan plan, World world, Countdown countdown)
{
    private readonly RouteLeg[] _route = Route.For(mission);
    private readonly List<(int Leg, long TimeUs, double PropellantKg)> _legStarts = [];
    private readonly List<string> _failedChecks = [];

    public List<NamedEvent> Events { get; } = [];

    public List<FlownWaypoint> Waypoints { get; } = [];

    /// <summary>Of the landing under way or last made; the pad before any.</summary>
    public Vec3 LandingTargetM { get; private set; }

    public string WhyRefused => _failedChecks.Count > 0 ? string.Join(' ', _failedChecks) : "The launch command was not taken.";

    public void Enter(in FlightEvent raised)
    {
        var named = EventWords.Of(raised, countdown.SecondsAt(raised.TimeUs));
        Events.Add(named);
        switch (raised.Kind)
        {
            case EventKind.LegBegun:
                _legStarts.Add((raised.Subject, raised.TimeUs, world.PropellantKg));
                LandingTargetM = _route[raised.Subject].Land ? _route[raised.Subject].ToM : LandingTargetM;
                break;
            case EventKind.WaypointFlown:
                var targetM = Route.TargetM(mission, mission.Waypoints[raised.Subject]);
                Waypoints.Add(new((world.State.PositionM - targetM).Length, raised.Value));
                break;
            case EventKind.ArmingCheckFailed:
                _failedChecks.Add(named.Detail);
                break;
        }
    }

    public FlownLeg[] Legs(long endUs) =>
    [
        .. _legStarts.Select((start, i) =>
        {
            var (_, untilUs, leftKg) = i + 1 < _legStarts.Count ? _legStarts[i + 1] : (0, endUs, world.PropellantKg);
            PlannedManoeuvre[] planned = [.. plan.Manoeuvres.Where(manoeuvre => manoeuvre.Leg == start.Leg)];
            return new FlownLeg(
                (planned.FirstOrDefault()?.Kind ?? ManoeuvreKind.Hover).Kebab(),
                _route[start.Leg].Waypoint + 1,
                countdown.SecondsAt(start.TimeUs),
                (untilUs - start.TimeUs) / 1e6,
                start.PropellantKg - leftKg,
                planned.Sum(manoeuvre => manoeuvre.TimeS),
                planned.Sum(manoeuvre => manoeuvre.PropellantKg));
        }),
    ];
}

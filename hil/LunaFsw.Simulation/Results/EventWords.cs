using LunaFsw.Signals;
using LunaFsw.Simulation.Output;

namespace LunaFsw.Simulation.Results;

/// <summary>Gives the flight core's events their names and sentences.</summary>
internal static class EventWords
{
    public static NamedEvent Of(in FlightEvent raised, double timeS) => new(timeS, Name(raised), Detail(raised));

    private static string Name(in FlightEvent raised) => raised.Kind switch
    {
        EventKind.ModeChanged => $"mode-{((FlightMode)raised.Subject).Kebab()}",
        EventKind.ThrustModeChanged => $"thrust-{((ThrustMode)raised.Subject).Kebab()}",
        _ => raised.Kind.Kebab(),
    };

    private static string Detail(in FlightEvent raised) => raised.Kind switch
    {
        EventKind.CommandRejected => $"The present mode does not take {((FlightCommand)raised.Subject).Kebab()}.",
        EventKind.ArmingCheckFailed => WhyFailed((ArmingCheck)raised.Subject, raised.Value),
        EventKind.LegBegun => $"Leg {raised.Subject + 1}.",
        EventKind.WaypointFlown => $"Waypoint {raised.Subject + 1}, held for {raised.Value:F1} s.",
        EventKind.GroundAcquired => $"The ground is at {raised.Value:F1} m.",
        _ => "",
    };

    private static string WhyFailed(ArmingCheck check, double measured) => $"Arming check {check.Kebab()} failed: " + check switch
    {
        ArmingCheck.Plan => "the plan rules the mission out.",
        _ => $"no reading for {measured:F1} s.",
    };
}

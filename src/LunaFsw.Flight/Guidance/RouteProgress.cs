using LunaFsw.Flight.Executive;
using LunaFsw.Flight.Planning;
using LunaFsw.Signals;

namespace LunaFsw.Flight.Guidance;

/// <summary>Which leg is being flown, and when the waypoint at its end counts as flown.</summary>
internal sealed class RouteProgress(RouteLeg[] route, EventQueue events)
{
    /// <summary>A dwell counts while the estimate stays this close.</summary>
    private const double HoldWithinM = 0.5;

    /// <summary>A waypoint with no dwell is flown from this close.</summary>
    private const double PassWithinM = 2;

    /// <summary>Any faster, and the speed left over would carry the vehicle well off the next leg's line.</summary>
    private const double SettledMps = 0.5;

    private long? _heldSinceUs;

    /// <summary>From 0. It stays at the last leg once that is flown.</summary>
    public int Index { get; private set; } = -1;

    public ref readonly RouteLeg Leg => ref route[Index];

    /// <summary>The leg is flown, and its dwell too.</summary>
    public bool IsLegDone { get; private set; } = true;

    public bool HasNextLeg => Index + 1 < route.Length;

    public void BeginNextLeg()
    {
        (Index, IsLegDone, _heldSinceUs) = (Index + 1, false, null);
        events.Raise(EventKind.LegBegun, Index);
    }

    /// <summary>While the vehicle hovers at the end of the leg.</summary>
    public void Hover(in Kinematics now)
    {
        var distanceM = (Leg.ToM - now.PositionM).Length;
        if (distanceM > (Leg.DwellS > 0 ? HoldWithinM : PassWithinM))
        {
            _heldSinceUs = null;
        }
        else
        {
            Hold(now.VelocityMps.Length <= SettledMps);
        }
    }

    /// <summary>While the vehicle stands at the end of a landing leg.</summary>
    public void Stand() => Hold(isSettled: true);

    private void Hold(bool isSettled)
    {
        var heldS = (events.NowUs - (_heldSinceUs ??= events.NowUs)) / 1e6;
        if (IsLegDone || heldS < Leg.DwellS || !isSettled)
        {
            return;
        }

        IsLegDone = true;
        if (Leg.EndsAtWaypoint)
        {
            events.Raise(EventKind.WaypointFlown, Leg.Waypoint, heldS);
        }

        if (!HasNextLeg)
        {
            events.Raise(EventKind.MissionComplete);
        }
    }
}

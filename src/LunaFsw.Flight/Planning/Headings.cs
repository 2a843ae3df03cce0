using LunaFsw.Flight.Vehicles;
using LunaFsw.Maths;
using LunaFsw.Missions;

namespace LunaFsw.Flight.Planning;

/// <summary>The turns that waypoints with a heading ask for. Each is made on the way there, and finished in a hover if need be.</summary>
internal static class Headings
{
    /// <summary>A heading is reached from this close.</summary>
    public const double PointedRad = 6 * Units.RadPerDeg;

    /// <summary>Gives every leg its waypoint's heading. A landing has it before the way down begins.</summary>
    public static List<RouteLeg> WithTurns(Mission mission, List<RouteLeg> route)
    {
        var legs = new List<RouteLeg>();
        foreach (var leg in route)
        {
            var turnRad = (mission.Waypoints[leg.Waypoint].HeadingDeg - mission.Site.HeadingDeg) * Units.RadPerDeg;
            if (turnRad is not null && leg.Land)
            {
                if (legs[^1].EndsAtWaypoint)
                {
                    legs.Add(new(leg.FromM, leg.FromM, leg.Waypoint, EndsAtWaypoint: false, DwellS: 0, Land: false) { TurnRad = turnRad });
                }

                legs[^1] = legs[^1] with { AwaitsTurn = true };
            }

            legs.Add(leg with { TurnRad = turnRad, AwaitsTurn = turnRad is not null && leg is { EndsAtWaypoint: true, Land: false } });
        }

        return legs;
    }

    /// <summary>How long the turn takes that begins with a leg; 0 if none does.</summary>
    public static double TurnS(Mission mission, RouteLeg[] route, int leg)
    {
        if (route[leg].TurnRad is not { } toRad)
        {
            return 0;
        }

        // Where a carousel or a panorama leaves the vehicle is not known, so the longest turn is allowed for.
        var before = leg > 0 ? route[leg - 1] : default;
        var isKnown = leg == 0 || (before.Photos <= 1 && (before.TurnRad is not null || mission.Vehicle.CarouselDps == 0));
        var angleRad = isKnown ? Math.Abs(Math.IEEERemainder(toRad - (before.TurnRad ?? 0), Math.Tau)) : Math.PI;
        var yaw = Steering.AgilityOf(mission.Vehicle).Yaw;
        return angleRad == 0 ? 0 : SlewS(yaw, angleRad) + SettlingS(yaw);
    }

    /// <summary>The turn about the thrust axis, anticlockwise, that would give the heading of an upright attitude.</summary>
    public static double ToGoRad(Quat bodyToSite, Quat upright)
    {
        var (now, wanted) = ((Quat.Between(bodyToSite.AxisZ, Vec3.UnitZ) * bodyToSite).Rotate(Vec3.UnitX), upright.Rotate(Vec3.UnitX));
        return Portable.Atan2(now.Cross(wanted).Z, now.Dot(wanted));
    }

    /// <summary>From rest to within <see cref="PointedRad"/>.</summary>
    public static double SlewS(SquareRootLaw yaw, double angleRad)
    {
        var timeS = yaw.RateFor(angleRad) / yaw.Deceleration / 2;
        for (; angleRad > PointedRad; timeS += Periods.ControlS)
        {
            angleRad -= yaw.RateFor(angleRad) * Periods.ControlS;
        }

        return timeS;
    }

    /// <summary>One time constant more, in which two thirds of the rest goes.</summary>
    public static double SettlingS(SquareRootLaw yaw) => 1 / yaw.GainPerS;
}

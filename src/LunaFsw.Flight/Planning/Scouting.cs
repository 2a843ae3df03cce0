using LunaFsw.Maths;
using LunaFsw.Missions;
using LunaFsw.Missions.Vehicles;
using static System.FormattableString;

namespace LunaFsw.Flight.Planning;

/// <summary>
/// A leaning vehicle does not scan where it is going, so it goes into a tube no further than it has seen from an upright hover.
/// </summary>
internal static class Scouting
{
    /// <summary>At half its range, a scanner needs this long to show a wall as solid.</summary>
    private const double LookS = 1, SightShare = 0.5;

    /// <summary>These only bound the route: no tank holds so many stops.</summary>
    private const double ShortestStretchM = 1, MostStretches = 1000;

    /// <summary>Half the VLP-16's fan. The LD19 has none, and sweeps as much as the vehicle rocks.</summary>
    private const double Vlp16FanRad = 15 * Units.RadPerDeg, Ld19FanRad = 2 * Units.RadPerDeg;

    /// <summary>To either side of the scanner's plane.</summary>
    public static double FanRad(ScannerSpec scanner) => scanner.Model == ScannerModel.Ld19 ? Ld19FanRad : Vlp16FanRad;

    /// <summary>Cuts each leg that goes further into the tube into stretches, with a hover before each.</summary>
    public static List<RouteLeg> WithLooks(Mission mission, List<RouteLeg> route)
    {
        if (mission.Vehicle.Scanner is not { MaxRangeM: var rangeM })
        {
            return route;
        }

        var sightM = Math.Max(ShortestStretchM, Math.Min(SightShare * rangeM, rangeM - mission.Limits.ClearanceM));
        var legs = new List<RouteLeg>();
        foreach (var (leg, advances) in Advances(mission, route))
        {
            var stretches = advances ? (int)Math.Min(Math.Ceiling((leg.ToM - leg.FromM).Length / sightM), MostStretches) : 1;
            if (advances && legs is [.., { Land: false } before])
            {
                legs[^1] = before with { DwellS = Math.Max(before.DwellS, LookS) };
            }

            var fromM = leg.FromM;
            for (var stretch = 1; stretch < stretches; stretch++)
            {
                var toM = leg.FromM + (leg.ToM - leg.FromM) * stretch / stretches;
                legs.Add(new(fromM, toM, leg.Waypoint, EndsAtWaypoint: false, LookS, Land: false));
                fromM = toM;
            }

            legs.Add(leg with { FromM = fromM });
        }

        return legs;
    }

    /// <returns>A sentence on the first leg into the tube that the upright vehicle's scanner does not look along; or null.</returns>
    public static string? Warning(Mission mission, RouteLeg[] route)
    {
        if (mission.Vehicle.Scanner is not { } scanner)
        {
            return null;
        }

        var fanSine = Portable.Sin(FanRad(scanner));
        return Advances(mission, route)
            .Where(step => step.Advances && Math.Abs((step.Leg.ToM - step.Leg.FromM).Normalized().Dot(Axis(step.Leg))) > fanSine)
            .Select(step => Invariant($"The scanner does not look along the leg to waypoint {step.Leg.Waypoint + 1}, ")
                + "so rock that blocks the tube there may be seen too late; fly the leg level, with spin_axis upright.")
            .FirstOrDefault();

        Vec3 Axis(RouteLeg leg) =>
            Quat.FromHeading(mission.Site.HeadingDeg * Units.RadPerDeg + (leg.TurnRad ?? 0)).Rotate(scanner.SpinAxis);
    }

    private static IEnumerable<(RouteLeg Leg, bool Advances)> Advances(Mission mission, IEnumerable<RouteLeg> route)
    {
        double furthestM = 0;
        foreach (var leg in route)
        {
            var alongM = !leg.Land && mission.Site.IsUnderRoof(leg.ToM) ? mission.Site.Tube!.ToLocalM(leg.ToM).X : 0;
            yield return (leg, alongM > furthestM + ShortestStretchM);
            furthestM = Math.Max(furthestM, alongM);
        }
    }
}

using LunaFsw.Flight.Planning;
using LunaFsw.Flight.Planning.Arcs;
using LunaFsw.Maths;
using LunaFsw.Missions;
using LunaFsw.Signals;

namespace LunaFsw.Flight.Guidance;

/// <summary>Replaces the rest of the route with a retreat. Only the way being flown is known to be clear, so it begins on that.</summary>
internal sealed class Diverter(Mission mission, RouteProgress progress)
{
    /// <summary>The vehicle comes to rest on the leg's line: at once, or at its end if that is on the way.</summary>
    /// <returns>Where it is to come to rest.</returns>
    /// <param name="isBlocked">There is rock between here and the end.</param>
    public Vec3 FromLeg(Response response, bool isBlocked, in LegOutlook outlook, in Capability capability, Vec3 sigmaM)
    {
        var (leg, retreat) = (progress.Leg, new Retreat(mission, sigmaM));
        var goesOn = response == Response.Return && !leg.Land && !isBlocked
            && outlook.ToEnd.PropellantKg + retreat.HomeKg(leg.ToM, capability)
            < outlook.ToStop.PropellantKg + retreat.HomeKg(outlook.StopM, capability);
        var restM = goesOn ? leg.ToM : outlook.StopM;

        Span<RouteLeg> legs = stackalloc RouteLeg[Retreat.MostLegs];
        var count = retreat.For(response, restM, capability, legs);
        progress.Divert(response, RouteLeg.Unplanned(leg.FromM, restM, lands: false), legs[..count]);
        return restM;
    }

    /// <summary>The retreat begins at the arc's end.</summary>
    /// <param name="ahead">Where a fresh arc could begin instead.</param>
    /// <returns>The landing that such an arc should make.</returns>
    public RouteLeg FromArc(Response response, in ArcPoint ahead, in Capability capability, Vec3 sigmaM)
    {
        var (leg, retreat) = (progress.Leg, new Retreat(mission, sigmaM));
        var endM = ArcTerms.GoalM(leg);
        var endsWell = leg.Land && (response == Response.LandNow || leg.ToM == Vec3.Zero);

        Span<RouteLeg> legs = stackalloc RouteLeg[Retreat.MostLegs];
        var count = endsWell ? 0 : retreat.For(response, endM, capability, legs);
        progress.Divert(response, RouteLeg.Unplanned(endM, endsWell ? leg.ToM : endM, endsWell), legs[..count]);

        // Above the plain, the cheapest landing lies about where braking would end.
        var carriedM = ahead.VelocityMps.Horizontal * (ahead.VelocityMps.Length / mission.Site.GravityMps2 / 2);
        return legs[retreat.For(response, ahead.PositionM + (ahead.PositionM.Z < 0 ? Vec3.Zero : carriedM), capability, legs) - 1];
    }
}

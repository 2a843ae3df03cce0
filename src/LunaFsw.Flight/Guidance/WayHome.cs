using LunaFsw.Flight.Planning;
using LunaFsw.Maths;
using LunaFsw.Missions;

namespace LunaFsw.Flight.Guidance;

/// <summary>The two ways to the pad that are known to be clear: back along the track, and on along a route that ends there.</summary>
internal sealed class WayHome(Mission mission, RouteLeg[] route)
{
    /// <summary>The track has been flown and the route only planned, so the route must be cheaper by this much.</summary>
    private const double OnwardShare = 0.9;

    /// <summary>A longer rest of the route is no short cut, and would take more than a frame to work out.</summary>
    private const int MostOnwardLegs = 32;

    /// <summary>Five frames, and two steps of the filter.</summary>
    private const int BlindMs = 250;

    private readonly double _keepM = Route.KeepM(mission);
    private readonly Trail _onward = new(mission, Math.Min(route.Length, MostOnwardLegs));
    private bool _mayGoOn;

    /// <summary>The height that clears all the plain flown over: by the altimeter or, where that failed, as flown.</summary>
    private double _clearUpM;

    public Trail Track { get; } = new(mission, route.Length + MostOnwardLegs);

    public bool WasBlind { get; private set; }

    /// <summary>Every guidance period in the air.</summary>
    public void Note(in Estimate estimate)
    {
        var (atM, ground) = (estimate.State.PositionM, estimate.Ground);
        var isBlind = estimate.Sensors.IsAltimeterRejected || estimate.Sensors.AltimeterSilentMs > BlindMs;
        var clearUpM = ground is { IsFresh: true, IsFloor: false } && !isBlind ? Math.Min(ground.PointM.Z, atM.Z) + _keepM : 0;
        (_clearUpM, WasBlind) = (Math.Max(_clearUpM, isBlind ? atM.Z : clearUpM), WasBlind || isBlind);
        Track.Pass(atM with { Z = Math.Max(atM.Z, clearUpM) });
    }

    /// <summary>Lays out the rest of the route from a leg of it, if the vehicle may fly on.</summary>
    public void Prepare(int index, bool mayGoOn)
    {
        _mayGoOn = mayGoOn && route.Length - index <= MostOnwardLegs && route[^1].ToM.Horizontal.Length <= _onward.WidthM;
        _onward.Clear();
        for (var at = route.Length - 1; _mayGoOn && at >= index; at--)
        {
            _onward.Raise(Math.Max(_clearUpM, route[at].ToM.Z));
            if (at > index)
            {
                _onward.Raise(route[at].FromM.Z);
                _onward.Turn(route[at].FromM);
            }
        }
    }

    /// <returns>How many legs were written, and their propellant.</returns>
    public (int Count, double PropellantKg) From(Vec3 restM, in Retreat retreat, in Capability capability, Span<RouteLeg> legs)
    {
        var onwardKg = _mayGoOn ? Kg(legs[..retreat.Home(restM, _onward, legs)], capability) : double.PositiveInfinity;
        var count = retreat.Home(restM, Track, legs);
        var backKg = Kg(legs[..count], capability);
        return onwardKg < OnwardShare * backKg ? (retreat.Home(restM, _onward, legs), onwardKg) : (count, backKg);
    }

    /// <summary>One of the ways runs straight to the pad.</summary>
    public bool IsStraightFrom(Vec3 pointM) => Track.Join(pointM).Corner == 0 || (_mayGoOn && _onward.Join(pointM).Corner == 0);

    private double Kg(ReadOnlySpan<RouteLeg> legs, in Capability capability) => RouteCost.Of(legs, mission.Limits, capability).PropellantKg;
}

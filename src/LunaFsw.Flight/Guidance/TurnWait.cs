using LunaFsw.Flight.Planning;
using LunaFsw.Flight.Vehicles;
using LunaFsw.Maths;
using LunaFsw.Missions;

namespace LunaFsw.Flight.Guidance;

/// <summary>Keeps the vehicle at the end of a leg until it has turned to its waypoint's heading. The dwell counts from then.</summary>
internal sealed class TurnWait(Mission mission)
{
    /// <summary>A vehicle that cannot reach a heading flies on after this many times as long as a half turn should take.</summary>
    private const double Patience = 1.5;

    private readonly double _padRad = mission.Site.HeadingDeg * Units.RadPerDeg;
    private readonly double _longestS = mission.Turns ? LongestS(mission) : 0;
    private int _legsBegun;
    private double _pointedS;
    private double _waitedS;

    public bool IsWaiting { get; private set; }

    /// <summary>The most that it adds to a leg of this mission.</summary>
    public double MostS => _longestS;

    /// <summary>The most that it adds to a leg.</summary>
    public static double LongestS(Mission mission)
    {
        var yaw = Steering.AgilityOf(mission.Vehicle).Yaw;
        return Patience * (Headings.SlewS(yaw, Math.PI) + Headings.SettlingS(yaw));
    }

    /// <summary>Every guidance period. Once over for a leg it stays so, since a panorama may turn the vehicle away again.</summary>
    public void Update(in RouteLeg leg, int legsBegun, bool isHovering, Quat bodyToSite, in Agility agility)
    {
        if (legsBegun != _legsBegun)
        {
            (_legsBegun, _waitedS, IsWaiting) = (legsBegun, 0, leg.AwaitsTurn);
        }

        var isPointed = leg.TurnRad is { } turnRad
            && Math.Abs(Headings.ToGoRad(bodyToSite, Quat.FromHeading(_padRad + turnRad))) < Headings.PointedRad;
        _pointedS = isPointed ? _pointedS + Periods.GuidanceS : 0;
        _waitedS += isHovering ? Periods.GuidanceS : 0;
        IsWaiting &= !isHovering || (_pointedS < Headings.SettlingS(agility.Yaw) && _waitedS < _longestS);
    }
}

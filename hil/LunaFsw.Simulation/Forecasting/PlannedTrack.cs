using LunaFsw.Flight;
using LunaFsw.Flight.Planning;
using LunaFsw.Maths;
using LunaFsw.Missions;

namespace LunaFsw.Simulation.Forecasting;

/// <summary>A short part of the planned flight, at a steady acceleration.</summary>
/// <param name="PositionM">At its middle, as is <paramref name="VelocityMps"/>.</param>
internal readonly record struct Stretch(double TimeS, Vec3 PositionM, Vec3 VelocityMps, Vec3 AccelerationMps2);

/// <summary>The motion that a row of the budget stands for.</summary>
internal static class PlannedTrack
{
    /// <summary>A carousel turns by 20° at most in this time.</summary>
    private const double LongestS = 1;

    /// <summary>Bounds the work on a plan that is refused for its length.</summary>
    private const int MostStretches = 4000;

    public static IEnumerable<Stretch> Of(Mission mission, PlannedManoeuvre row, double massKg) =>
        row.Kind == ManoeuvreKind.Arc ? AlongArc(row) : row.PeakSpeedMps > 0 ? AlongLeg(mission, row, massKg) : Hover(row.ToM, row.TimeS);

    public static IEnumerable<Stretch> Hover(Vec3 atM, double timeS) => Steady(timeS, atM, default, default);

    private static IEnumerable<Stretch> AlongArc(PlannedManoeuvre arc)
    {
        var (path, stepS) = (arc.PathM, arc.TimeS / (arc.PathM.Count - 1));
        Vec3[] velocitiesMps = [default, .. path.Zip(path.Skip(2), (before, after) => (after - before) / (2 * stepS)), default];
        return Enumerable.Range(0, path.Count - 1).Select(i => new Stretch(
            stepS, (path[i] + path[i + 1]) / 2, (path[i + 1] - path[i]) / stepS, (velocitiesMps[i + 1] - velocitiesMps[i]) / stepS));
    }

    /// <summary>Push, hold and brake. The two ramps share their time as their accelerations say.</summary>
    private static IEnumerable<Stretch> AlongLeg(Mission mission, PlannedManoeuvre leg, double massKg)
    {
        var (spanM, capability) = (leg.ToM - leg.FromM, Capability.Of(mission, massKg));
        var (direction, rampsS) = (spanM.Normalized(), Math.Min(leg.TimeS, 2 * (leg.TimeS - spanM.Length / leg.PeakSpeedMps)));
        var (pushMps2, brakeMps2) = (capability.Hardest(direction).AccelerationMps2, capability.Hardest(-direction).AccelerationMps2);
        var (peakMps, pushS) = (direction * leg.PeakSpeedMps, rampsS * brakeMps2 / (pushMps2 + brakeMps2));
        var brakeS = rampsS - pushS;
        return Steady(pushS, leg.FromM, default, peakMps / pushS)
            .Concat(Steady(leg.TimeS - rampsS, leg.FromM + peakMps * (pushS / 2), peakMps, default))
            .Concat(Steady(brakeS, leg.ToM - peakMps * (brakeS / 2), peakMps, -peakMps / brakeS));
    }

    private static IEnumerable<Stretch> Steady(double timeS, Vec3 fromM, Vec3 fromMps, Vec3 accelerationMps2)
    {
        var count = timeS > Periods.ControlS ? (int)Math.Min(Math.Ceiling(timeS / LongestS), MostStretches) : 0;
        return Enumerable.Range(0, count).Select(i => (i + 0.5) * timeS / count).Select(atS => new Stretch(
            timeS / count, fromM + (fromMps + accelerationMps2 * (atS / 2)) * atS, fromMps + accelerationMps2 * atS, accelerationMps2));
    }
}

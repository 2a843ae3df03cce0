using LunaFsw.Flight.Planning;
using LunaFsw.Maths;
using LunaFsw.Missions;

namespace LunaFsw.Flight.Guidance;

/// <summary>The two ways in which a leg under way can come to rest: as soon as possible, or at its end.</summary>
internal readonly record struct LegOutlook(Vec3 StopM, LegCost ToStop, LegCost ToEnd)
{
    /// <param name="remainingM">To the end, along the line.</param>
    /// <param name="stoppingM">What braking from now would cover.</param>
    public static LegOutlook Of(
        Vec3 endM, Vec3 direction, double remainingM, double stoppingM, double speedMps, Limits limits, in Capability capability)
    {
        var toStop = Ramp(capability.Hardest(-direction), speedMps, capability);
        if (stoppingM >= remainingM)
        {
            return new(endM, toStop, toStop);
        }

        // The rest of the leg is a whole leg from rest, less the push that would have given the present speed.
        var pushed = Ramp(capability.Hardest(direction), speedMps, capability);
        var whole = LegCost.Of(endM - direction * (remainingM + speedMps * pushed.TimeS / 2), endM, limits, capability);
        var toEnd = whole.IsPossible ? new(whole.PropellantKg - pushed.PropellantKg, whole.TimeS - pushed.TimeS, 0) : whole;
        return new(endM - direction * (remainingM - stoppingM), toStop, toEnd);
    }

    private static LegCost Ramp(in Burn burn, double speedMps, in Capability capability)
    {
        var timeS = burn.AccelerationMps2 > 0 ? speedMps / burn.AccelerationMps2 : 0;
        return new(capability.MassKg * burn.SpecificForceMps2 / capability.ExhaustSpeedMps * timeS, timeS, speedMps);
    }
}

using LunaFsw.Missions.Vehicles;
using LunaFsw.Plant;

namespace LunaFsw.Simulation.Judging;

internal static class WreckWords
{
    /// <summary>What happened, with the figure that passed its limit. A wreck stays in the state in which it struck.</summary>
    public static string Of(World world, TouchdownLimits limits)
    {
        var body = world.State;
        var (sinkMps, slideMps, tiltRad) = world.Impact;
        var place = $"{body.PositionM.X:F1} m east, {body.PositionM.Y:F1} m north and {body.PositionM.Z:F1} m up";
        return world.Wreck switch
        {
            Wreck.HardLanding =>
                $"It hit the ground at {sinkMps:F2} m/s; the limit is {limits.VerticalMps:0.##} m/s.",
            Wreck.SlidingLanding =>
                $"It met the ground at {slideMps:F2} m/s sideways; "
                + $"the limit is {limits.HorizontalMps:0.##} m/s.",
            Wreck.TiltedLanding =>
                $"It met the ground tilted by {double.RadiansToDegrees(tiltRad):F1} deg; "
                + $"the limit is {limits.TiltDeg:0.#} deg.",
            Wreck.HitWall => $"It hit the pit's wall at {place}.",
            Wreck.HitRim => $"It hit the pit's rim at {place}.",
            Wreck.TippedOver => $"It tipped over at {place}.",
            _ => $"The tank ran dry in the air at {place}.",
        };
    }
}

using LunaFsw.Maths;
using LunaFsw.Reports.Charts;
using LunaFsw.Reports.Pages;

namespace LunaFsw.Reports.Figures;

internal static class AttitudeFigure
{
    public static Figure Draw(FlightTrack track)
    {
        var onPad = Quat.FromHeading(track.Mission.Site.HeadingDeg * Units.RadPerDeg);
        var tilt = track.Over(point => TiltDeg(point.BodyToSite.AxisZ));
        var commanded = track.Over(point => TiltDeg(point.Status.ThrustAxis));
        var yaw = track.Over(point => YawDeg(point.BodyToSite * onPad.Inverse));
        var time = Axis.Time(track.TimeS);
        var tilts = new Chart(time, Axis.Fitting("Tilt, °", tilt, commanded), heightPx: 230)
            .Line(commanded, Palette.Orange)
            .Line(tilt, Palette.Blue, widthPx: 1.2f);
        var yaws = new Chart(time, Axis.Fitting("Yaw, °", yaw), heightPx: 150).Line(yaw, Palette.Green);
        return new(
            "Attitude",
            $"Tilt is the thrust axis's angle from the vertical; the mission allows {track.Mission.Limits.TiltDeg:G4}°. "
                + "Yaw is the turn about that axis from the heading on the pad, positive to the left.",
            [new("tilt", Palette.Blue), new("commanded tilt", Palette.Orange), new("yaw", Palette.Green)],
            [[tilts], [yaws]]);
    }

    /// <summary>The twist that is left of a turn when its tilt is taken out.</summary>
    public static double YawDeg(Quat turn) => Math.IEEERemainder(2 * Math.Atan2(turn.Z, turn.W) * Units.DegPerRad, 360);

    private static double TiltDeg(Vec3 axis) => Math.Atan2(axis.Horizontal.Length, axis.Z) * Units.DegPerRad;
}

using LunaFsw.Reports.Charts;
using LunaFsw.Reports.Pages;

namespace LunaFsw.Reports.Figures;

internal static class SpeedFigure
{
    public static Figure Draw(FlightTrack track)
    {
        var level = track.Over(point => point.VelocityMps.Horizontal.Length);
        var vertical = track.Over(point => point.VelocityMps.Z);
        var height = track.Over(point => point.PositionM.Z);
        var ground = track.Over(point => track.GroundUpM(point.PositionM));
        var time = Axis.Time(track.TimeS);
        var speeds = new Chart(time, Axis.Fitting("Speed, m/s", level, vertical), heightPx: 230)
            .Line(level, Palette.Blue)
            .Line(vertical, Palette.Red);
        var heights = new Chart(time, Axis.Fitting("Up, m", height, ground), heightPx: 170)
            .Line(ground, Palette.Grey, dashed: true)
            .Line(height, Palette.Ink);
        return new(
            "Speed and height",
            "Vertical speed is positive upwards. Heights count from the pad.",
            [
                new("horizontal", Palette.Blue), new("vertical", Palette.Red), new("height", Palette.Ink),
                new("ground below", Palette.Grey, KeyShape.Dashed),
            ],
            [[speeds], [heights]]);
    }
}

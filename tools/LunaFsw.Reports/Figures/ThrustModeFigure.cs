using LunaFsw.Reports.Charts;
using LunaFsw.Reports.Pages;
using LunaFsw.Signals;
using LunaFsw.Simulation.Output;

namespace LunaFsw.Reports.Figures;

internal static class ThrustModeFigure
{
    public static Figure Draw(FlightTrack track)
    {
        var time = Axis.Time(track.TimeS);
        var modes = Enum.GetValues<ThrustMode>();
        string[] names = [.. modes.Select(mode => mode.Kebab())];
        var lanes = new Chart(time, Axis.OfLanes(names), ChartFrame.HeightForLanes(modes.Length));
        foreach (var (mode, points) in track.ThrustModeRuns())
        {
            lanes.Bar(Array.IndexOf(modes, mode), points[0].TS, points[^1].TS, Palette.Of(mode));
        }

        var duty = new Chart(time, new("Duty, %", new(-5, 105)), heightPx: 170)
            .Line(track.Over(point => 100 * point.Status.Duty), Palette.Ink, widthPx: 1);
        return new("Thrust modes", "Duty is the share of main thrust that guidance asked for.", [], [[lanes], [duty]]);
    }
}

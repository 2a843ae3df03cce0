using LunaFsw.Reports.Charts;
using LunaFsw.Reports.Pages;

namespace LunaFsw.Reports.Figures;

internal static class PropellantFigure
{
    public static Figure Draw(FlightTrack track)
    {
        var start = track.Points[0];
        var used = track.Over(point => start.MassKg - point.MassKg);
        var believed = track.Over(point => start.Status.MassKg - point.Status.MassKg);
        List<(double TS, double UsedKg)> planned = [(0, 0)];
        foreach (var manoeuvre in track.Plan.Manoeuvres)
        {
            planned.Add((planned[^1].TS + manoeuvre.TimeS, planned[^1].UsedKg + manoeuvre.PropellantKg));
        }

        var timeS = Interval.Of([track.TimeS.Low, track.TimeS.High, track.Plan.TimeS]);
        var loadedKg = track.Mission.Vehicle.PropellantKg;
        var tank = new Series([timeS.Low, timeS.High], [loadedKg, loadedKg]);
        var chart = new Chart(Axis.Time(timeS), Axis.Fitting("Propellant used, kg", used, tank), 270)
            .Line(tank, Palette.Red, dashed: true)
            .Line(Series.Of(planned), Palette.Grey, dashed: true)
            .Line(believed, Palette.Orange, widthPx: 4);
        Key[] truthKeys = track.IsEstimated ? [] : [new("used", Palette.Blue)];
        if (!track.IsEstimated)
        {
            chart.Line(used, Palette.Blue);
        }

        planned.ForEach(point => chart.Dot(point.TS, point.UsedKg, Palette.Grey, sizePx: 5));
        return new(
            "Propellant",
            "Every thruster counts. The plan is for an ideal point mass with no reserve; a dot ends each manoeuvre.",
            [
                .. truthKeys, new("estimated on board", Palette.Orange), new("plan", Palette.Grey, KeyShape.Dashed),
                new("loaded", Palette.Red, KeyShape.Dashed),
            ],
            [[chart]]);
    }
}

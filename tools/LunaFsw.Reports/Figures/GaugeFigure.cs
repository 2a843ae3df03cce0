using LunaFsw.Missions.Vehicles;
using LunaFsw.Reports.Charts;
using LunaFsw.Reports.Pages;
using LunaFsw.Simulation.Results;
using LunaFsw.Telemetry.Dictionary;

namespace LunaFsw.Reports.Figures;

internal static class GaugeFigure
{
    private const int HeightPx = 180;

    public static Figure Draw(Axis time, IEnumerable<GaugeRow> gauges, Vehicle? vehicle)
    {
        GaugeRow[] rows = [.. gauges.Where(row => row.TS >= time.Range.Low && row.TS <= time.Range.High)];
        var bus = Plot("Bus, V", values => values.BusVoltageV, vehicle?.Battery.LowV);
        return new(
            "Tank and bus",
            rows.Length > 0 ? "As the vehicle's own gauges read them." : "The gauges gave no reading.",
            [new("reading", Palette.Blue), new("low battery", Palette.Red, KeyShape.Dashed)],
            [[Plot("Tank, bar", values => values.TankPressureBar), bus, Plot("Bus, A", values => values.BusCurrentA)]]);

        Chart Plot(string title, Func<GaugeValues, double> value, double? limit = null)
        {
            var readings = Series.Decimated(rows.Length, i => rows[i].TS, i => value(rows[i].Values));
            var line = limit is { } level ? new Series([time.Range.Low, time.Range.High], [level, level]) : new([], []);
            return new Chart(time, Axis.Fitting(title, readings, line), HeightPx, ChartFrame.FullWidthPx / 3)
                .Line(line, Palette.Red, dashed: true)
                .Line(readings, Palette.Blue, widthPx: 1.2f);
        }
    }
}

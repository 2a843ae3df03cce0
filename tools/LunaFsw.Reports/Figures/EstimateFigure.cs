using LunaFsw.Maths;
using LunaFsw.Reports.Charts;
using LunaFsw.Reports.Pages;
using LunaFsw.Signals;
using LunaFsw.Simulation.Results;

namespace LunaFsw.Reports.Figures;

/// <summary>The estimate and its uncertainty, which need neither the truth nor the mission.</summary>
internal static class EstimateFigure
{
    private const int HeightPx = 190;

    private static readonly Key[] Axes = [new("east", Palette.Blue), new("north", Palette.Green), new("up", Palette.Red)];

    public static Figure Draw(Axis time, IReadOnlyList<EstimateRow> rows)
    {
        return new(
            "Estimate and uncertainty",
            "Above, the estimate; below, the standard deviation that the filter claims for it. Attitude is a turn about each site axis.",
            Axes,
            [
                [
                    Plot("Position, m", status => status.PositionM),
                    Plot("Velocity, m/s", status => status.VelocityMps),
                    Plot("Attitude, °", status => status.BodyToSite.ToRotationVector() * Units.DegPerRad),
                ],
                [
                    Plot("1σ, m", status => status.PositionSigmaM),
                    Plot("1σ, m/s", status => status.VelocitySigmaMps),
                    Plot("1σ, °", status => status.AttitudeSigmaRad * Units.DegPerRad),
                ],
            ]);

        Chart Plot(string title, Func<FlightStatus, Vec3> vector)
        {
            Series[] lines =
                [.. Axes.Select((_, axis) => Series.Decimated(rows.Count, i => rows[i].TS, i => vector(rows[i].Status)[axis]))];
            var chart = new Chart(time, Axis.Fitting(title, lines), HeightPx, ChartFrame.FullWidthPx / 3);
            return lines.Zip(Axes).Aggregate(chart, (drawn, line) => drawn.Line(line.First, line.Second.Colour, widthPx: 1.2f));
        }
    }
}

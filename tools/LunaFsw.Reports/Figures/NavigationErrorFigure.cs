using LunaFsw.Maths;
using LunaFsw.Reports.Charts;
using LunaFsw.Reports.Pages;
using LunaFsw.Signals;
using LunaFsw.Simulation.Results;

namespace LunaFsw.Reports.Figures;

/// <summary>The one figure that cannot be drawn without the plant's truth.</summary>
internal static class NavigationErrorFigure
{
    private const int HeightPx = 180;

    private static readonly string[] AxisNames = ["East", "North", "Up"];

    public static Figure Draw(IReadOnlyList<TruthRow> truth, IReadOnlyList<EstimateRow> estimates)
    {
        return new(
            "Navigation error",
            "Estimate less truth: position, velocity, and attitude as a turn about each site axis. "
                + "An honest filter stays inside its own bounds.",
            [new("error", Palette.Ink), new("±3σ claimed by the filter", Palette.Bound, KeyShape.Area)],
            [
                Row("position, m", (real, status) => (status.PositionM - real.PositionM, status.PositionSigmaM)),
                Row("velocity, m/s", (real, status) => (status.VelocityMps - real.VelocityMps, status.VelocitySigmaMps)),
                Row("attitude, °", (real, status) => (
                    (status.BodyToSite * real.BodyToSite.Inverse).ToRotationVector() * Units.DegPerRad,
                    status.AttitudeSigmaRad * Units.DegPerRad)),
            ]);

        Chart[] Row(string title, Func<TruthRow, FlightStatus, (Vec3 Error, Vec3 Sigma)> compare)
        {
            var compared = truth.Zip(estimates, (real, estimate) => compare(real, estimate.Status)).ToArray();
            var timesS = truth.Select(real => real.TS).ToArray();
            return [.. AxisNames.Select((name, axis) => Bounded(
                Axis.Time(new(timesS[0], timesS[^1])),
                $"{name} {title}",
                Series.Decimated(compared.Length, i => timesS[i], i => compared[i].Error[axis]),
                Series.Decimated(compared.Length, i => timesS[i], i => 3 * compared[i].Sigma[axis])))];
        }
    }

    private static Chart Bounded(Axis time, string title, Series error, Series bound)
    {
        var band = new Series([.. bound.X, .. bound.X.Reverse()], [.. bound.Y, .. bound.Y.Reverse().Select(value => -value)]);
        return new Chart(time, Axis.Fitting(title, error, band), HeightPx, ChartFrame.FullWidthPx / AxisNames.Length)
            .Area(band, Palette.Bound)
            .Line(error, Palette.Ink, 1.2f);
    }
}

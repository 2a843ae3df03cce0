using LunaFsw.Reports.Charts;
using LunaFsw.Reports.Pages;
using LunaFsw.Signals;
using LunaFsw.Simulation.Output;
using LunaFsw.Simulation.Results;

namespace LunaFsw.Reports.Figures;

internal static class HealthFigure
{
    public static Figure Draw(Axis time, IReadOnlyList<EstimateRow> rows)
    {
        var seen = rows.Aggregate(0UL, (bits, row) => bits | row.Status.Conditions);
        int[] conditions = [.. Enumerable.Range(0, FlightStatus.MaxConditions).Where(bit => (seen >> bit & 1) != 0)];
        Lane[] lanes =
        [
            .. rows.Select(row => row.Status.Mode).Where(Enum.IsDefined).Distinct().Order().Select(mode =>
                new Lane(mode.Kebab(), Palette.Blue, status => status.Mode == mode)),
            .. conditions.Select(bit => new Lane("", Palette.Orange, status => status.Stands((Condition)bit), (Condition)bit)),
            .. rows.Select(row => row.Status.Response).Where(one => one != Response.None && Enum.IsDefined(one)).Distinct().Order()
                .Select(response => new Lane(response.Kebab(), Palette.Red, status => status.Response == response)),
        ];
        string[] names = [.. lanes.Select(lane => lane.Name).DefaultIfEmpty("")];
        var chart = new Chart(time, Axis.OfLanes(names), ChartFrame.HeightForLanes(names.Length));
        foreach (var (index, lane) in lanes.Index())
        {
            Paint(chart, index, lane, rows);
        }

        return new(
            "Modes and health",
            seen == 0 ? "No health condition was raised." : "Each condition that was raised, and the gravest response that stood.",
            [
                new("flight mode", Palette.Blue, KeyShape.Area), new("condition", Palette.Orange, KeyShape.Area),
                new("response", Palette.Red, KeyShape.Area),
            ],
            [[chart]]);
    }

    private static void Paint(Chart chart, int index, Lane lane, IReadOnlyList<EstimateRow> rows)
    {
        var firstS = rows.First(row => lane.Holds(row.Status)).TS;
        for (var from = 0; from < rows.Count; from++)
        {
            var to = from;
            while (to < rows.Count && lane.Holds(rows[to].Status))
            {
                to++;
            }

            if (to > from)
            {
                chart.Bar(index, rows[from].TS, rows[Math.Min(to, rows.Count - 1)].TS, lane.Colour);
                from = to;
            }
        }

        // A condition's name is too long for the margin.
        if (lane.Condition is { } condition)
        {
            chart.Frame.Label(firstS, -index, condition.Kebab(), isLevel: true);
        }
    }

    private sealed record Lane(string Name, string Colour, Func<FlightStatus, bool> Holds, Condition? Condition = null);
}

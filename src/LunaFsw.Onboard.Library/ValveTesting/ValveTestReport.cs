using System.Text.Json.Nodes;
using LunaFsw.Missions.Benches;
using LunaFsw.Missions.Text;

namespace LunaFsw.Onboard.ValveTesting;

internal static class ValveTestReport
{
    public static void Print(TextWriter output, ValveTestResult result, IReadOnlyList<BenchValve> valves)
    {
        foreach (var (train, measuredMs) in result.Trains.Where(played => played.MeasuredMs.Count > 0))
        {
            var valve = valves[train.Valve];
            output.WriteLine($"{Printable.Escape(valve.Name)}, line {valve.Line}" + (train.Duty is { } duty ? $", duty {duty:F2}" : ""));
            output.WriteLine("  edge   commanded, ms  measured, ms  late, ms");
            foreach (var (edge, ms) in measuredMs.Index())
            {
                var dueMs = train.EdgesMs[edge];
                output.WriteLine($"  {(edge % 2 == 0 ? "open" : "close"),-5}{dueMs,15}{ms,14:F3}{ms - dueMs,10:F3}");
            }
        }

        var lateMs = LatenessMs(result);
        output.WriteLine($"{lateMs.Count} of {result.Trains.Sum(played => played.Train.EdgesMs.Count)} edges made"
            + (lateMs.Count > 0 ? $"; late by {lateMs[lateMs.Count / 2]:F3} ms at the median and {lateMs[^1]:F3} ms at worst." : "."));
    }

    public static JsonObject ToJson(ValveTestResult result, IReadOnlyList<BenchValve> valves) => new()
    {
        ["completed"] = result.Problem is null,
        ["problem"] = result.Problem,
        ["worst_late_ms"] = LatenessMs(result) is [.., var worstMs] ? Math.Round(worstMs, 3) : null,
        ["trains"] = new JsonArray([.. result.Trains.Select(played => ToJson(played, valves[played.Train.Valve]))]),
    };

    private static JsonObject ToJson(TrainResult played, BenchValve valve) => new()
    {
        ["valve"] = valve.Name,
        ["line"] = valve.Line,
        ["duty"] = played.Train.Duty,
        ["edges"] = new JsonArray([.. played.Train.EdgesMs.Select((commandedMs, edge) => new JsonObject
        {
            ["open"] = edge % 2 == 0,
            ["commanded_ms"] = commandedMs,
            ["measured_ms"] = edge < played.MeasuredMs.Count ? Math.Round(played.MeasuredMs[edge], 3) : null,
        })]),
    };

    private static List<double> LatenessMs(ValveTestResult result) =>
        [.. result.Trains.SelectMany(played => played.MeasuredMs.Zip(played.Train.EdgesMs, (made, due) => made - due)).Order()];
}

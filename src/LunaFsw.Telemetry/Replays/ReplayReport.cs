using System.Text.Json.Nodes;
using LunaFsw.Telemetry.Dictionary;

namespace LunaFsw.Telemetry.Replays;

/// <summary>What <c>luna replay</c> and <c>lunafsw replay</c> print.</summary>
internal static class ReplayReport
{
    private const int MostEventLines = 10;

    public static IEnumerable<string> ToLines(this ReplayResult result)
    {
        yield return $"frames: {result.Frames}";
        yield return $"mismatches: {result.Mismatches}";
        if (result.Unchecked > 0)
        {
            yield return $"unchecked: {result.Unchecked} frames after the gap";
        }

        if (!result.IsSameRevision)
        {
            yield return $"core revision: {result.LogRevision ?? "not named"} in the log, {result.Revision} in the replay";
        }

        if (result.First is { } first)
        {
            yield return $"first: frame {first.Frame}, {Time(first.TimeUs)} after power-on: {first.What}";
            foreach (var line in Lines(result.Divergence))
            {
                yield return line;
            }
        }
    }

    public static JsonObject ToJson(this ReplayResult result) => new()
    {
        ["frames"] = result.Frames,
        ["mismatches"] = result.Mismatches,
        ["first_mismatch"] = result.First is { } first
            ? new JsonObject { ["frame"] = first.Frame, ["time_us"] = first.TimeUs, ["what"] = first.What }
            : null,
        ["unchecked_frames"] = result.Unchecked,
        ["log_revision"] = result.LogRevision,
        ["core_revision"] = result.Revision,
        ["same_revision"] = result.IsSameRevision,
        ["differences"] = new JsonObject
        {
            ["position"] = Json(result.Divergence.PositionM, "m"),
            ["velocity"] = Json(result.Divergence.VelocityMps, "mps"),
            ["attitude"] = Json(result.Divergence.AttitudeDeg, "deg"),
            ["valves"] = new JsonArray([.. result.Divergence.Valves.Select(Json)]),
            ["events"] = new JsonArray([.. result.Divergence.Events().Select(Json)]),
        },
        ["warnings"] = new JsonArray([.. result.Warnings.Select(warning => (JsonNode)warning)]),
    };

    private static IEnumerable<string> Lines(Divergence divergence)
    {
        var (valves, events) = (Array.FindAll(divergence.Valves, valve => valve.DifferentMs > 0), divergence.Events());
        return
        [
            Line("position", divergence.PositionM, " m"),
            Line("velocity", divergence.VelocityMps, " m/s"),
            Line("attitude", divergence.AttitudeDeg, "°"),
            valves.Length == 0 ? "valves: the same" : $"valves: {valves.Length} of {divergence.Valves.Length} differ",
            .. valves.Select(valve => $"  {valve.Name}: first differs at {Time(valve.SpellMs.FirstUs)}, for {valve.DifferentMs} ms in all, "
                + $"longest {valve.SpellMs.Largest} ms at {Time(valve.SpellMs.LargestUs)}; "
                + $"open {valve.LoggedOpenMs} ms in the log, {valve.ReplayedOpenMs} ms in the replay"),
            events.Count == 0 ? "events: the same" : $"events: {events.Count} moved, added or missing",
            .. events.Take(MostEventLines).Select(one => $"  {EventWords.Name(one.Event)}: " + (one.LoggedUs, one.ReplayedUs) switch
            {
                (_, null) => $"only in the log, at {Time(one.LoggedUs)}",
                (null, _) => $"only in the replay, at {Time(one.ReplayedUs)}",
                _ => $"at {Time(one.LoggedUs)} in the log, {Time(one.ReplayedUs)} in the replay",
            }),
            .. events.Count > MostEventLines ? [$"  and {events.Count - MostEventLines} more, which --json lists"] : Array.Empty<string>(),
        ];
    }

    private static string Line(string name, Difference difference, string unit) => difference.FirstUs is null
        ? $"{name}: the same"
        : $"{name}: first differs at {Time(difference.FirstUs)}, by at most {difference.Largest:G4}{unit} at {Time(difference.LargestUs)}";

    private static string Time(long? timeUs) => $"{timeUs / 1e6:F3} s";

    private static JsonObject Json(Difference difference, string unit) => new()
    {
        ["first_time_us"] = difference.FirstUs,
        [$"largest_{unit}"] = double.IsFinite(difference.Largest) ? difference.Largest : null,
        ["largest_time_us"] = difference.LargestUs,
    };

    private static JsonObject Json(ValveDifference valve) => new()
    {
        ["name"] = valve.Name,
        ["first_time_us"] = valve.SpellMs.FirstUs,
        ["largest_ms"] = valve.SpellMs.Largest,
        ["largest_time_us"] = valve.SpellMs.LargestUs,
        ["different_ms"] = valve.DifferentMs,
        ["log_open_ms"] = valve.LoggedOpenMs,
        ["replay_open_ms"] = valve.ReplayedOpenMs,
    };

    private static JsonObject Json(EventDifference one) => new()
    {
        ["name"] = EventWords.Name(one.Event),
        ["subject"] = one.Event.Subject,
        ["log_time_us"] = one.LoggedUs,
        ["replay_time_us"] = one.ReplayedUs,
    };
}

using System.Text.Json.Nodes;

namespace LunaFsw.Telemetry.Replays;

/// <param name="Frames">Those run through the core and compared.</param>
/// <param name="Mismatches">Frames in which any output differs from the log.</param>
/// <param name="Unchecked">Frames in the log that follow a gap, and so cannot be replayed.</param>
/// <param name="Warnings">Gaps, losses, and a log made by other software.</param>
internal sealed record ReplayResult(long Frames, long Mismatches, Mismatch? First, long Unchecked, IReadOnlyList<string> Warnings)
{
    public bool IsExact => Frames > 0 && Mismatches == 0 && Unchecked == 0;

    public IEnumerable<string> ToLines()
    {
        yield return $"frames: {Frames}";
        yield return $"mismatches: {Mismatches}";
        if (First is { } first)
        {
            yield return $"first: frame {first.Frame}, {first.TimeUs / 1e6:F3} s after power-on: {first.What}";
        }

        if (Unchecked > 0)
        {
            yield return $"unchecked: {Unchecked} frames after the gap";
        }
    }

    public JsonObject ToJson() => new()
    {
        ["frames"] = Frames,
        ["mismatches"] = Mismatches,
        ["first_mismatch"] = First is { } first
            ? new JsonObject { ["frame"] = first.Frame, ["time_us"] = first.TimeUs, ["what"] = first.What }
            : null,
        ["unchecked_frames"] = Unchecked,
        ["warnings"] = new JsonArray([.. Warnings.Select(warning => (JsonNode)warning)]),
    };
}

/// <param name="Frame">From 0.</param>
/// <param name="TimeUs">Since power-on.</param>
/// <param name="What">The first field that differs, with both values.</param>
internal sealed record Mismatch(long Frame, long TimeUs, string What);

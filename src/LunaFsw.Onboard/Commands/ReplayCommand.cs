using System.CommandLine;
using System.Text.Json.Nodes;
using LunaFsw.Avionics.Recording;
using LunaFsw.Missions.Text;
using LunaFsw.Telemetry.Log;

namespace LunaFsw.Onboard.Commands;

/// <summary>Shows that this build, on this processor, computes what the one that made the log did.</summary>
internal static class ReplayCommand
{
    public static Command Create(TextWriter output, TextWriter error)
    {
        var logFile = new Argument<string>("LOG") { Description = "A flight log (MCAP)." };
        var json = new Option<bool>("--json") { Description = "Print one JSON document and nothing else.", Arity = ArgumentArity.Zero };
        var command = new Command("replay", "Run a log's inputs through this flight core, and compare every output.") { logFile, json };
        command.SetAction(given =>
        {
            using var log = LogReader.Open(given.GetRequiredValue(logFile));
            var result = Replay.Run(log);
            foreach (var warning in result.Warnings)
            {
                error.WriteLine($"warning: {Printable.Escape(warning)}");
            }

            output.WriteLine(given.GetValue(json) ? ToJson(result).ToString() : ToWords(result));
            return result.IsExact ? OnboardProgram.Success : OnboardProgram.BadResult;
        });
        return command;
    }

    private static string ToWords(ReplayResult result) =>
        $"frames: {result.Frames}\nmismatches: {result.Mismatches}"
        + (result.First is var (frame, timeUs, what) ? $"\nfirst: frame {frame}, {timeUs / 1e6:F3} s after power-on: {what}" : "")
        + (result.Unchecked > 0 ? $"\nunchecked: {result.Unchecked} frames after the gap" : "");

    private static JsonObject ToJson(ReplayResult result) => new()
    {
        ["frames"] = result.Frames,
        ["mismatches"] = result.Mismatches,
        ["first_mismatch"] = result.First is var (frame, timeUs, what)
            ? new JsonObject { ["frame"] = frame, ["time_us"] = timeUs, ["what"] = what }
            : null,
        ["unchecked_frames"] = result.Unchecked,
        ["warnings"] = new JsonArray([.. result.Warnings.Select(warning => (JsonNode)warning)]),
    };
}

using System.CommandLine;
using System.Text.Json.Nodes;
using LunaFsw.Avionics.Recording;
using LunaFsw.Cli.Printing;
using LunaFsw.Simulation.Output;
using LunaFsw.Telemetry.Log;

namespace LunaFsw.Cli.Commands;

internal static class ReplayCommand
{
    public static Command Create(Terminal terminal)
    {
        var logFile = Inputs.Log();
        var json = Inputs.Json();
        var command = new Command("replay", "Run a log's inputs through the flight core, and compare every output.") { logFile, json };
        command.SetAction(given =>
        {
            using var log = LogReader.Open(given.GetRequiredValue(logFile));
            var result = Replay.Run(log);
            terminal.Warn(result.Warnings);
            if (given.GetValue(json))
            {
                terminal.Print(ToJson(result));
            }
            else
            {
                Print(terminal, result);
            }

            return result.IsExact ? ExitCode.Success : ExitCode.BadResult;
        });
        return command;
    }

    private static JsonObject ToJson(ReplayResult result) => new()
    {
        ["frames"] = result.Frames,
        ["mismatches"] = result.Mismatches,
        ["first_mismatch"] = result.First is { } first
            ? new JsonObject { ["frame"] = first.Frame, ["time_us"] = first.TimeUs, ["what"] = first.What }
            : null,
        ["unchecked_frames"] = result.Unchecked,
        ["warnings"] = Json.Array(result.Warnings, warning => warning),
    };

    private static void Print(Terminal terminal, ReplayResult result)
    {
        terminal.Line($"frames: {result.Frames}");
        terminal.Line($"mismatches: {result.Mismatches}");
        if (result.First is { } first)
        {
            terminal.Line($"first: frame {first.Frame}, {first.TimeUs / 1e6:F3} s after power-on: {first.What}");
        }

        if (result.Unchecked > 0)
        {
            terminal.Line($"unchecked: {result.Unchecked} frames after the gap");
        }
    }
}

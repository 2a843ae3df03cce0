using System.CommandLine;
using LunaFsw.Flight;
using LunaFsw.Missions.Text;
using LunaFsw.Telemetry.Log;
using LunaFsw.Telemetry.Replays;

namespace LunaFsw.Onboard.Commands;

/// <summary>Shows that this build, on this processor, computes what the one that made the log did.</summary>
internal static class ReplayCommand
{
    public static Command Create(FlightModules modules, TextWriter output, TextWriter error)
    {
        var logFile = new Argument<string>("LOG") { Description = "A flight log (MCAP)." };
        var json = new Option<bool>("--json") { Description = "Print one JSON document and nothing else.", Arity = ArgumentArity.Zero };
        var command = new Command("replay", "Run a log's inputs through this flight core, and compare every output.") { logFile, json };
        command.SetAction(given =>
        {
            using var log = LogReader.Open(given.GetRequiredValue(logFile));
            var result = Replay.Run(log, modules: modules);
            foreach (var warning in result.Warnings)
            {
                error.WriteLine($"warning: {Printable.Escape(warning)}");
            }

            output.WriteLine(
                given.GetValue(json) ? result.ToJson().ToString() : string.Join('\n', result.ToLines().Select(Printable.Escape)));
            return result.IsExact ? OnboardProgram.Success : OnboardProgram.BadResult;
        });
        return command;
    }
}

using System.CommandLine;
using LunaFsw.Cli.Printing;
using LunaFsw.Telemetry.Log;
using LunaFsw.Telemetry.Replays;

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
                terminal.Print(result.ToJson());
            }
            else
            {
                result.ToLines().ToList().ForEach(terminal.Line);
            }

            return result.IsExact ? ExitCode.Success : ExitCode.BadResult;
        });
        return command;
    }
}

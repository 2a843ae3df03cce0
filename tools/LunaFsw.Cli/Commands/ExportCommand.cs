using System.CommandLine;
using LunaFsw.Cli.Printing;
using LunaFsw.Reports.Logs;
using LunaFsw.Telemetry.Log;

namespace LunaFsw.Cli.Commands;

internal static class ExportCommand
{
    public static Command Create(Terminal terminal)
    {
        var logFile = Inputs.Log();
        var outFolder = Inputs.OutFolder("Where to write.");
        outFolder.Required = true;
        var command = new Command("export", "Write one CSV file for each channel of a log.") { logFile, outFolder };
        command.SetAction(given =>
        {
            using var log = LogReader.Open(given.GetRequiredValue(logFile));
            var (files, warnings) = LogExport.Write(log, given.GetRequiredValue(outFolder));
            terminal.Warn(warnings);
            foreach (var (path, rows) in files)
            {
                terminal.Line($"{path}: {rows} rows");
            }

            return ExitCode.Success;
        });
        return command;
    }
}

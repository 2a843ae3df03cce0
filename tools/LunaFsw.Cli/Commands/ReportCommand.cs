using System.CommandLine;
using LunaFsw.Cli.Printing;
using LunaFsw.Reports.Logs;
using LunaFsw.Simulation.Output;
using LunaFsw.Telemetry.Log;
using LunaFsw.Telemetry.Mcap;

namespace LunaFsw.Cli.Commands;

internal static class ReportCommand
{
    public static Command Create(Terminal terminal)
    {
        var logFile = Inputs.Log();
        var outFile = Inputs.OutFile("The page to write. Left out: the log's name, with .html for its extension.");
        var command = new Command("report", "Write the HTML report of a log, from a simulation, a bench or a flight.") { logFile, outFile };
        command.SetAction(given =>
        {
            using var log = LogReader.Open(given.GetRequiredValue(logFile));
            var page = given.GetValue(outFile) ?? Path.ChangeExtension(log.Name, ".html");
            OutputException.Guard(page, () => CheckIsReplaceable(page));
            var name = Path.GetFileName(page);
            using var folder = OutputFolder.At(Path.GetDirectoryName(Path.GetFullPath(page))!, [name]);
            var history = new LogHistory(log);
            folder.Write(name, file => file.Write(LogReport.ToHtml(log, history)));
            folder.Commit();
            terminal.Warn(history.Losses);
            terminal.Line($"report: {page}");
            return ExitCode.Success;
        });
        return command;
    }

    private static void CheckIsReplaceable(string page)
    {
        if (Directory.Exists(page) || Path.EndsInDirectorySeparator(page))
        {
            throw new IOException("It is a folder, not a file.");
        }

        if (File.Exists(page) && (Path.GetExtension(page) == ".mcap" || BeginsAsLog(page)))
        {
            throw new IOException("It is a flight log, which the report would replace.");
        }
    }

    private static bool BeginsAsLog(string path)
    {
        if (new FileInfo(path).Length < McapFormat.Magic.Length)
        {
            return false;
        }

        using var file = File.OpenRead(path);
        Span<byte> start = stackalloc byte[McapFormat.Magic.Length];
        return start[..file.Read(start)].SequenceEqual(McapFormat.Magic);
    }
}

using System.CommandLine;
using System.Text.Json.Nodes;
using LunaFsw.Cli.Printing;
using LunaFsw.Missions;
using LunaFsw.Simulation.Output;
using LunaFsw.Telemetry.Mcap;

namespace LunaFsw.Cli.Commands;

internal static class RecoverCommand
{
    public static Command Create(Terminal terminal)
    {
        var logFile = Inputs.Log();
        var outFile = Inputs.OutFile("The new log. It must not exist yet.");
        outFile.Required = true;
        var json = Inputs.Json();
        var command = new Command("recover", "Makes a cut-off or damaged log whole, and says what was lost.") { logFile, outFile, json };
        command.SetAction(given =>
        {
            var (log, recovered) = (given.GetRequiredValue(logFile), given.GetRequiredValue(outFile));
            using var reader = McapReader.Open(log);
            var messages = Recover(reader, log, recovered);
            if (given.GetValue(json))
            {
                terminal.Print(new JsonObject { ["messages"] = messages, ["losses"] = Json.Array(reader.Losses, ToJson) });
            }
            else
            {
                Print(terminal, recovered, messages, reader.Losses);
            }

            return ExitCode.Success;
        });
        return command;
    }

    /// <summary>The new log takes its name only when it is whole and on the disk, and never from another file.</summary>
    private static ulong Recover(McapReader reader, string log, string recovered)
    {
        if (Path.Exists(recovered))
        {
            throw new InputException(new(recovered), "exists already, and recovery replaces nothing; give --out a new file's name");
        }

        var messages = 0UL;
        OutputException.Guard(recovered, () =>
        {
            var folder = Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(recovered))!);
            var draft = Path.Join(folder.FullName, $".{Guid.NewGuid():N}.part");
            try
            {
                using (var file = new FileStream(draft, FileMode.CreateNew, FileAccess.Write))
                {
                    messages = McapRecovery.Copy(reader, log, file);
                    file.Flush(flushToDisk: true);
                }

                File.Move(draft, recovered, overwrite: false);
            }
            finally
            {
                File.Delete(draft);
            }
        });
        return messages;
    }

    private static void Print(Terminal terminal, string recovered, ulong messages, IReadOnlyList<McapLoss> losses)
    {
        terminal.Line($"recovered {messages} messages into {recovered}");
        if (losses.Count == 0)
        {
            terminal.Line("nothing was lost");
        }

        foreach (var loss in losses)
        {
            terminal.Line($"lost: {loss}");
        }
    }

    private static JsonObject ToJson(McapLoss loss) => new()
    {
        ["start_byte"] = loss.StartByte,
        ["end_byte"] = loss.EndByte,
        ["after_s"] = loss.AfterNs / 1e9,
        ["before_s"] = loss.BeforeNs / 1e9,
        ["cause"] = loss.Cause,
    };
}

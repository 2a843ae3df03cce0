using System.CommandLine;
using LunaFsw.Cli.Printing;
using LunaFsw.GroundLink.Protocol;

namespace LunaFsw.Cli.Commands;

internal static class KeyCommand
{
    public static Command Create(Terminal terminal)
    {
        var file = Inputs.NewFile("link.key");
        var command = new Command("key", "Make a secret key for signing commands.") { file };
        command.SetAction(given =>
        {
            var path = given.GetRequiredValue(file);
            LinkKey.Create(path);
            terminal.Line($"Wrote {path}. Give it to the vehicle and to the ground with --key, and to nobody else.");
            return ExitCode.Success;
        });
        return command;
    }
}

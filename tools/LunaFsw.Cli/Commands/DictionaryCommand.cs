using System.CommandLine;
using LunaFsw.Cli.Printing;
using LunaFsw.Ground;

namespace LunaFsw.Cli.Commands;

internal static class DictionaryCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("dictionary", "Print the link's telemetry and commands as XTCE 1.2.");
        command.SetAction(_ =>
        {
            // In ASCII, so that no shell's redirection can spoil the units.
            var text = Xtce.Describe().ToString().EnumerateRunes().Select(rune => rune.IsAscii ? $"{rune}" : $"&#{rune.Value};");
            terminal.Output.WriteLine(string.Concat(text));
            return ExitCode.Success;
        });
        return command;
    }
}

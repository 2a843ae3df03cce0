using System.CommandLine;
using System.CommandLine.Invocation;
using LunaFsw.Missions;

namespace LunaFsw.Onboard;

/// <summary>The on-board program's table of commands. Its exit codes are those of the ground tool.</summary>
internal static class OnboardProgram
{
    public const int Success = 0;
    public const int BadResult = 1;
    public const int BadInput = 2;

    public static int Run(IReadOnlyList<string> args, TextWriter output, TextWriter error)
    {
        var root = new RootCommand("The on-board program of the LunaFsw flight software.") { ReplayCommand.Create(output, error) };
        var parsed = root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        try
        {
            return parsed.Action is ParseErrorAction
                ? throw new InputException($"{parsed.Errors[^1].Message.TrimEnd('.')}. See 'lunafsw --help'.")
                : parsed.Invoke(new() { Output = output, Error = error, EnableDefaultExceptionHandler = false });
        }
        catch (InputException mistake)
        {
            error.WriteLine($"error: {mistake.Message}");
            return BadInput;
        }
    }
}

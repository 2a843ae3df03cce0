using System.CommandLine;
using System.CommandLine.Invocation;
using LunaFsw.Devices;
using LunaFsw.Missions;
using LunaFsw.Missions.Text;
using LunaFsw.Onboard.Commands;
using LunaFsw.Onboard.Wiring;
using LunaFsw.RigLink;

namespace LunaFsw.Onboard;

/// <summary>The on-board program's table of commands. Its exit codes are those of the ground tool.</summary>
internal static class OnboardProgram
{
    public const int Success = 0;
    public const int BadResult = 1;
    public const int BadInput = 2;

    public static int Run(IReadOnlyList<string> args, TextWriter output, TextWriter error, Board? board = null)
    {
        board ??= new();
        var root = new RootCommand("The on-board program of the LunaFsw flight software.")
        {
            RunCommand.Create(board, output),
            CheckCommand.Create(board, output),
            MonitorCommand.Create(board, output, error),
            SafeCommand.Create(board, output),
            ValveTestCommand.Create(board, output, error),
            CalibrateCommand.Create(board, output),
            ReplayCommand.Create(output, error),
            CaptureCommand.Create(error),
            TetherCommand.Create(),
        };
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
        catch (Exception failure) when (failure is DeviceException or RigException)
        {
            error.WriteLine($"error: {Printable.Escape(failure.Message)}");
            return BadResult;
        }
        catch (Exception defect)
        {
            // Left uncaught, it would end the process before the finally blocks that close the valves had run.
            error.WriteLine($"error: {defect}");
            return BadResult;
        }
    }
}

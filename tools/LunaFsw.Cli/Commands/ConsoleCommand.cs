using System.CommandLine;
using System.Globalization;
using System.Runtime.InteropServices;
using LunaFsw.Cli.Printing;
using LunaFsw.GroundConsole.Feed;
using LunaFsw.GroundConsole.Web;
using LunaFsw.Missions;
using LunaFsw.Reports.Logs;
using LunaFsw.Telemetry.Log;

namespace LunaFsw.Cli.Commands;

internal static class ConsoleCommand
{
    public static Command Create(Terminal terminal)
    {
        var file = Inputs.Log();
        var port = new Option<string>("--port") { HelpName = "N", Description = "The page's port on 127.0.0.1. Left out: any free one." };
        var command = new Command("console", "Play a log back in a web page.") { file, port };
        command.SetAction(given =>
        {
            var pagePort = PortOf(given.GetValue(port) ?? "0");
            using var stop = new CancellationTokenSource();
            using var interrupted = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
            using var terminated = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
            Play(terminal, given.GetRequiredValue(file), pagePort, stop.Token);
            return ExitCode.Success;

            void Stop(PosixSignalContext signal)
            {
                signal.Cancel = !stop.IsCancellationRequested;
                stop.Cancel();
            }
        });
        return command;
    }

    private static int PortOf(string text) => ushort.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var port)
        ? port
        : throw new InputException($"--port needs a whole number from 0 to {ushort.MaxValue}, not '{text}'");

    private static void Play(Terminal terminal, string path, int port, CancellationToken stop)
    {
        using var log = LogReader.Open(path);
        var history = new LogHistory(log);
        terminal.Warn(history.Losses);
        using var server = new ConsoleServer(port, Playback.Of(history, Path.GetFileName(path)), send: null);
        Announce(terminal, server);
        stop.WaitHandle.WaitOne();
    }

    private static void Announce(Terminal terminal, ConsoleServer server)
    {
        terminal.Line($"console: {server.Address}");
        terminal.Line("Open that address in a browser. Ctrl+C stops the console.");
    }
}

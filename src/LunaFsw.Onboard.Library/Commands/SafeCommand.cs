using System.CommandLine;
using LunaFsw.Devices;
using LunaFsw.Missions;
using LunaFsw.Missions.Benches;
using LunaFsw.Onboard.Hosting;
using LunaFsw.Onboard.Wiring;

namespace LunaFsw.Onboard.Commands;

/// <summary>Closes the lines that a killed run left as they were. It reads the bench file and nothing else.</summary>
internal static class SafeCommand
{
    public static Command Create(Board board, TextWriter output)
    {
        var benchFile = BenchOption.Create();
        var command = new Command("safe", "Close every valve, put the LED out, and stop the heartbeat.") { benchFile };
        command.SetAction(given =>
        {
            var bench = LoadOrClose(given.GetRequiredValue(benchFile), board);
            Close(bench.Lines, board);
            var led = bench.Lines.Led is null ? "" : ", and the LED off";
            output.WriteLine($"safe: {bench.Lines.Valves.Count(valve => valve.Line is not null)} valve lines closed{led}");

            // systemd sets these for ExecStopPost.
            if (board.Variable("SERVICE_RESULT") is { } result)
            {
                new RunRecord(
                    bench.LogDir).Explain($"systemd saw '{result}' ({board.Variable("EXIT_CODE")} {board.Variable("EXIT_STATUS")})");
            }

            return OnboardProgram.Success;
        });
        return command;
    }

    /// <summary>A mistake elsewhere in a bench file does not keep its valves from being closed.</summary>
    public static Bench LoadOrClose(string path, Board board)
    {
        try
        {
            return BenchReader.Load(path);
        }
        catch (InputException mistake)
        {
            throw new InputException($"{mistake.Message.TrimEnd('.')}. {TryClose(path, board)}");
        }
    }

    private static string TryClose(string path, Board board)
    {
        try
        {
            Close(BenchReader.LoadLines(path), board);
            return "The valve lines that it names are closed.";
        }
        catch (Exception failure) when (failure is InputException or DeviceException)
        {
            return "The valves could not be closed.";
        }
    }

    private static void Close(BenchLines lines, Board board) => OpenBench.TakePins(lines with { ArmingSwitch = null }, board).Dispose();
}

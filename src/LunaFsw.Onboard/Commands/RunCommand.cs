using System.CommandLine;
using LunaFsw.Missions;
using LunaFsw.Onboard.Hosting;
using LunaFsw.Onboard.Wiring;

namespace LunaFsw.Onboard.Commands;

internal static class RunCommand
{
    public static Command Create(Board board, TextWriter output)
    {
        var benchFile = BenchOption.Create();
        var mission = new Option<string>("--mission") { Description = "Fly this mission, not the bench file's.", HelpName = "FILE" };
        var arm = new Option<bool>("--arm") { Description = "Align and arm, if the checks pass.", Arity = ArgumentArity.Zero };
        var launch = new Option<bool>("--launch") { Description = "Launch once armed. Valves will open.", Arity = ArgumentArity.Zero };
        var outFolder =
            new Option<string>("--out") { Description = "Where to write. Left out: a new folder under log_dir.", HelpName = "DIR" };
        var command = new Command("run", "Run the flight software. It comes up safe.") { benchFile, mission, arm, launch, outFolder };
        command.SetAction(given =>
        {
            var options = new RunOptions(given.GetValue(mission), given.GetValue(outFolder), given.GetValue(arm), given.GetValue(launch));
            using var stop = new StopRequest();
            using var signals = board.OnSignal(name => stop.Make(new(EndingKind.Stopped, $"it was told to stop ({name})")));
            using var bench = new OpenBench(SafeCommand.LoadOrClose(given.GetRequiredValue(benchFile), board), board);

            // From the thread that the signal came on, in case every other is stuck.
            using var closing = stop.Token.Register(() => bench.Pins.Seal());
            return options is { Launches: true, Arms: false }
                ? throw new InputException("--launch needs --arm too: nothing fires without an explicit arm")
                : new FlightRun(bench, board, options, stop).Run(output).ExitCode;
        });
        return command;
    }
}

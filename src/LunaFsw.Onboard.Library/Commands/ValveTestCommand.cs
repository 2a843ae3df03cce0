using System.CommandLine;
using LunaFsw.Missions;
using LunaFsw.Missions.Benches;
using LunaFsw.Missions.Text;
using LunaFsw.Onboard.Hosting;
using LunaFsw.Onboard.Linux;
using LunaFsw.Onboard.ValveTesting;
using LunaFsw.Onboard.Wiring;

namespace LunaFsw.Onboard.Commands;

/// <summary>Clicks the valves that are on GPIO lines. It opens no sensor, and calls no rig.</summary>
internal static class ValveTestCommand
{
    public static Command Create(Board board, TextWriter output, TextWriter error)
    {
        var benchFile = BenchOption.Create();
        var valve = new Option<string>("--valve") { Description = "Only this valve. Without it, each in turn.", HelpName = "NAME" };
        var pulses = new Option<int?>("--pulses") { Description = "Pulses for each valve. [default: 3]", HelpName = "N" };
        var onMs = new Option<int?>("--on-ms") { Description = "The length of a pulse. [default: 100]", HelpName = "MS" };
        var offMs = new Option<int?>("--off-ms") { Description = "The gap after a pulse. [default: 100]", HelpName = "MS" };
        var sweep = Flag("--sweep", "Step the flight's modulator through duties of 0.1 to 0.9, a second each.");
        var arm = Flag("--arm", "Let the valves open. Without it, nothing fires.");
        var json = Flag("--json", "Print one JSON document and nothing else.");
        var command = new Command("valve-test", "Pulse the valves, and report commanded and measured edge times.")
        {
            benchFile, valve, pulses, onMs, offMs, sweep, arm, json,
        };
        command.SetAction(given =>
        {
            var bench = SafeCommand.LoadOrClose(given.GetRequiredValue(benchFile), board);
            var plan = new ValveTestPlan(given.GetValue(pulses), given.GetValue(onMs), given.GetValue(offMs), given.GetValue(sweep));
            var (result, valves) = Test(bench, board, plan, given.GetValue(valve), given.GetValue(arm), error);
            if (given.GetValue(json))
            {
                output.WriteLine(ValveTestReport.ToJson(result, valves));
            }
            else
            {
                ValveTestReport.Print(output, result, valves);
            }

            if (result.Problem is { } problem)
            {
                error.WriteLine($"error: the test was cut short: {Printable.Escape(problem)}.");
            }

            return result.Problem is null ? OnboardProgram.Success : OnboardProgram.BadResult;
        });
        return command;
    }

    private static Option<bool> Flag(string name, string description) =>
        new(name) { Description = description, Arity = ArgumentArity.Zero };

    private static (ValveTestResult, IReadOnlyList<BenchValve>) Test(
        Bench bench, Board board, ValveTestPlan plan, string? only, bool isArmed, TextWriter error)
    {
        using var open = new OpenBench(bench, board);
        var vehicle = MissionReader.Load(bench.MissionPath).Vehicle;
        var valves = bench.ValvesOf(vehicle);
        var trains = plan.For(vehicle, Choose(valves, only));
        if (!isArmed)
        {
            var pulses = trains.Sum(train => train.EdgesMs.Count / 2);
            throw new InputException($"This would fire {pulses} pulses in {trains[^1].EndMs / 1e3:F1} s. Stand clear, and add --arm.");
        }

        var stop = new StopRequest();
        using var signals = board.OnSignal(signal =>
        {
            stop.Make(new(EndingKind.Stopped, $"stopped by {signal}"));
            open.Pins.Seal();
        });
        foreach (var denied in Realtime.Enter(bench.Realtime).Where(finding => finding.Problem is not null))
        {
            error.WriteLine($"warning: {denied.Subject}: {denied.Problem}");
        }

        return (new ValveTester(open.OpenValves(vehicle), valves, open.Pins, board.Clock, stop).Run(trains), valves);
    }

    private static int[] Choose(IReadOnlyList<BenchValve> valves, string? only)
    {
        var wired = valves.Index().Where(valve => valve.Item.Line is not null).ToList();
        int[] chosen = [.. wired.Where(valve => only is null || valve.Item.Name == only).Select(valve => valve.Index)];
        return chosen.Length > 0 ? chosen : throw new InputException(wired.Count == 0
            ? "No valve of this bench has a GPIO line, and valve-test drives only those."
            : $"No valve '{only}' is on a GPIO line; expected one of {string.Join(", ", wired.Select(valve => valve.Item.Name))}.");
    }
}

using System.CommandLine;
using System.Globalization;

namespace LunaFsw.Benchmarks.Ground;

internal static class StepsCommand
{
    public static Command Create()
    {
        var yardstick = new Argument<FileInfo>("YARDSTICK")
        {
            Description = "A program that prints the steps a second of a bare rigid-body RK4 on this machine.",
        }.AcceptExistingOnly();
        var command = new Command("steps", "Simulation steps a second on one core, against a yardstick.") { yardstick };
        command.SetAction(given => Measure(given.GetRequiredValue(yardstick).FullName) ? 0 : 1);
        return command;
    }

    private static bool Measure(string yardstick)
    {
        // The faster of a run before and a run after, so that a busy moment cannot flatter the ratio.
        var before = StepsPerS(yardstick);
        var reports = Bench.Run<SortieBenchmarks>();
        var bare = Math.Max(before, StepsPerS(yardstick));

        var sortie = new SortieBenchmarks();
        Console.WriteLine($"yardstick: {bare / 1e6:F2} million steps a second");
        return Judge("ideal", sortie.WholeSortie, sortie.PadAlone, slowest: 4)
            & Judge("as built", sortie.WholeSortieAsBuilt, sortie.PadAloneAsBuilt, slowest: 5);

        bool Judge(string name, Func<long> whole, Func<long> pad, int slowest)
        {
            var (steps, wholeS) = (whole(), reports[whole.Method.Name].MedianS());
            var flying = (steps - pad()) / (wholeS - reports[pad.Method.Name].MedianS());
            var isMet = Bench.Judge(Speed($"{name}, whole sortie", steps / wholeS), $"1/{slowest}", bare * wholeS / steps <= slowest);
            return isMet & Bench.Judge(Speed($"{name}, from launch on", flying), "1/12", bare / flying <= 12);
        }

        string Speed(string name, double stepsPerS) =>
            $"{name}: {stepsPerS / 1000:F0} times real time, 1/{bare / stepsPerS:F1} of the yardstick";
    }

    private static double StepsPerS(string yardstick) => double.Parse(Child.Run(yardstick).Output, CultureInfo.InvariantCulture);
}

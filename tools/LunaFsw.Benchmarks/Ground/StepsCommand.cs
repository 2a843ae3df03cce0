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
        double wholeS = reports[nameof(sortie.WholeSortie)].MedianS(), padS = reports[nameof(sortie.PadAlone)].MedianS();
        double whole = sortie.WholeSortie() / wholeS, flying = (sortie.WholeSortie() - sortie.PadAlone()) / (wholeS - padS);
        Console.WriteLine($"yardstick: {bare / 1e6:F2} million steps a second");
        return Judge("whole sortie", whole) & Judge("from launch on", flying);

        bool Judge(string name, double stepsPerS) => Bench.Judge(
            $"{name}: {stepsPerS / 1000:F0} times real time, 1/{bare / stepsPerS:F1} of the yardstick", "1/12", bare / stepsPerS <= 12);
    }

    private static double StepsPerS(string yardstick) => double.Parse(Child.Run(yardstick).Output, CultureInfo.InvariantCulture);
}

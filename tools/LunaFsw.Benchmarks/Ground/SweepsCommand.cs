using System.CommandLine;
using System.Diagnostics;
using LunaFsw.Studies.Manoeuvres;
using MathNet.Numerics.Statistics;

namespace LunaFsw.Benchmarks.Ground;

internal static class SweepsCommand
{
    private const double LongestS = 1, WorstShare = 0.002;
    private const int Runs = 5;

    public static Command Create()
    {
        var command = new Command("sweeps", "Sweeps of 100 by 100 points, and each of their points against a 1 ms integration.");
        command.SetAction(_ =>
            Bench.Run<SweepBenchmarks>().Aggregate(true, (allMet, kind) => allMet & Measure(kind.Key, kind.Value.MedianS())) ? 0 : 1);
        return command;
    }

    private static bool Measure(string kind, double sweepS)
    {
        var length = kind == nameof(Translation) ? "--distance" : "--height";
        var words = $"sweep {kind.ToLowerInvariant()} {length} 100 {SweepBenchmarks.Words} --csv".Split(' ');
        var commandS = Enumerable.Range(0, Runs).Select(_ => Child.Run(Child.Luna, words).WallS).Median();

        var feasible = new SweepBenchmarks().Of(kind).Points.Where(point => point.IsFeasible).ToList();
        var clock = Stopwatch.StartNew();
        var worst = feasible.Max(point => Error(point.Result!, StepByStep.Solve(SweepBenchmarks.Kinds[kind](point.X, point.Y!.Value))));
        var ratio = clock.Elapsed.TotalSeconds / sweepS;
        return Bench.Judge($"{kind}: {1000 * sweepS:F1} ms, {ratio:F0} times as fast as integrating", "under 1 s", sweepS < LongestS)
            & Bench.Judge($"  luna {string.Join(' ', words)}: {commandS:F2} s", "under 1 s", commandS < LongestS)
            & Bench.Judge($"  the worst of {feasible.Count:N0} feasible points: {100 * worst:G2} %", "0.2 %", worst <= WorstShare);
    }

    private static double Error(ManoeuvreCost closed, ManoeuvreCost stepped) =>
        Math.Max(Math.Abs(closed.PropellantKg / stepped.PropellantKg - 1), Math.Abs(closed.TimeS / stepped.TimeS - 1));
}

using System.Collections.Concurrent;
using System.CommandLine;
using LunaFsw.Campaigns.Generation;
using LunaFsw.Simulation.Results;

namespace LunaFsw.Benchmarks.Ground;

/// <summary>Flies random vehicles along random routes, on each world in turn.</summary>
internal static class RandomCommand
{
    private const double LeastLandedPercent = 96;

    private static readonly Outcome[] Columns = [Outcome.Landed, Outcome.Aborted, Outcome.Refused, Outcome.Crashed];

    public static Command Create() => SeededCommand.Create(
        "random", "Random vehicles and routes on the Moon, Mars, Earth and Ceres.", usualCount: 5000,
        (seed, folder) => RandomCase.Draw(seed).WriteTo(folder), Fly);

    private static int Fly(ulong firstSeed, int count, int jobs)
    {
        var flown = new ConcurrentBag<(Planet Planet, Outcome Outcome)>();
        Parallel.For(0, count, new ParallelOptions { MaxDegreeOfParallelism = jobs }, index =>
        {
            var drawn = RandomCase.Draw(firstSeed + (ulong)index);
            var summary = drawn.Fly();
            flown.Add((drawn.Planet, summary.Outcome));
            if (summary.Outcome != Outcome.Landed)
            {
                Console.WriteLine($"Seed {drawn.Seed}, {drawn.Planet.Name}: {summary.Outcome}. {summary.Reason}");
            }
        });

        Console.WriteLine($"\n| World | {string.Join(" | ", Columns)} |\n|---|--:|--:|--:|--:|");
        foreach (var planet in Planet.All)
        {
            var counts = Columns.Select(column => flown.Count(one => one == (planet, column)));
            Console.WriteLine($"| {planet.Name} | {string.Join(" | ", counts)} |");
        }

        int landed = flown.Count(one => one.Outcome == Outcome.Landed), crashed = flown.Count(one => one.Outcome == Outcome.Crashed);
        return Bench.Judge($"\n{crashed} of {count} crashed", "none", crashed == 0)
            & Bench.Judge($"{100.0 * landed / count:F1} % landed", $"{LeastLandedPercent} %", 100 * landed >= LeastLandedPercent * count)
            ? 0
            : 1;
    }
}

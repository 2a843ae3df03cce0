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

    public static Command Create()
    {
        var count = Counted("--count", "How many cases.", 5000);
        var seed = new Option<ulong>("--seed") { Description = "Of the first case.", DefaultValueFactory = _ => 1 };
        var jobs = Counted("--jobs", "How many fly at once.", Environment.ProcessorCount);
        var write = new Option<string>("--write") { Description = "Flies nothing, and writes the files of the first case to this folder." };
        var command = new Command("random", "Random vehicles and routes on the Moon, Mars, Earth and Ceres.") { count, seed, jobs, write };
        command.SetAction(given => given.GetValue(write) is { } folder
            ? Write(given.GetValue(seed), folder)
            : Fly(given.GetValue(seed), given.GetValue(count), given.GetValue(jobs)));
        return command;
    }

    private static Option<int> Counted(string name, string description, int usual) => new(name)
    {
        Description = description,
        DefaultValueFactory = _ => usual,
        CustomParser = given =>
        {
            if (!int.TryParse(given.Tokens[0].Value, out var value) || value < 1)
            {
                given.AddError($"{name} must be a whole number from 1 up.");
            }

            return value;
        },
    };

    private static int Write(ulong seed, string folder)
    {
        RandomCase.Draw(seed).WriteTo(folder);
        Console.WriteLine($"luna sim {Path.Join(folder, RandomCase.MissionFile)} --disperse --seed {seed}");
        return 0;
    }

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

using System.Collections.Concurrent;
using System.CommandLine;
using LunaFsw.Campaigns.Generation;
using LunaFsw.Simulation.Results;

namespace LunaFsw.Benchmarks.Ground;

/// <summary>Flies over random hills, ridges and pits, with a return or a land-now at a random time.</summary>
internal static class TerrainCommand
{
    private static readonly (string Heading, Func<GroundFlight, bool> Holds)[] Columns =
    [
        ("Flights", _ => true),
        ("Refused", flight => flight.Summary.Outcome == Outcome.Refused),
        ("Climbed over rising ground", flight => flight.Summary.Events.Any(raised => raised.Name == "ground-rising")),
        ("Moved to level ground", flight => flight.Summary.Events.Any(raised => raised.Name == "level-ground-chosen")),
        ("Hit the ground in cruise", flight => flight.IsCruiseHit),
        ("Crashed otherwise", flight => flight.Summary.Outcome == Outcome.Crashed && !flight.IsCruiseHit),
    ];

    public static Command Create() => SeededCommand.Create(
        "terrain", "Returns and landings ordered over random hills, ridges and pits.", usualCount: 500,
        (seed, folder) => GroundCase.Draw(seed).WriteTo(folder), Fly);

    private static int Fly(ulong firstSeed, int count, int jobs)
    {
        var flown = new ConcurrentBag<(bool IsLuNaDrone, GroundFlight Flight)>();
        Parallel.For(0, count, new ParallelOptions { MaxDegreeOfParallelism = jobs }, index =>
        {
            var drawn = GroundCase.Draw(firstSeed + (ulong)index);
            var flight = drawn.Fly(isDiverted: true);
            flown.Add((drawn.IsLuNaDrone, flight));
            if (flight.Summary.Outcome is Outcome.Crashed or Outcome.Refused)
            {
                Console.WriteLine($"Seed {drawn.Files.Seed}, {drawn.Files.Planet.Name}, {flight.Command} at {flight.CommandS:F1} s: "
                    + $"{flight.Summary.Outcome}. {flight.Summary.Reason}");
            }
        });

        Console.WriteLine($"\n| Vehicle | {string.Join(" | ", Columns.Select(column => column.Heading))} |");
        Console.WriteLine($"|---|{string.Concat(Columns.Select(_ => "--:|"))}");
        foreach (var (name, isLuNaDrone) in new[] { ("LuNaDrone", true), ("Random", false) })
        {
            var counts = Columns.Select(column => flown.Count(one => one.IsLuNaDrone == isLuNaDrone && column.Holds(one.Flight)));
            Console.WriteLine($"| {name} | {string.Join(" | ", counts)} |");
        }

        var hits = flown.Count(one => one.Flight.IsCruiseHit);
        return Bench.Judge($"\n{hits} of {count} hit the ground in cruise", "none", hits == 0) ? 0 : 1;
    }
}

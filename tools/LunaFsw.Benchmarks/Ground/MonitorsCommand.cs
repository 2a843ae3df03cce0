using System.CommandLine;
using LunaFsw.Campaigns.Generation;
using LunaFsw.Missions;
using LunaFsw.Simulation.Results;

namespace LunaFsw.Benchmarks.Ground;

/// <summary>Flies random vehicles whose files are wrong, or whose tanks are too small, to see the monitors end each flight.</summary>
internal static class MonitorsCommand
{
    private const int Cases = 200;

    public static Command Create()
    {
        var command = new Command("monitors", $"{Cases} random vehicles with each kind of wrong file, and with a tank that is too small.");
        command.SetAction(_ => FlyWrongFiles() & FlyShortTanks() ? 0 : 1);
        return command;
    }

    private static bool FlyWrongFiles()
    {
        Console.WriteLine("| The file gives | Landed | Aborted | Crashed | Strayed | Latest alarm, s | Furthest out, m |");
        Console.WriteLine("|---|--:|--:|--:|--:|--:|--:|");
        var (latestS, furthestM) = (double.NegativeInfinity, 0.0);
        foreach (var wrong in WrongFile.All)
        {
            var flights = Fly(Cases, drawn => wrong.Fly(MissionReader.Parse(drawn.Sources), drawn.Options));
            var (lateS, outsideM) = (flights.Max(flight => flight.LateS), flights.Max(flight => flight.OutsideFenceM));
            Console.WriteLine($"| {wrong.Name} | {Count(Outcome.Landed)} | {Count(Outcome.Aborted)} | {Count(Outcome.Crashed)} "
                + $"| {flights.Count(flight => flight.StrayedS is not null)} | {lateS:F1} | {outsideM:F0} |");
            (latestS, furthestM) = (Math.Max(latestS, lateS ?? latestS), Math.Max(furthestM, outsideM));

            int Count(Outcome outcome) => flights.Count(flight => flight.Summary.Outcome == outcome);
        }

        return Bench.Judge($"\nThe latest alarm: {latestS:F1} s", $"{WrongFile.MostLateS} s", latestS <= WrongFile.MostLateS)
            & Bench.Judge($"Outside the fence: {furthestM:F0} m", $"{WrongFile.MostOutsideM} m", furthestM <= WrongFile.MostOutsideM);
    }

    private static bool FlyShortTanks()
    {
        var flights = Fly(Cases, ShortTank.Fly);
        var (ordered, dry) = (flights.Count(ShortTank.WasOrderedDown), flights.Count(ShortTank.RanDry));
        return Bench.Judge($"With a short tank, {ordered} were ordered to land and {dry} ran dry", "none dry", dry == 0);
    }

    private static T[] Fly<T>(int count, Func<RandomCase, T> fly) =>
        [.. Enumerable.Range(1, count).AsParallel().Select(seed => fly(RandomCase.Draw((ulong)seed)))];
}

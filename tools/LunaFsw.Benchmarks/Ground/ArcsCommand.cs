using System.CommandLine;
using System.Diagnostics;
using LunaFsw.Flight;
using LunaFsw.Flight.Executive;

namespace LunaFsw.Benchmarks.Ground;

internal static class ArcsCommand
{
    private const int Plans = 25;

    public static Command Create()
    {
        var command = new Command("arcs", "The time and memory of one fuel-optimal plan, and of its longest slice.");
        command.SetAction(_ => Measure() ? 0 : 1);
        return command;
    }

    private static bool Measure()
    {
        var arcs = new ArcBenchmarks();
        var planMs = Bench.Run<ArcBenchmarks>()[nameof(arcs.FullPlan)].MedianS() * 1000;
        var bytes = -GC.GetAllocatedBytesForCurrentThread();
        var isFound = arcs.FullPlan();
        bytes += GC.GetAllocatedBytesForCurrentThread();

        // The slices are the same in every plan, so each one's median leaves out the machine's own stalls.
        double[][] slicesUs = [.. Enumerable.Range(0, Plans).Select(_ => TimeSlices(arcs))];
        var worstUs = Enumerable.Range(0, slicesUs[0].Length)
            .Max(slice => slicesUs.Select(plan => plan[slice]).Order().ElementAt(Plans / 2));
        var budgetUs = Schedule.Slots.ToArray().Single(slot => slot.Task == FlightTask.Solve).BudgetUs;
        return Bench.Judge($"a full plan: {planMs:F1} ms in {slicesUs[0].Length} frames", "under 50 ms", isFound && planMs < 50)
            & Bench.Judge($"allocated: {bytes} bytes", "0", bytes == 0)
            & Bench.Judge($"its longest slice: {worstUs:F0} us", $"under {budgetUs} us", worstUs < budgetUs);
    }

    private static double[] TimeSlices(ArcBenchmarks arcs)
    {
        List<double> slicesUs = [];
        for (arcs.Begin(); arcs.Optimiser.IsWorking;)
        {
            var start = Stopwatch.GetTimestamp();
            arcs.Optimiser.Step();
            slicesUs.Add(Stopwatch.GetElapsedTime(start).TotalMicroseconds);
        }

        return [.. slicesUs];
    }
}

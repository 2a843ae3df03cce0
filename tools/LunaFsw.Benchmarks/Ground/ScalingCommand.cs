using System.CommandLine;
using System.Text.Json;

namespace LunaFsw.Benchmarks.Ground;

/// <summary>Runs <c>luna</c> as a user does, a new process each time.</summary>
internal static class ScalingCommand
{
    private static readonly string Mission = Path.Combine("examples", "reference-sortie.toml");

    public static Command Create()
    {
        var runs = new Option<int>("--runs") { Description = "Of the smaller campaign.", DefaultValueFactory = _ => 100 };
        var command = new Command("scaling", "A cold flight, and campaigns on one and two cores and of two sizes.") { runs };
        command.SetAction(given =>
        {
            var scratch = Directory.CreateTempSubdirectory("luna-benchmarks-");
            try
            {
                return Measure(given.GetValue(runs), scratch.FullName) ? 0 : 1;
            }
            finally
            {
                scratch.Delete(recursive: true);
            }
        });
        return command;
    }

    private static bool Measure(int runs, string scratch)
    {
        var coldS = Enumerable.Range(0, 3).Select(i => Child.Run(Child.Luna, "sim", Mission, "--out", Path.Combine(scratch, $"{i}")).WallS)
            .Order().ElementAt(1);
        var (one, two, tenfold) = (Campaign(10 * runs, jobs: 1), Campaign(runs, jobs: 2), Campaign(10 * runs, jobs: 2));
        double cores = one.FlyingS / tenfold.FlyingS, time = tenfold.FlyingS / two.FlyingS, memory = tenfold.PeakMb / two.PeakMb;
        return Bench.Judge($"a cold luna sim: {coldS:F2} s", "under 3 s", coldS < 3)
            & Bench.Judge($"two cores: {cores:F2} times one", "at least 1.8", cores >= 1.8)
            & Bench.Judge($"ten times the runs: {time:F1} times the time", "at most 11", time <= 11)
            & Bench.Judge($"ten times the runs: {tenfold.PeakMb:F0} MB against {two.PeakMb:F0} MB", "within 15 %", memory <= 1.15);

        (double FlyingS, double PeakMb) Campaign(int count, int jobs)
        {
            var folder = Path.Combine(scratch, $"{count}-{jobs}");
            var run = Child.Run(Child.Luna, "campaign", Mission, "--runs", $"{count}", "--jobs", $"{jobs}", "--out", folder, "--json");
            return (JsonElement.Parse(run.Output).GetProperty("wall_s").GetDouble(), run.PeakMb);
        }
    }
}

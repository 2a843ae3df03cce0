using LunaFsw.Campaigns;
using LunaFsw.Campaigns.Runs;
using LunaFsw.Campaigns.Statistics;
using LunaFsw.Campaigns.Storage;
using LunaFsw.Simulation.Results;
using LunaFsw.Tests.Cli;

namespace LunaFsw.Tests.Campaigns;

public sealed class StatisticsTests
{
    private static readonly Campaign MadeUp = new(new("m", "", "v", ""), FirstSeed: 0, Journal.Window + 500, [], false, "");

    [Theory]
    [InlineData(0, 10)]
    [InlineData(10, 10)]
    [InlineData(10_000, 10_000)]
    [InlineData(9_990, 10_000)]
    [InlineData(500_000, 1_000_000)]
    public void AtTheBoundSoManySuccessesHaveAChanceOfOneInTwenty(int successes, int trials)
    {
        var bound = Binomial.LowerBound(successes, trials);
        if (successes == 0)
        {
            Assert.Equal(0, bound);
            return;
        }

        var (logTerm, tail) = (trials * Math.Log(bound), 0.0);
        for (var k = trials; k >= successes; k--)
        {
            tail += Math.Exp(logTerm);
            logTerm += Math.Log(k * (1 - bound) / ((trials - k + 1) * bound));
        }

        Assert.Equal(0.05, tail, 1e-5);
    }

    [Fact]
    public void FindsTheDispersionsThatWerePlanted()
    {
        var summary = new CampaignSummary(MadeUp, Enumerable.Range(0, 1000).Select(seed => Run((ulong)seed)));

        var (signed, size) = (summary.Propellant.Influences().First(), summary.FlightTime.Influences().First());
        Assert.Equal(("isp_percent", -1, false), (signed.Dispersion, Math.Round(signed.R, 6), signed.IsOfSize));
        Assert.Equal(("main_thrust_percent", 1, true), (size.Dispersion, Math.Round(size.R, 6), size.IsOfSize));
        Assert.Equal(1000, summary.Propellant.Bins.Sum());
    }

    [Fact]
    public void OneSlowRunLeavesTheJournalSortable()
    {
        using var scratch = new ScratchFolder();
        using var folder = CampaignFolder.Open(scratch.Root, MadeUp, Shard.Whole);
        using var windowFull = new ManualResetEventSlim();
        var cancel = TestContext.Current.CancellationToken;
        void Stored()
        {
            if (folder.Journal.Count == Journal.Window - 1)
            {
                windowFull.Set();
            }
        }

        RunResult Fly(ulong seed) => seed > 0 || windowFull.Wait(60_000, cancel) ? Run(seed) : throw new TimeoutException();
        new Dispatcher(folder.Journal, Fly, Stored).Run(jobs: 3, cancel);

        using var reread = new Journal(scratch.Root, folder.Manifest);
        Assert.Equal(Enumerable.Range(0, MadeUp.Runs), reread.InSeedOrder().Select(run => (int)run.Seed));
    }

    private static RunResult Run(ulong seed)
    {
        var random = new Random((int)seed);
        double[] draws = [.. DrawnDispersions.All.Select(_ => random.NextDouble() - 0.5)];
        return new(seed, Outcome.Landed, "", 2 - draws[1], Math.Abs(draws[2]), 1, null, null, null, [], null, draws);
    }
}

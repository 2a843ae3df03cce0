using LunaFsw.SystemTests.Support;
using LunaFsw.Tests.Cli;

namespace LunaFsw.SystemTests;

public sealed class SlurmTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task A_campaign_through_Slurm_gives_the_runs_of_one_process()
    {
        string[] campaign = ["campaign", ShortHop.WriteTo(scratch), "--runs", "5", "--seed", "11"];
        var onSlurm = new Tool(Repository.PathOf("tests/with-slurm.sh"), [Tool.Luna.Program, .. Tool.Luna.FirstArguments]);

        (await Tool.Luna.Run([.. campaign, "--out", scratch.PathOf("here")])).Expect();
        (await onSlurm.Run([.. campaign, "--slurm", "--shards", "2", "--out", scratch.PathOf("100%j")])).Expect();

        Assert.Contains("2 of 2 flights landed", scratch.Read("100%j/slurm/shard-0.log"));
        Assert.Contains("3 of 3 flights landed", scratch.Read("100%j/slurm/shard-1.log"));
        Assert.Equal(scratch.Read("here/runs.csv"), scratch.Read("100%j/runs.csv"));
    }

    [Fact]
    public async Task Without_sbatch_the_cause_is_named()
    {
        var luna = new Tool("sh", "-c", "host=$(command -v \"$0\"); PATH= exec \"$host\" \"$@\"", Tool.Luna.Program);

        var run = await luna.Run(
            [.. Tool.Luna.FirstArguments, "campaign", ShortHop.WriteTo(scratch), "--runs", "2", "--slurm", "--out", scratch.PathOf("c")]);

        Assert.Contains("needs sbatch on the PATH", run.Expect(2).Error);
    }
}

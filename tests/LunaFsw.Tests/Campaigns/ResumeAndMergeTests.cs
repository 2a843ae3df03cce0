using System.Text.RegularExpressions;
using LunaFsw.Campaigns;
using LunaFsw.Campaigns.Runs;
using LunaFsw.Campaigns.Storage;
using LunaFsw.Tests.Cli;

namespace LunaFsw.Tests.Campaigns;

public sealed partial class ResumeAndMergeTests : IDisposable
{
    private readonly HopCampaign hop = new();

    public void Dispose() => hop.Dispose();

    [Fact]
    public void Results_depend_on_neither_jobs_nor_shards()
    {
        hop.Fly("one", "--jobs", "1");
        hop.Fly("three", "--jobs", "3");
        Assert.All([0, 1, 2], i => Assert.Equal(0, hop.Fly($"s{i}", "--shard", $"{i}/3").ExitCode));

        Assert.Equal(0, hop.Merge("merged", "s2", "s0", "s1").ExitCode);

        Assert.Equal(HopCampaign.Runs, hop.Rows("one/runs.csv").Count);
        AssertSameResults("one", "three");
        AssertSameResults("one", "merged");
    }

    [Fact]
    public void A_stopped_campaign_resumes()
    {
        hop.Fly("whole");
        var campaign = Manifest.Read(hop.Scratch.PathOf("whole"))!.Campaign;
        using (var folder = CampaignFolder.Open(hop.Scratch.PathOf("stopped"), campaign, Shard.Whole))
        {
            using var stop = new CancellationTokenSource();
            new Dispatcher(folder.Journal, new RunFlier(campaign).Fly, stop.Cancel).Run(jobs: 1, stop.Token);
            hop.Fly("stopped").AssertBadInput("in use by another luna");
        }

        hop.Merge("merged", "stopped").AssertBadInput("unfinished, with 1 of 4 runs");
        Assert.Equal(1, hop.Fly("stopped", "--json").Json.GetProperty("resumed_runs").GetInt32());
        AssertSameResults("whole", "stopped");
    }

    [Fact]
    public void A_torn_last_line_and_a_gap_are_flown_again()
    {
        hop.Fly("whole");
        hop.Fly("torn", "--jobs", "1");
        var lines = hop.Scratch.Read("torn/runs.jsonl").Split('\n');
        hop.Scratch.Write("torn/runs.jsonl", $"\uFEFF{lines[2]}\r\n{lines[0]}\n{lines[3][..100]}");
        File.Delete(hop.Scratch.PathOf("torn/runs.csv"));

        Assert.Equal(2, hop.Fly("torn", "--json").Json.GetProperty("resumed_runs").GetInt32());
        AssertSameResults("whole", "torn");
    }

    [Fact]
    public void A_folder_of_another_campaign_is_refused_and_kept()
    {
        hop.Fly("c");
        var before = hop.Scratch.Read("c/runs.jsonl");

        hop.Fly("c", "--seed", "2").AssertBadInput("different first seed");
        hop.Fly("c", "--shard", "0/2").AssertBadInput("not 0/2");
        ShortHop.WriteTo(hop.Scratch, upM: 5);
        hop.Fly("c").AssertBadInput("different mission text");

        Assert.Equal(before, hop.Scratch.Read("c/runs.jsonl"));
    }

    [Fact]
    public void Merge_names_missing_shards_and_refuses_other_campaigns()
    {
        hop.Fly("s1", "--shard", "1/3");
        ShortHop.WriteTo(hop.Scratch, upM: 5);
        hop.Fly("other", "--shard", "0/3");

        hop.Merge("merged", "s1").AssertBadInput("shard 0/3 is missing; shard 2/3 is missing");
        hop.Merge("merged", "s1", "other").AssertBadInput("different mission text");

        Assert.False(Path.Exists(hop.Scratch.PathOf("merged")));
    }

    /// <summary>The drawing library numbers its clip paths through the life of the process.</summary>
    [GeneratedRegex("cl_[0-9a-f]+")]
    private static partial Regex ClipId();

    private void AssertSameResults(string expected, string actual)
    {
        Assert.Equal(hop.Scratch.Read($"{expected}/runs.csv"), hop.Scratch.Read($"{actual}/runs.csv"));
        Assert.Equal(Report(expected), Report(actual));
    }

    private string Report(string folder) => ClipId().Replace(hop.Scratch.Read($"{folder}/report.html"), "");
}

using LunaFsw.SystemTests.Support;
using LunaFsw.Tests.Cli;

namespace LunaFsw.SystemTests;

public sealed class CampaignSignalTests : IDisposable
{
    private const int Runs = 100;

    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("INT", 130)]
    [InlineData("KILL", 137)]
    public async Task The_same_command_resumes_after_a_signal(string signal, int exitCode)
    {
        var luna = Tool.Luna with { WorkingFolder = scratch.Root };
        string[] campaign = ["campaign", ShortHop.WriteTo(scratch, upM: 40), "--runs", $"{Runs}", "--json"];

        // With job control on, a background process does not ignore SIGINT.
        var script = $"""
            set -m
            env --default-signal=INT {luna.ShellWords} "$@" --jobs 1 &
            until grep -qs seed out/*/runs.jsonl || ! kill -0 $!; do sleep 0.02; done
            kill -{signal} $!
            wait $!
            """;
        (await new Tool("bash", "-c", script, "bash") { WorkingFolder = scratch.Root }.Run(campaign)).Expect(exitCode);
        var folder = Assert.Single(Directory.GetDirectories(scratch.PathOf("out")));
        var kept = File.ReadAllText(Path.Join(folder, "runs.jsonl")).Count('\n');

        Assert.InRange(kept, 1, Runs - 1);
        Assert.Contains($"\"resumed_runs\": {kept},", (await luna.Run(campaign)).Expect().Output);
        Assert.Equal(
            Enumerable.Range(1, Runs).Select(seed => $"{seed}"),
            File.ReadLines(Path.Join(folder, "runs.csv")).Skip(1).Select(row => row.Split(',')[0]));
    }
}

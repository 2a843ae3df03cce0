using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using LunaFsw.Campaigns;
using LunaFsw.Campaigns.Output;
using LunaFsw.Campaigns.Runs;
using LunaFsw.Campaigns.Statistics;
using LunaFsw.Campaigns.Storage;
using LunaFsw.Tests.Cli;
using LunaFsw.Tests.Telemetry.Recording;

namespace LunaFsw.Tests.Campaigns;

public sealed partial class CampaignTests : IDisposable
{
    private readonly HopCampaign hop = new();

    public void Dispose() => hop.Dispose();

    [Fact]
    public void Each_run_is_the_dispersed_sim_of_its_seed()
    {
        var run = hop.Fly("c", "--seed", "7", "--json");

        Assert.Equal((0, HopCampaign.Runs), (run.ExitCode, run.Json.GetProperty("outcomes").GetProperty("landed").GetInt32()));
        Assert.Equal(0, run.Json.GetProperty("condition_rate").GetDouble());
        Assert.All(run.Json.GetProperty("within_3_sigma").EnumerateObject(), axis => Assert.InRange(axis.Value.GetDouble(), 0.9, 1));
        var rows = hop.Rows("c/runs.csv");
        Assert.Equal(["7", "8", "9", "10"], rows.Select(row => row["seed"]));
        Assert.Distinct(rows.Select(row => row["propellant_used_kg"]));
        Assert.All(rows, row => AssertSameFlight(row, Sim("sim", hop.Mission, "--disperse", "--seed", row["seed"])));
        Assert.DoesNotContain("<b>Hop", hop.Scratch.Read("c/report.html"));
    }

    [Theory]
    [InlineData]
    [InlineData("--random-fault")]
    public void The_command_given_for_a_failure_flies_it_again(params string[] options)
    {
        var faults = hop.Scratch.Write("f.toml", "[[faults]]\nkind = 'valve-stuck-closed'\ntarget = 'main'\nat_s = 9");
        hop.Mission = ShortHop.WriteTo(hop.Scratch, upM: 30);

        var run = hop.Fly("c", ["--faults", faults, .. options]);

        Assert.Equal((1, ""), (run.ExitCode, run.Error));
        var (rows, failures) = (hop.Rows("c/runs.csv"), hop.Rows("c/failures.csv"));
        Assert.Equal(options.Length > 0 ? HopCampaign.Runs : 1, rows.DistinctBy(row => row["fault"]).Count());
        Assert.Equal(rows.Where(row => row["outcome"] == "crashed").Select(row => row["seed"]), failures.Select(row => row["seed"]));
        Assert.All(failures, failure =>
        {
            Assert.Contains(failure["command"], run.Output);
            AssertSameFlight(rows.Single(row => row["seed"] == failure["seed"]), Sim([.. Words(failure["command"]).Skip(1)]));
        });
    }

    [Fact]
    public void Flaws_are_recorded_and_a_sigma_that_leaves_one_out_is_shown_up()
    {
        var sources = LoggedFlight.HopSources with
        {
            MissionText = LoggedFlight.HopSources.MissionText.Replace("east_m = 0", "east_m = 5"),
            VehicleText = $"{LoggedFlight.HopSources.VehicleText}\n[as_built]\nheading_error_deg = [40, 50]",
        };
        var flawed = new Campaign(sources, FirstSeed: 1, Runs: 1, Faults: [], RandomFault: false, Software: "");
        var run = new RunFlier(flawed).Fly(1);
        var summary = new CampaignSummary(flawed, [run, run with { Conditions = ["engine-weak", "altimeter-out"] }]);
        using StringWriter file = new();
        RunsCsv.Write(file, flawed, [run]);
        string[] lastColumn = [.. file.ToString().Split('\n').Select(line => line.Split(',')[^1])];

        Assert.Equal("heading_error_deg", lastColumn[0]);
        Assert.InRange(Math.Abs(double.Parse(lastColumn[1], CultureInfo.InvariantCulture)), 40, 50);
        Assert.Equal(0.5, summary.ConditionRate);
        Assert.Equal(run.FlightTimeS * 10, run.Containment!.Value.Samples, 25.0);
        Assert.InRange(summary.Containment.Shares()!.Value.Y, 0, 0.7);
        Assert.InRange(summary.Containment.Shares()!.Value.Z, 0.9, 1);
    }

    [Fact]
    public void Text_never_becomes_a_formula()
    {
        const string Formula = "=SUM(1,\"2\")";
        hop.Fly("c");
        var campaign = Manifest.Read(hop.Scratch.PathOf("c"))!.Campaign;
        RunResult[] runs = [new RunFlier(campaign).Fly(1) with { Outcome = LunaFsw.Simulation.Results.Outcome.Crashed, Reason = Formula }];
        using StringWriter all = new(), failures = new();

        RunsCsv.Write(all, campaign, runs);
        new Reproduction(campaign, hop.Scratch.Root).Write(failures, runs);

        Assert.All([all, failures], file => Assert.Contains("\n1,crashed,\"'=SUM(1,\"\"2\"\")\",", file.ToString()));
    }

    /// <summary>With no failures the bound is 0.05^(1/n), and with one success 1 - 0.95^(1/n).</summary>
    [Theory]
    [InlineData(0, 10, 0)]
    [InlineData(1, 1, 0.05)]
    [InlineData(1, 10, 0.005116)]
    [InlineData(5, 10, 0.222441)]
    [InlineData(9, 10, 0.605837)]
    [InlineData(59, 59, 0.950492)]
    [InlineData(10_000, 10_000, 0.999700)]
    [InlineData(9_990, 10_000, 0.998304)]
    [InlineData(500_000, 1_000_000, 0.499177)]
    [InlineData(Campaign.MaxRuns, Campaign.MaxRuns, 1)]
    public void The_confidence_bound_is_Clopper_and_Pearsons(int successes, int trials, double bound) =>
        Assert.Equal(bound, Binomial.LowerBound(successes, trials), tolerance: 1e-6);

    [Theory]
    [InlineData("--shard needs I/N", "--shard", "2/2")]
    [InlineData("more than the 4 runs", "--shard", "0/5")]
    [InlineData("--jobs needs a whole number", "--jobs", "0")]
    [InlineData("--random-fault needs --faults", "--random-fault")]
    [InlineData("--shards goes with --slurm", "--shards", "2")]
    [InlineData("pass the last seed", "--seed", "18446744073709551615")]
    public void A_mistake_is_named_before_anything_is_written(string cause, params string[] options)
    {
        hop.Fly("c", options).AssertBadInput(cause);

        Assert.False(Path.Exists(hop.Scratch.PathOf("c")));
    }

    private static void AssertSameFlight(Dictionary<string, string> row, JsonElement sim)
    {
        Assert.Equal((row["outcome"], row["reason"]), (sim.GetProperty("outcome").GetString(), sim.GetProperty("reason").GetString()));
        Assert.All(["propellant_used_kg", "flight_time_s"], name =>
            Assert.Equal(double.Parse(row[name], CultureInfo.InvariantCulture), sim.GetProperty(name).GetDouble(), tolerance: 1e-6));
    }

    private static IEnumerable<string> Words(string command) => ShellWord().Matches(command)
        .Select(word => string.Concat(word.Groups["text"].Captures.Select(piece => piece.Value)));

    [GeneratedRegex(@"(?:'(?<text>[^']*)'|\\(?<text>.)|(?<text>[^ '\\]))+")]
    private static partial Regex ShellWord();

    private JsonElement Sim(params string[] words) => LunaRun.Of([.. words, "--out", hop.Scratch.PathOf("sim"), "--json"]).Json;
}

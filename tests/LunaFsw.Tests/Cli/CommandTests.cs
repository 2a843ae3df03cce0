using System.Net;
using System.Text.Json;

namespace LunaFsw.Tests.Cli;

public sealed class CommandTests : IDisposable
{
    private static readonly string Sortie = Examples.PathOf("reference-sortie.toml");

    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Plan_gives_the_design_studys_budget()
    {
        var run = LunaRun.Of("plan", Sortie, "--json");

        Assert.Equal((0, ""), (run.ExitCode, run.Error));
        var legs = run.Json.GetProperty("legs").EnumerateArray().ToList();
        Assert.Equal(
            "ascent hover translation hover descent hover ascent hover translation hover descent",
            string.Join(' ', legs.Select(leg => leg.GetProperty("kind").GetString())));
        AssertCosts(0.243, 15.5, legs[1], legs[3], legs[5]);
        AssertCosts(0.082, 5.5, legs[7], legs[9]);
        AssertCosts(2.050, 122.17, run.Json);
    }

    [Fact]
    public void Plan_gives_the_same_forecast_as_text_and_as_JSON()
    {
        var (text, expected) = (LunaRun.Of("plan", Sortie).Output, LunaRun.Of("plan", Sortie, "--json").Json.GetProperty("expected"));

        var landing = Assert.Single(expected.GetProperty("landings").EnumerateArray());
        Assert.Equal(2.12, expected.GetProperty("propellant_kg").GetDouble(), 0.02);
        Assert.Equal(7.8, landing.GetProperty("drift_m").GetDouble(), 0.5);
        Assert.Matches($"Control margin +{expected.GetProperty("control_margin").GetDouble():F1} ", text);
        Assert.Matches($"Limit cycle: tilt, deg +{expected.GetProperty("limit_cycle").GetProperty("tilt_deg").GetDouble():F2} ", text);
        Assert.Matches($" 6 +{landing.GetProperty("drift_m").GetDouble():F1} +{landing.GetProperty("drift_mps").GetDouble():F2} ", text);
    }

    [Fact]
    public void Plan_says_why_a_mission_is_ruled_out()
    {
        var text = LunaRun.Of("plan", TooLong());
        var json = LunaRun.Of("plan", TooLong(), "--json");

        Assert.Equal((1, 1), (text.ExitCode, json.ExitCode));
        Assert.Contains($"refused: {json.Json.GetProperty("refusals")[0].GetString()}", text.Output);
    }

    [Fact]
    public void Sim_prints_the_legs_and_writes_the_files()
    {
        var run = LunaRun.Of("sim", Sortie, "--out", scratch.Root);

        Assert.Equal((0, ""), (run.ExitCode, run.Error));
        Assert.Matches(@"(?s)ascent.*translation.*descent.*total.*\nlanded: .*\ntouchdown: ", run.Output);
        Assert.Contains($"report: {scratch.PathOf("report.html")}", run.Output);
        Assert.Equal(
            ["flight.mcap", "report.html", "summary.json", "truth.csv", "valves.csv"],
            Directory.GetFiles(scratch.Root).Select(Path.GetFileName).Order());
    }

    [Fact]
    public void Sim_with_json_prints_the_summary_alone()
    {
        var run = LunaRun.Of("sim", Sortie, "--seed", "7", "--disperse", "--json", "--out", scratch.Root);

        Assert.Equal(scratch.Read("summary.json"), run.Output);
        Assert.Equal("landed", run.Json.GetProperty("outcome").GetString());
        Assert.Equal((7, true), (run.Json.GetProperty("seed").GetInt32(), run.Json.GetProperty("dispersed").GetBoolean()));
        Assert.Equal(
            ["vertical_mps", "horizontal_mps", "tilt_deg", "miss_m"],
            run.Json.GetProperty("touchdown").EnumerateObject().Select(field => field.Name));
        Assert.Equal(10, run.Json.GetProperty("waypoints")[2].GetProperty("dwell_s").GetDouble(), 0.5);
    }

    [Fact]
    public void A_refused_flight_leaves_files_that_say_why()
    {
        var run = LunaRun.Of("sim", TooLong(), "--json", "--out", scratch.Root);

        Assert.Equal((1, "refused"), (run.ExitCode, run.Json.GetProperty("outcome").GetString()));
        Assert.Equal(JsonValueKind.Null, run.Json.GetProperty("touchdown").ValueKind);
        Assert.Single(File.ReadAllLines(scratch.PathOf("truth.csv")));
        Assert.Single(File.ReadAllLines(scratch.PathOf("valves.csv")));
        Assert.Contains(run.Json.GetProperty("reason").GetString()!, WebUtility.HtmlDecode(scratch.Read("report.html")));
    }

    [Theory]
    [InlineData("file")]
    [InlineData("file/below")]
    public void Sim_refuses_a_place_it_cannot_write_to(string place)
    {
        scratch.Write("file", "mine");

        LunaRun.Of("sim", Sortie, "--out", scratch.PathOf(place)).AssertBadInput($"{scratch.PathOf(place)}: cannot write there");

        Assert.Equal("mine", scratch.Read("file"));
    }

    private static void AssertCosts(double propellantKg, double timeS, params JsonElement[] rows)
    {
        Assert.Equal(propellantKg, rows.Sum(row => row.GetProperty("propellant_kg").GetDouble()), 0.002);
        Assert.Equal(timeS, rows.Sum(row => row.GetProperty("time_s").GetDouble()), 0.02);
    }

    private string TooLong() => scratch.Write(
        "long.toml", File.ReadAllText(Sortie).Replace("dwell_s = 10.0", "dwell_s = 200.0", StringComparison.Ordinal));
}

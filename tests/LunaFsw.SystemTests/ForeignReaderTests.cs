using System.Globalization;
using System.Text.Json;
using LunaFsw.SystemTests.Support;
using LunaFsw.Tests.Cli;

namespace LunaFsw.SystemTests;

/// <summary>Libraries that share no code with the product read the log, and find in it what the plant saw.</summary>
public sealed class ForeignReaderTests(ForeignReaderTests.Flown flight) : IClassFixture<ForeignReaderTests.Flown>
{
    [Fact]
    public void The_log_holds_its_mission_and_every_frame()
    {
        Assert.Equal(File.ReadAllText(Data.ReferenceSortie), flight.Log.Attachment("mission.toml"));
        Assert.Equal("1", flight.Log.Metadata("lunafsw", "format_version"));
        var outputs = flight.Log.On("/outputs");
        Assert.Equal(Enumerable.Range(0, flight.Log.On("/inputs").Count), outputs.Select(output => (int)Number(output, "frame")));
        Assert.All(outputs, output => Assert.Equal(Number(output, "log_time_ns"), 1000 * Number(output, "time_us")));
    }

    [Fact]
    public void Its_valves_move_when_the_pins_did()
    {
        var valves = flight.Log.On("/valve_commands");
        var logged =
            from pair in valves.Zip(valves.Skip(1))
            from valve in pair.Second.EnumerateObject()
            where valve.Name.StartsWith('v') && valve.Value.GetBoolean() != pair.First.GetProperty(valve.Name).GetBoolean()
            select (flight.MsSinceLaunch(pair.Second), valve.Name.Split('_', 2)[1], valve.Value.GetBoolean());

        var atPins = flight.Rows("valves.csv")
            .Select(row => (Ms(row["t_s"]), row["valve"].Replace('-', '_'), row["open"] == "1")).ToList();

        Assert.True(atPins.Count > 100);
        Assert.Equal(atPins.Order(), logged.Order());
    }

    [Theory]
    [InlineData("/estimate", "up_m", 1.0)]
    [InlineData("/estimate", "v_east_mps", 0.1)]
    [InlineData("/estimate", "v_up_mps", 0.1)]
    [InlineData("/estimate", "qy", 0.005)]
    [InlineData("/estimate", "mass_kg", 0.1)]
    [InlineData("/inputs", "rate_y_radps", 0.02)]
    public void Its_values_follow_the_truth(string topic, string field, double tolerance)
    {
        var logged = flight.Log.On(topic).ToDictionary(flight.MsSinceLaunch, message => Number(message, field));
        var truth = flight.InTheAir(field);

        Assert.True(truth.Values.Max() - truth.Values.Min() > 10 * tolerance, "The tolerance is too wide to show anything.");
        Assert.All(truth, sample => Assert.Equal(sample.Value, logged[sample.Key], tolerance));
    }

    [Fact]
    public void Its_drift_to_the_east_is_within_the_bounds_that_it_logs()
    {
        // The filter is sure of its place on the pad, so its bound starts from zero.
        const double AtLiftOffM = 0.001;
        var logged = flight.Log.On("/estimate").ToDictionary(flight.MsSinceLaunch);

        Assert.All(flight.InTheAir("east_m"), sample =>
            Assert.Equal(
                sample.Value, Number(logged[sample.Key], "east_m"), AtLiftOffM + (3 * Number(logged[sample.Key], "sigma_east_m"))));
    }

    [Fact]
    public void Its_events_are_those_of_the_summary()
    {
        var summary = JsonElement.Parse(flight.Folder.Read("summary.json")).GetProperty("events").EnumerateArray()
            .Select(raised => (Ms: (long)Math.Round(1000 * Number(raised, "t_s")), Name: Text(raised, "name"))).ToList();

        var logged = flight.Log.On("/events");
        var modes = logged.Where(raised => Text(raised, "name") == "mode-changed").Select(raised => $"mode-{Text(raised, "subject_name")}");

        Assert.Equal(summary.Select(raised => raised.Ms), logged.Select(flight.MsSinceLaunch));
        Assert.Equal(summary.Select(raised => raised.Name).Where(name => name.StartsWith("mode-", StringComparison.Ordinal)), modes);
        Assert.Contains("mode-flying", modes);
    }

    [Fact]
    public async Task The_index_finds_a_span_of_time()
    {
        var span = await ForeignReading.Of(flight.LogFile, 20_000_000_000, 22_499_000_000);

        Assert.Equal(Enumerable.Range(20_000, 2500), span.On("/inputs").Select(sample => (int)Number(sample, "time_us") / 1000));
    }

    [Fact]
    public async Task A_cut_damaged_and_padded_log_is_read_once_it_is_recovered()
    {
        var (damaged, recovered) = (flight.Folder.PathOf("damaged.mcap"), flight.Folder.PathOf("recovered.mcap"));
        var bytes = File.ReadAllBytes(flight.LogFile)[..3_000_001];
        bytes.AsSpan(1_000_000, 100_000).Fill(0xFF);
        File.WriteAllBytes(damaged, [.. bytes, .. new byte[4096]]);
        (await ForeignReading.Reader.Run(damaged)).Expect(1);

        var recovery = JsonElement.Parse((await Tool.Luna.Run("recover", damaged, "--out", recovered, "--json")).Expect().Output);
        var log = await ForeignReading.Of(recovered);

        Assert.Equal(Number(recovery, "messages"), log.Messages);
        Assert.InRange(log.Messages / (double)flight.Log.Messages * new FileInfo(flight.LogFile).Length, 2_200_000, 3_300_000);
        Assert.Equal(flight.Log.Attachment("vehicle.toml"), log.Attachment("vehicle.toml"));
        Assert.Contains("between", log.Metadata("recovery", "loss_1"));
        var original = flight.Log.On("/inputs").Select(sample => sample.GetRawText()).ToHashSet();
        Assert.All(log.On("/inputs"), sample => Assert.Contains(sample.GetRawText(), original));
    }

    private static double Number(JsonElement message, string field) => message.GetProperty(field).GetDouble();

    private static string Text(JsonElement message, string field) => message.GetProperty(field).GetString()!;

    private static double Real(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static long Ms(string seconds) => (long)Math.Round(1000 * Real(seconds));

    /// <summary>One reference sortie for all these tests.</summary>
    public sealed class Flown : IAsyncLifetime
    {
        private double launchUs;

        internal ScratchFolder Folder { get; } = new();

        internal string LogFile => Folder.PathOf("flight.mcap");

        internal ForeignReading Log { get; private set; } = new(default);

        public async ValueTask InitializeAsync()
        {
            (await Tool.Luna.Run("sim", Data.ReferenceSortie, "--out", Folder.Root)).Expect();
            Log = await ForeignReading.Of(LogFile);
            var launch = Log.On("/inputs").Single(frame => Text(frame, "command").EndsWith("launch", StringComparison.OrdinalIgnoreCase));
            launchUs = Number(launch, "time_us");
        }

        public ValueTask DisposeAsync()
        {
            Folder.Dispose();
            return ValueTask.CompletedTask;
        }

        internal long MsSinceLaunch(JsonElement message) => (long)Math.Round((Number(message, "time_us") - launchUs) / 1000);

        internal Dictionary<long, double> InTheAir(string column) =>
            Rows("truth.csv").Where(row => row["contact"] == "0").ToDictionary(row => Ms(row["t_s"]), row => Real(row[column]));

        internal IEnumerable<Dictionary<string, string>> Rows(string csvFile)
        {
            var rows = File.ReadLines(Folder.PathOf(csvFile)).Select(line => line.Split(',')).ToList();
            return rows.Skip(1).Select(row => rows[0].Zip(row).ToDictionary());
        }
    }
}

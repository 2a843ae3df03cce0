using System.Globalization;
using LunaFsw.Signals;
using LunaFsw.Telemetry.Dictionary;
using LunaFsw.Tests.Telemetry.Recording;

namespace LunaFsw.Tests.Cli;

public sealed class LogCommandTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    private static byte[] Hop => LoggedFlight.Hop.Bytes;

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Sim_moves_each_earlier_log_aside_and_says_so()
    {
        _folder.Write("short.toml", LoggedFlight.HopSources.VehicleText);
        var mission = _folder.Write("hop.toml", LoggedFlight.HopSources.MissionText.Replace("lunadrone", "short.toml"));
        _folder.Write("flight.mcap", "second");
        _folder.Write("flight-1.mcap", "first");

        var run = LunaRun.Of("sim", mission, "--out", _folder.Root, "--json");

        Assert.Equal((0, "first", "second"), (run.ExitCode, _folder.Read("flight-1.mcap"), _folder.Read("flight-2.mcap")));
        Assert.Contains("flight-2.mcap", run.Error);
        var replay = LunaRun.Of("replay", _folder.PathOf("flight.mcap"), "--json");
        Assert.Equal((0, 0, ""), (replay.ExitCode, replay.Json.GetProperty("mismatches").GetInt32(), replay.Error));
    }

    [Fact]
    public void Replay_exits_with_1_and_names_the_frame_of_an_altered_input()
    {
        var timeUs = LoggedFlight.Read(Hop, Channels.Inputs).First(frame => frame.Command == FlightCommand.Launch).TimeUs + 777_000;
        var log = Save(EditedLog.With(Hop, Channels.Inputs, timeUs, frame => frame with { Imu = frame.Imu with { RateRadps = default } }));

        var run = LunaRun.Of("replay", log, "--json");

        Assert.Equal((1, timeUs), (run.ExitCode, run.Json.GetProperty("first_mismatch").GetProperty("time_us").GetInt64()));
    }

    [Fact]
    public void Export_gives_every_number_in_full_and_no_formula()
    {
        var log = EditedLog.With(Hop, Channels.Inputs, 1_000_000, frame => frame with { Range = new(0, double.NegativeInfinity) });

        Assert.Equal(0, LunaRun.Of("export", Save(log), "--out", _folder.Root).ExitCode);

        var rows = File.ReadLines(_folder.PathOf("inputs.csv")).Select(line => line.Split(',')).ToArray();
        var column = Array.IndexOf(rows[0], "rate_y_radps");
        Assert.Equal(
            LoggedFlight.Read(Hop, Channels.Inputs).Select(frame => frame.Imu.RateRadps.Y),
            rows.Skip(1).Select(row => double.Parse(row[column], CultureInfo.InvariantCulture)));
        Assert.Contains("'-Infinity", rows.Single(row => row[0] == "1000000"));
        Assert.Contains(",mode-changed,flying\n", _folder.Read("events.csv"));
    }

    [Theory]
    [InlineData(0.05, "<b>unlaunched</b>", "Time from power-on")]
    [InlineData(0.55, "<b>unfinished</b>", "Valve pulses")]
    public void A_cut_and_padded_log_gives_what_it_holds_and_says_what_is_lost(double share, string verdict, string figure)
    {
        var log = Save([.. Hop.AsSpan(0, (int)(Hop.Length * share)), .. new byte[4096]]);

        LunaRun[] runs = [LunaRun.Of("report", log), LunaRun.Of("replay", log), LunaRun.Of("export", log, "--out", _folder.Root)];

        Assert.All(runs, run => Assert.Equal((0, true), (run.ExitCode, run.Error.Contains("Lost from the log"))));
        Assert.All([verdict, figure, "Tank and bus", "Lost from the log"], words => Assert.Contains(words, _folder.Read("flight.html")));
    }

    [Fact]
    public void A_log_that_has_lost_its_mission_still_reports()
    {
        var bytes = Hop.ToArray();
        bytes[bytes.AsSpan().IndexOf("[[waypoints]]"u8)] ^= 1;

        Assert.Equal(0, LunaRun.Of("report", Save(bytes)).ExitCode);
        Assert.Contains("Estimate and uncertainty", _folder.Read("flight.html"));
        LunaRun.Of("replay", Save(bytes)).AssertBadInput("mission or vehicle file is lost");
    }

    [Fact]
    public void A_report_never_replaces_a_log()
    {
        var log = Save(Hop);

        LunaRun.Of("report", log, "--out", log).AssertBadInput("is a flight log");
        Assert.Equal(Hop.Length, new FileInfo(log).Length);
    }

    private string Save(byte[] log)
    {
        File.WriteAllBytes(_folder.PathOf("flight.mcap"), log);
        return _folder.PathOf("flight.mcap");
    }
}

using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using LunaFsw.Tests.Missions;
using static LunaFsw.Tests.Onboard.SimulatedBoard;

namespace LunaFsw.Tests.Onboard;

public sealed class MonitorTests : IDisposable
{
    private readonly SimulatedBoard _board = new("\n[scanner]\nmodel = \"vlp-16\"\n");

    public MonitorTests() => _board.BenchText += "scanner.source = \"udp\"\n";

    public void Dispose() => _board.Dispose();

    [Fact]
    public void Each_refresh_gives_every_sensor_in_units_with_its_rate_and_no_valve_opens()
    {
        _board.At(600_000, () => _board.Levels[SwitchLine] = false);

        var refreshes = Monitor("--seconds", "2", "--rate", "2");

        Assert.Equal([0.5, 1, 1.5, 2], refreshes.Select(refresh => (double)refresh["elapsed_s"]!));
        var last = refreshes[^1];
        Assert.All(
            [("imu", 1000), ("altimeter", 100), ("tank_gauge", 20), ("power_monitor", 20), ("scanner", 754), ("arming_switch", 1000)],
            ((string Key, int Hz) sensor) =>
            {
                Assert.Equal(("ok", 0), ((string?)last[sensor.Key]!["state"], (int)last[sensor.Key]!["errors"]!));
                Assert.Equal(sensor.Hz, (double)last[sensor.Key]!["rate_hz"]!, 1.0);
            });
        Assert.Equal(1.62, (double)last["imu"]!["specific_force_mps2"]![2]!, 0.05);
        Assert.Equal(22, (double)last["tank_gauge"]!["tank_pressure_bar"]!, 0.5);
        Assert.InRange((double)last["power_monitor"]!["bus_voltage_v"]!, 15, 22);
        Assert.InRange((double)last["scanner"]!["nearest_m"]!, 0.4, 5);
        Assert.Equal([true, false, false, false], refreshes.Select(refresh => (bool)refresh["arming_switch"]!["closed"]!));
        Assert.Empty(_board.Edges);
    }

    [Fact]
    public void A_sensor_that_cannot_be_opened_is_shown_so_and_tried_again_while_the_others_go_on()
    {
        _board.SerialProblem = "There is no adapter.";
        _board.At(1_500_000, () => _board.SerialProblem = null);

        var refreshes = Monitor("--seconds", "3", "--rate", "1");

        Assert.Equal(
            """{"state":"failed","rate_hz":0,"errors":2,"problem":"There is no adapter.","range_m":null}""",
            refreshes[0]["altimeter"]!.ToJsonString());
        Assert.Equal(("ok", "ok"), ((string?)refreshes[0]["imu"]!["state"], (string?)refreshes[^1]["altimeter"]!["state"]));
    }

    [Fact]
    public void A_gauge_that_stops_answering_shows_no_old_value()
    {
        _board.At(1_000_000, () => _board.Tank.IsGone = true);

        var tank = Monitor("--seconds", "2", "--rate", "1")[^1]["tank_gauge"]!;

        Assert.Equal(("failed", null), ((string?)tank["state"], tank["tank_pressure_bar"]));
        Assert.StartsWith("ADS1115", (string?)tank["problem"]);
        Assert.InRange((int)tank["errors"]!, 1, 5);
    }

    [Theory]
    [InlineData(null)]
    [InlineData(40)]
    public void It_redraws_in_place_on_a_terminal_only_and_ends_at_a_signal(int? columns)
    {
        (_board.Columns, _board.BenchText) = (columns, _board.BenchText.With("\"udp\"", "\"absent\""));
        _board.At(600_000, _board.Signal);

        var (exitCode, words) = _board.Run("monitor");

        Assert.Equal((0, 2), (exitCode, Regex.Count(words, "scanner +absent")));
        if (columns is null)
        {
            Assert.Matches(@"^[^\e]*tank gauge +ok +\d+ +0 +2\d\.\d\d bar\n[^\e]*$", words);
        }
        else
        {
            var first = words[..words.IndexOf('\r')].Replace("\e[K", "").Replace("\e[J", "").Split('\n')[..^1];
            Assert.Contains($"\r\e[{first.Length}A0.5 s", words);
            Assert.Equal(columns, first.Max(row => row.Length));
        }
    }

    [Theory]
    [InlineData("--rate", "0")]
    [InlineData("--rate", "NaN")]
    [InlineData("--seconds", "-1")]
    public void A_bad_option_is_named(string option, string value)
    {
        var (exitCode, words) = _board.Run("monitor", option, value);
        Assert.Equal(2, exitCode);
        Assert.StartsWith($"error: {option} {value} is out of range", words);
    }

    private JsonNode[] Monitor(params string[] options)
    {
        var (exitCode, words) = _board.Run(["monitor", "--json", .. options]);
        Assert.True(exitCode == 0, words);
        return [.. words.TrimEnd().Split('\n').Select(line => JsonNode.Parse(line)!)];
    }
}

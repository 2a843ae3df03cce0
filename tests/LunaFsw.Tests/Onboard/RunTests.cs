using System.Text.Json.Nodes;
using LunaFsw.Onboard.Hosting;
using LunaFsw.Signals;
using LunaFsw.Telemetry.Dictionary;
using LunaFsw.Telemetry.Log;
using LunaFsw.Telemetry.Replays;
using LunaFsw.Tests.Missions;
using static LunaFsw.Tests.Onboard.SimulatedBoard;

namespace LunaFsw.Tests.Onboard;

public sealed class RunTests : IDisposable
{
    private const long ClimbingUs = LaunchUs + 600_000;

    private readonly SimulatedBoard _board = new();

    public void Dispose() => _board.Dispose();

    [Fact]
    public void A_hop_lands_and_ends_by_itself_and_its_frames_allocate_nothing()
    {
        var (before, after) = (0L, -1L);
        _board.At(LaunchUs - 100_000, () => before = GC.GetAllocatedBytesForCurrentThread());
        _board.At(LaunchUs + 6_000_000, () => after = GC.GetAllocatedBytesForCurrentThread());

        var (exitCode, words) = _board.Fly();

        Assert.True(exitCode == 0, words);
        Assert.Equal(before, after);
        Assert.Contains("mission-complete", words, StringComparison.Ordinal);
        Assert.Matches(@"\d+ collections since arming, [\d.]+ MB peak resident\s*$", words);
        Assert.InRange(_board.ValveEdges.First().TimeUs, LaunchUs, LaunchUs + 10_000);
        var journal = File.ReadAllLines(FileNamed("lunafsw.jsonl")).Select(line => JsonNode.Parse(line)!);
        Assert.Contains(journal, entry => (string?)entry["Subject"] == "flying");
    }

    [Theory]
    [InlineData("run")]
    [InlineData("run", "--arm")]
    public void No_valve_opens_without_both_orders(params string[] args)
    {
        _board.At(2 * LaunchUs, _board.Signal);

        var (exitCode, words) = _board.Run(args);

        Assert.Equal((0, args.Length == 2), (exitCode, words.Contains("mode-changed armed", StringComparison.Ordinal)));
        Assert.Empty(_board.ValveEdges);
    }

    [Fact]
    public void Left_safe_it_logs_ten_frames_a_second_and_keeps_its_heartbeat()
    {
        _board.At(16_000_000, _board.Signal);
        _board.At(5_000_000, () => Thread.Sleep(200));

        _board.Run("run");

        using var log = LogReader.Open(FileNamed("flight.mcap"));
        var frames = log.Messages().Select(message => log.Decode(message, Channels.Inputs)).OfType<SensorFrame>();
        Assert.InRange(frames.Count(frame => frame.TimeUs is >= 12_000_000 and < 15_000_000), 1, 30);
        Assert.Equal(600, _board.Edges.Count(edge => edge is { Line: HeartbeatLine, TimeUs: >= 12_000_000 and < 15_000_000 }));
    }

    [Fact]
    public void A_launch_that_was_called_off_does_not_follow_a_later_arm()
    {
        var (auto, commands) = (new AutoOperator(new(Examples.ReferenceSortie), arms: true, launches: true), new CommandQueue());
        auto.Command(1_000_000, FlightMode.Safe, commands);
        Assert.Equal(FlightCommand.Arm, commands.Take());

        auto.Note(new(2_000_000, EventKind.ModeChanged, (int)FlightMode.Safe, 0));
        auto.Command(200_000_000, FlightMode.Armed, commands);

        Assert.Equal(FlightCommand.None, commands.Take());
    }

    [Fact]
    public void A_launch_without_an_arm_is_refused() => Assert.Equal(2, _board.Run("run", "--launch").ExitCode);

    [Fact]
    public void A_blocked_I2C_read_moves_no_valve_edge()
    {
        _board.At(LaunchUs + 1000, _board.HangTheGaugeBus);
        _board.At(LaunchUs + 1_001_000, _board.FreeTheGaugeBus);

        AssertFliesAsUsual();
        Assert.True(_board.Tank.IsInRead);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public void A_step_of_the_wall_clock_changes_nothing(int hours)
    {
        _board.At(ClimbingUs, () => _board.WallClockStep = TimeSpan.FromHours(hours));

        AssertFliesAsUsual();
    }

    [Fact]
    public void Absent_gauges_are_waived_and_logged()
    {
        _board.BenchText = _board.BenchText.Replace("\"i2c\"", "\"absent\"", StringComparison.Ordinal);
        _board.At(LaunchUs + 3_000_000, _board.Signal);

        Assert.DoesNotContain("warning", _board.Fly().Words, StringComparison.Ordinal);

        Assert.NotEmpty(_board.ValveEdges);
        Assert.Equal([AbsentGauges.Tank | AbsentGauges.Power], LoggedInputs().Select(frame => frame.Absent).Distinct());
    }

    [Theory]
    [InlineData("\"spi\"", "imu-alive")]
    [InlineData("\"serial\"", "altimeter-alive")]
    public void A_bench_without_an_IMU_or_an_altimeter_cannot_arm(string source, string check)
    {
        _board.BenchText = _board.BenchText.With(source, "\"absent\"");

        AssertRefused(check);
    }

    [Fact]
    public void An_open_switch_refuses_the_arm_even_if_it_closes_later()
    {
        _board.Levels[SwitchLine] = false;
        _board.At(600_000, () => _board.Levels[SwitchLine] = true);

        AssertRefused("arming-switch");
    }

    [Fact]
    public void Opening_the_switch_in_flight_shuts_the_valves_for_good_but_a_bounce_does_not()
    {
        SetSwitch(ClimbingUs - 200_000, closed: false);
        SetSwitch(ClimbingUs - 198_000, closed: true);
        SetSwitch(ClimbingUs, closed: false);
        SetSwitch(ClimbingUs + 100_000, closed: true);

        Assert.Equal(1, _board.Fly().ExitCode);

        Assert.InRange(_board.ValveEdges.Last().TimeUs, ClimbingUs, ClimbingUs + 25_000);
        Assert.DoesNotContain(true, _board.Levels[..HeartbeatLine]);
        Assert.Equal(100, LoggedInputs().Count(frame => frame.IsArmingSwitchOpen) + 4);

        void SetSwitch(long timeUs, bool closed) => _board.At(timeUs, () => _board.Levels[SwitchLine] = closed);
    }

    [Fact]
    public void Missed_frames_are_left_out_and_the_core_hears_of_them()
    {
        _board.At(ClimbingUs, () => _board.OversleepUs = 30_000);
        _board.At(ClimbingUs + 1000, () => _board.OversleepUs = 0);
        _board.At(ClimbingUs + 500_000, _board.Signal);

        var words = _board.Fly().Words;

        Assert.Contains(" 30 missed", words, StringComparison.Ordinal);
        Assert.Contains("condition-raised frame-late", words, StringComparison.Ordinal);
    }

    private string FileNamed(string name) => Directory.GetFiles(_board.Folder.Root, name, SearchOption.AllDirectories).Single();

    /// <summary>The log must replay too. Only a run shorter than the recorder's ring is sure to drop nothing at this speed.</summary>
    private List<SensorFrame> LoggedInputs()
    {
        using (var replayed = LogReader.Open(FileNamed(LogFormat.FileName)))
        {
            Assert.True(Replay.Run(replayed).IsExact);
        }

        using var log = LogReader.Open(FileNamed(LogFormat.FileName));
        return [.. log.Messages().Select(message => log.Decode(message, Channels.Inputs)).OfType<SensorFrame>()];
    }

    private void AssertRefused(string check)
    {
        var (exitCode, words) = _board.Fly();

        Assert.Equal(1, exitCode);
        Assert.Contains($"arming-check-failed {check}", words, StringComparison.Ordinal);
        Assert.Empty(_board.ValveEdges);
    }

    private void AssertFliesAsUsual()
    {
        using var usual = new SimulatedBoard();

        Assert.Equal((0, 0), (usual.Fly().ExitCode, _board.Fly().ExitCode));
        Assert.Equal(usual.Edges, _board.Edges);
    }
}

using System.Net.Sockets;
using System.Text;
using LunaFsw.Onboard.Hosting;
using LunaFsw.Tests.Missions;
using static LunaFsw.Tests.Onboard.SimulatedBoard;

namespace LunaFsw.Tests.Onboard;

public sealed class SafetyTests : IDisposable
{
    private const long ClimbingUs = LaunchUs + 600_000;

    private readonly SimulatedBoard _board = new();

    private bool AnyOutputHigh => _board.Levels.Take(SwitchLine).Contains(true);

    public void Dispose() => _board.Dispose();

    [Fact]
    public void A_signal_closes_the_valves() => AssertEndsClosed(_board.Signal, 0, "told to stop (SIGTERM)");

    [Fact]
    public void An_exception_closes_the_valves() => AssertEndsClosed(() => throw new InvalidOperationException("broken"), 1, "broken");

    [Fact]
    public void A_signal_closes_the_valves_even_if_the_control_thread_never_runs_again()
    {
        var wasOpen = true;
        AssertEndsClosed(
            () =>
            {
                Task.Run(_board.Signal).Wait();
                wasOpen = AnyOutputHigh;
            },
            0,
            "told to stop");

        Assert.False(wasOpen);
    }

    [Theory]
    [InlineData("safe", "hop.toml", "gone.toml", 0)]
    [InlineData("safe", "\"spi\"", "\"usb\"", 2)]
    [InlineData("safe", "log_dir", "log_folder", 2)]
    [InlineData("run", "hop.toml", "gone.toml", 2)]
    [InlineData("run", "valves.acs1", "valves.acs11", 2)]
    [InlineData("run", "\"spi\"", "\"usb\"", 2)]
    public void Lines_left_open_are_closed_whatever_else_is_broken(string verb, string old, string broken, int exitCode)
    {
        Array.Fill(_board.Levels, true);
        _board.BenchText = _board.BenchText.With(old, broken);

        Assert.Equal((exitCode, false), (_board.Run(verb).ExitCode, AnyOutputHigh));
    }

    [Fact]
    public void An_active_low_valve_is_closed_by_a_high_line()
    {
        _board.BenchText += "valves.acs1.active_low = true";

        _board.Run("safe");

        Assert.Equal([(0, 1, true)], _board.Edges);
    }

    [Fact]
    public void The_heartbeat_stops_while_the_loop_crawls()
    {
        _board.At(1_000_000, () => _board.OversleepUs = 19_000);
        _board.At(2_000_000, () => _board.OversleepUs = 0);
        _board.At(3_000_000, _board.Signal);

        _board.Run("run");

        Assert.Equal((100, 0, 90), (Beats(0, 1_000_000), Beats(1_300_000, 2_000_000), Beats(2_050_000, 2_950_000)));

        int Beats(long fromUs, long toUs) => _board.Edges.Count(edge => edge.High && edge.TimeUs >= fromUs && edge.TimeUs < toUs);
    }

    [Theory]
    [InlineData(1000, false, 20, 3)]
    [InlineData(1000, false, 0, 1)]
    [InlineData(20_000, false, 20, 2)]
    [InlineData(1000, true, 20, 2)]
    public void Watchdogs_are_fed_only_by_a_healthy_loop(long gapUs, bool fails, int frames, int feedings)
    {
        var (health, timeUs) = (new LoopHealth(), 0L);
        using var watchdog = new CountingWatchdog();
        var feeder = new WatchdogFeeder(health, watchdog);
        health.Note(0, hasFailed: false);
        for (var round = 0; round < 3; round++)
        {
            feeder.Service();
            for (var frame = 0; frame < frames; frame++)
            {
                health.Note(timeUs += gapUs, fails);
            }
        }

        Assert.Equal(feedings, watchdog.Feedings);
    }

    [Fact]
    public void A_run_tells_systemd_and_feeds_and_then_stops_the_kernels_watchdog()
    {
        using var systemd = Systemd();
        _board.Folder.Write("watchdog", "");
        _board.BenchText += "watchdog.device = \"watchdog\"";
        var heard = new HashSet<string>();
        _board.At(100_000, () =>
        {
            for (var buffer = new byte[100]; heard.Count < 2;)
            {
                heard.Add(Encoding.ASCII.GetString(buffer, 0, systemd.Receive(buffer)));
            }

            _board.Signal();
        });

        Assert.Equal(0, _board.Run("run").ExitCode);

        Assert.Equal(["READY=1", "WATCHDOG=1"], heard.Order());
        Assert.Matches(@"^\.+V$", _board.Folder.Read("watchdog"));
    }

    [Fact]
    public void A_restarted_service_says_why_and_does_not_arm()
    {
        using var systemd = Systemd();
        new RunRecord(Directory.CreateDirectory(_board.Folder.PathOf("logs")).FullName).Begin();
        (_board.Variables["SERVICE_RESULT"], _board.Variables["EXIT_CODE"], _board.Variables["EXIT_STATUS"]) =
            ("watchdog", "killed", "ABRT");
        _board.Run("safe");
        _board.At(2 * LaunchUs, _board.Signal);

        var words = _board.Fly().Words;

        Assert.Contains("The last run ended because systemd saw 'watchdog' (killed ABRT)", words, StringComparison.Ordinal);
        Assert.Empty(_board.ValveEdges);
        Assert.Null(new RunRecord(_board.Folder.PathOf("logs")).WhyLastEnded);
    }

    [Fact]
    public void Check_reads_every_device_and_opens_no_valve()
    {
        var (exitCode, words) = _board.Run("check");

        Assert.True(exitCode == 0, words);
        Assert.Matches(@"(?s)10 valve lines closed; the arming switch is closed.*feels 1\.\d+ m/s.*altimeter .* bar.* V, ", words);
        Assert.Empty(_board.Edges);
    }

    private Socket Systemd()
    {
        var name = $"lunafsw-test-{Guid.NewGuid()}";
        var socket = new Socket(AddressFamily.Unix, SocketType.Dgram, ProtocolType.Unspecified) { ReceiveTimeout = 30_000 };
        socket.Bind(new UnixDomainSocketEndPoint($"\0{name}"));
        _board.Variables["NOTIFY_SOCKET"] = $"@{name}";
        return socket;
    }

    private void AssertEndsClosed(Action end, int expectedCode, string reason)
    {
        var wasFiring = false;
        _board.At(ClimbingUs, () =>
        {
            wasFiring = _board.Levels[0];
            end();
        });

        var (exitCode, words) = _board.Fly();

        Assert.Equal((expectedCode, true, false, ClimbingUs), (exitCode, wasFiring, AnyOutputHigh, _board.Edges[^1].TimeUs));
        Assert.Contains(reason, words, StringComparison.Ordinal);
    }

    private sealed class CountingWatchdog : IWatchdog
    {
        public int Feedings { get; private set; }

        public void Feed() => Feedings++;

        public void Dispose()
        {
        }
    }
}

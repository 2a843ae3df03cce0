using LunaFsw.Ground;
using LunaFsw.Telemetry.Pictures;
using LunaFsw.Tests.Missions;
using static LunaFsw.Tests.Onboard.SimulatedBoard;

namespace LunaFsw.Tests.Onboard;

public sealed class PayloadRunTests : IDisposable
{
    private const string Payload = """

        [scanner]
        model = "vlp-16"
        max_range_m = 100.0
        noise_m = 0.03
        [camera]
        field_of_view_deg = 120.0
        tilt_deg = 75.0
        exposure_ms = 20
        """;

    private readonly SimulatedBoard _board = new(Payload, atTheTop: "photos = 1");
    private readonly StandInCamera _camera;

    public PayloadRunTests()
    {
        _camera = new(_board.Folder);
        _board.BenchText += $"scanner.source = \"udp\"\nled.line = {LedLine}\n{_camera.BenchKeys}";
    }

    private string Out => _board.Folder.PathOf("out");

    public void Dispose() => _board.Dispose();

    [Fact]
    public async Task A_flight_leaves_a_map_and_a_lit_picture_that_reaches_the_ground_and_keeps_the_earlier_ones()
    {
        PictureStore.Of(Out).Put(new(1, 0, 0, 0, default, default), PictureFormat.Png, "earlier"u8);
        var (before, after) = (0L, -1L);
        _board.At(1000, () => _camera.AwaitStart());
        _board.At(LaunchUs - 100_000, () => before = GC.GetAllocatedBytesForCurrentThread());
        _board.EachStep += _ => after = _board.Levels[LedLine] ? GC.GetAllocatedBytesForCurrentThread() : after;
        using var stop = new CancellationTokenSource();
        var following = new PictureCollector(_board.Station.Link, _board.Folder.PathOf("ground")).FollowAsync(_ => { }, stop.Token);

        var (exitCode, words) = _board.Run("run", "--arm", "--launch", "--out", Out);
        await stop.CancelAsync();
        await following;

        Assert.True(exitCode == 0 && words.Contains("1 of 1 pictures", StringComparison.Ordinal), words);
        Assert.Equal(before, after);
        var note = Assert.Single(PictureStore.Of(Out).List()).Note;
        Assert.Equal(
            [(note.TimeUs - 10_000, LedLine, true), (note.TimeUs + 10_000, LedLine, false)],
            _board.Edges.Where(edge => edge.Line == LedLine));
        Assert.Equal((1, (note.TimeUs - LaunchUs) / 1e6), (note.Waypoint, note.TimeS));
        Assert.InRange(note.PositionM.Z, 5.5, 6.5);
        Assert.Equal(note, Assert.Single(new PictureStore(_board.Folder.PathOf("ground")).List()).Note);
        Assert.Equal("earlier", await File.ReadAllTextAsync(Path.Join(Out, "photos-2/0001.png"), TestContext.Current.CancellationToken));
        Assert.Contains(
            File.ReadLines(Path.Join(Out, "map.ply")).Take(10), line => line.Split(' ') is ["element", "vertex", { Length: > 2 }]);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_run_that_ends_in_the_flash_puts_the_LED_out_and_needs_no_camera_or_scanner(bool bySignal)
    {
        _board.BenchText = _board.BenchText.With("\"udp\"", "\"absent\"").With("\"rpicam\"", "\"absent\"");
        _board.EachStep += timeUs =>
        {
            if (_board.Levels[LedLine])
            {
                _ = bySignal ? 0 : throw new InvalidOperationException("A defect.");
                _board.Signal();
            }
        };

        var (exitCode, words) = _board.Fly();

        Assert.Equal(bySignal ? 0 : 1, exitCode);
        Assert.Equal([true, false], _board.Edges.Where(edge => edge.Line == LedLine).Select(edge => edge.High));
        Assert.Matches("(?s)has no scanner.*has no camera", words);
    }

    [Theory]
    [InlineData("", 0)]
    [InlineData("led.active_low = true", 0)]
    [InlineData("mistake = 1", 2)]
    public void Safe_puts_the_LED_out(string more, int exitCode)
    {
        var lit = !more.StartsWith("led", StringComparison.Ordinal);
        (_board.Levels[LedLine], _board.BenchText) = (lit, _board.BenchText + more);

        Assert.Equal((exitCode, !lit), (_board.Run("safe").ExitCode, _board.Levels[LedLine]));
    }

    [Theory]
    [InlineData("", "ok +camera +.*took a picture")]
    [InlineData("camera.options = \"--fail\"", "FAIL camera +.*ended. Its last words: ERROR: no cameras available")]
    public void Check_tries_the_scanner_and_the_camera(string more, string finding)
    {
        _board.BenchText += more;

        var words = _board.Run("check").Words;

        Assert.Matches("the LED is off(?s:.*)ok +scanner +an echo at", words);
        Assert.Matches(finding, words);
    }
}

using System.Collections.Concurrent;
using System.Text;
using System.Text.Json.Nodes;
using LunaFsw.Ground;
using LunaFsw.GroundLink;
using LunaFsw.GroundLink.Protocol;
using LunaFsw.Missions;
using LunaFsw.Telemetry.Pictures;
using LunaFsw.Tests.Cli;
using LunaFsw.Tests.Missions;

namespace LunaFsw.Tests.Uplink;

public sealed class PictureDownlinkTests : IDisposable
{
    private readonly ScratchFolder _scratch = new();
    private readonly Station _ground = new(timeoutS: 0.3);
    private readonly ConcurrentQueue<StoredPicture> _arrived = new();
    private readonly PictureStore _onBoard;
    private readonly PictureStore _onGround;
    private readonly LinkEndpoint _link;

    public PictureDownlinkTests()
    {
        (_onBoard, _onGround) = (PictureStore.Of(_scratch.PathOf("flight")), new(_scratch.PathOf("ground")));
        _link = new(
            new() { Listen = _ground.VehicleAddress, SendTo = _ground.Address },
            new("mission.toml", "", "vehicle.toml", ""), _scratch.PathOf("flight"), _scratch.PathOf("counter"));
    }

    public void Dispose()
    {
        _link.Dispose();
        _ground.Dispose();
        _scratch.Dispose();
    }

    [Fact]
    public async Task Pictures_taken_out_of_sight_come_down_once_each_through_a_second_cut()
    {
        using var stop = new CancellationTokenSource();
        var (cuts, starts, warnings) = (0, 0, new ConcurrentQueue<string>());
        _ground.Link.Answered += packet =>
        {
            starts += packet.Piece is { TotalBytes: 300_000, Offset: 0 } ? 1 : 0;
            _link.IsCut |= packet.Piece is { Offset: > 100_000 } && cuts++ == 0;
        };
        var following = Collector(_ground).FollowAsync(warnings.Enqueue, stop.Token);
        _link.IsCut = true;
        Take(_onBoard, 1, 5000);
        Take(_onBoard, 2, 300_000, PictureFormat.Jpg);
        Take(_onBoard, 3, 1);
        Assert.Empty(_arrived);

        _link.IsCut = false;
        Station.Await(() => cuts > 0);

        // Long enough for the fetch to be given up.
        await Task.Delay(5 * _ground.Link.Options.Timeout, stop.Token);
        Assert.Null(_onGround.Find(2));
        _link.IsCut = false;
        Station.Await(() => _arrived.Count == 3);
        Take(_onBoard, 4, 2000);
        Station.Await(() => _arrived.Count == 4);
        await stop.CancelAsync();
        await following;

        Assert.Equal([1, 2, 3, 4], _arrived.Select(picture => picture.Note.Number));
        Assert.Equal(Contents(_onBoard.Path), Contents(_onGround.Path));
        Assert.Equal(1, starts);
        Assert.Empty(warnings);
        Assert.DoesNotContain(_ground.Heard, packet => packet.Piece is not null);
    }

    [Fact]
    public async Task In_flight_pictures_come_down_and_the_link_allocates_nothing()
    {
        using var live = new LiveFlight(Samples.Hop.With("dwell_s = 2", "dwell_s = 60"), speed: 10);
        var store = PictureStore.Of(Path.GetDirectoryName(live.LogPath)!);
        live.Arm();
        var before = live.Simulation.Link.AllocatedBytes;
        live.Launch();
        using var stop = new CancellationTokenSource();
        var following = Collector(live.Ground).FollowAsync(_ => { }, stop.Token);

        Take(store, 1, 70_000);
        Take(store, 2, 100, PictureFormat.Jpg);
        Station.Await(() => _arrived.Count == 2);
        Assert.Equal(Verdict.NoSuchFile, live.Ground.Fetch(LinkName.PicturePrefix + "0003.png", new MemoryStream()).Verdict);
        Assert.Equal(Verdict.NeedsOverride, live.Ground.Send(CommandKind.Safe));
        Station.Await(() => live.Ground.Statistics.Counts.Of(Verdict.NeedsOverride) == 1);

        Assert.Equal(before, live.Simulation.Link.AllocatedBytes);
        Assert.Equal(Contents(store.Path), Contents(_onGround.Path));
        await stop.CancelAsync();
        await following;
    }

    [Fact]
    public void Luna_send_fetches_what_is_new_and_leaves_another_flights_pictures_alone()
    {
        _onGround.Put(new(1, 0, 9, 9, default, default), PictureFormat.Png, "an earlier flight"u8);
        var earlier = Contents(_onGround.Path);
        Take(_onBoard, 1, 3000);
        AwaitStored(1);

        Assert.Equal([_onGround.Path + "-2/0001.png"], Send());
        Assert.Empty(Send());

        Assert.Equal(earlier, Contents(_onGround.Path));
        Assert.Equal(Contents(_onBoard.Path), Contents(_onGround.Path + "-2"));

        IEnumerable<string?> Send()
        {
            var run = LunaRun.Of("send", "fetch-pictures", "--out", _onGround.Path, "--to", $"{_ground.VehicleAddress}", "--json");
            Assert.Equal(0, run.ExitCode);
            return JsonNode.Parse(run.Output)!["pictures"]!.AsArray().Select(path => (string?)path);
        }
    }

    [Fact]
    public async Task A_folder_that_cannot_be_written_is_named()
    {
        _scratch.Write("ground", "a file");
        Take(_onBoard, 1, 10);
        AwaitStored(1);

        var mistake = await Assert.ThrowsAsync<InputException>(
            () => Collector(_ground).CollectAsync(TestContext.Current.CancellationToken));

        Assert.StartsWith(_onGround.Path, mistake.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_picture_is_waited_for_from_its_trigger_since_it_may_be_stored_after_the_last_look()
    {
        using var pictureFiles = new PictureFileSource(_onBoard);

        pictureFiles.LookForNew(triggered: 0);
        Assert.False(pictureFiles.ExpectsAny);

        pictureFiles.LookForNew(triggered: 1);
        Assert.Equal((true, 0), (pictureFiles.ExpectsAny, pictureFiles.Count));
    }

    [Fact]
    public void Only_a_pictures_own_bytes_keep_an_ended_run_waiting()
    {
        using var pictureFiles = new PictureFileSource(_onBoard);
        Take(_onBoard, 1, 10);
        pictureFiles.LookForNew(triggered: 1);

        string[] names = ["@pictures", "@pictures.0001.png", "@pictures.0001.json"];
        Assert.Equal([0, 1, 1], names.Select(name =>
        {
            pictureFiles.Open(LinkName.Of(name), mayAllocate: false, out _);
            Assert.Equal(1, pictureFiles.Read(0, new byte[1]));
            return pictureFiles.Reads;
        }).ToList());
    }

    [Fact]
    public void The_vehicle_lists_only_whole_pictures_and_looks_past_any_gap()
    {
        using var pictureFiles = new PictureFileSource(_onBoard);
        Take(_onBoard, 100, 10);
        File.WriteAllText(_onBoard.PathOf(1, PictureFormat.Png), "no note yet");
        File.Copy(_onBoard.NotePathOf(100), _onBoard.NotePathOf(2));
        File.CreateSymbolicLink(_onBoard.PathOf(2, PictureFormat.Png), _scratch.Write("secret.txt", "secret"));

        Enumerable.Range(0, 8).ToList().ForEach(_ => pictureFiles.LookForNew(triggered: 100));

        Assert.Equal(Verdict.Accepted, pictureFiles.Open(LinkName.Of(LinkName.Pictures), mayAllocate: false, out var bytes));
        var listing = new byte[bytes];
        pictureFiles.Read(0, listing);
        Assert.Equal("0100.png\n"u8.ToArray(), listing);
        Assert.Equal(Verdict.NoSuchFile, pictureFiles.Open(LinkName.Of(LinkName.PicturePrefix + "0002.png"), mayAllocate: false, out _));
    }

    [Theory]
    [InlineData("0001.png", true)]
    [InlineData("12345.json", true)]
    [InlineData("../0001.png", false)]
    [InlineData("0001/../../a.png", false)]
    [InlineData("/tmp/0001.png", false)]
    [InlineData("0001.sh", false)]
    [InlineData("-001.png", false)]
    [InlineData("0000.png", false)]
    [InlineData("1.png", false)]
    [InlineData("", false)]
    public void A_name_from_the_link_is_a_number_and_a_known_extension(string text, bool isName) =>
        Assert.Equal(isName, PictureName.TryRead(Encoding.UTF8.GetBytes(text), out _));

    private static void Take(PictureStore store, int number, int bytes, PictureFormat format = PictureFormat.Png)
    {
        var picture = new byte[bytes];
        new Random(number).NextBytes(picture);
        store.Put(new(number, number % 2, 70_000_000 + number, 9.1 + number, new(0.1, 2, -95), new(0.6, 0, 0, 0.8)), format, picture);
    }

    private static List<(string Name, string Bytes)> Contents(string folder) =>
        [.. Directory.GetFiles(folder).Order().Select(file => (Path.GetFileName(file), Convert.ToHexString(File.ReadAllBytes(file))))];

    private void AwaitStored(int count) => Station.Await(() => _ground.Heard.Any(packet => packet.Payload?.PicturesStored == count));

    private PictureCollector Collector(Station ground)
    {
        var collector = new PictureCollector(ground.Link, _onGround.Path);
        collector.Arrived += _arrived.Enqueue;
        return collector;
    }
}

using System.Net.Sockets;
using LunaFsw.Ground;
using LunaFsw.GroundLink;
using LunaFsw.GroundLink.Protocol;
using LunaFsw.Signals;
using LunaFsw.Tests.Missions;
using LunaFsw.Tests.Onboard;

namespace LunaFsw.Tests.Uplink;

public sealed class OnboardLinkTests : IDisposable
{
    private readonly SimulatedBoard _board = new();

    private Station Ground => _board.Station;

    public void Dispose() => _board.Dispose();

    [Fact]
    public void A_flood_costs_no_frame_and_moves_no_edge()
    {
        using var quiet = new SimulatedBoard();
        quiet.Fly();
        var packet = new byte[CommandCodec.MaxBytes];
        var length = CommandCodec.Sign(
            new(CommandKind.Safe) { Override = true }, 1, LinkKey.Create(_board.Folder.PathOf("other.key")), packet);
        _board.EachStep += _ =>
        {
            Ground.SendRaw(packet.AsSpan(0, length));
            Ground.SendRaw(packet.AsSpan(0, length - 3));
        };

        var (exitCode, words) = _board.Fly();

        Assert.True(exitCode == 0 && words.Contains(" 0 missed", StringComparison.Ordinal), words);
        Assert.Equal(quiet.Edges, _board.Edges);
        Station.Await(() => Ground.Statistics.Counts.Of(Verdict.Forged) > 100);
    }

    [Fact]
    public void An_arm_that_waited_for_the_rig_is_refused_and_never_reaches_the_core()
    {
        var port = new LinkPort();
        port.Orders.TryAdd(new(FlightCommand.Arm));

        port.RefuseWaiting();

        Assert.Equal((FlightCommand.None, false), (port.Take().Command, port.Verdicts.Oldest.IsTaken));
    }

    [Fact]
    public void A_port_in_use_is_a_warning()
    {
        using var taken = new UdpClient(Ground.VehicleAddress);

        var (exitCode, words) = _board.Fly();

        Assert.True(exitCode == 0 && words.Contains("warning: There is no ground link", StringComparison.Ordinal), words);
    }

    [Fact]
    public async Task A_loaded_mission_begins_a_new_log_and_can_be_armed()
    {
        Directory.CreateDirectory(_board.Folder.PathOf("missions"));
        _board.Folder.Write("missions/next.toml", Samples.Hop.With("lunadrone", "../vehicle.toml"));
        _board.Folder.Write("missions/bad.toml", "vehicle = 3");
        _board.BenchText += "link.missions = \"missions\"\n";
        _board.EachStep += _ => Thread.Sleep(1);
        var run = Task.Factory.StartNew(
            () => _board.Run("run"), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        try
        {
            Station.Await(() => Ground.Statistics.TimeUs > 0);
            var firstRun = Ground.Statistics.Run;
            Assert.Equal(Verdict.NoSuchFile, Load("hop.toml"));
            Assert.Equal(Verdict.BadMission, Load("bad.toml"));
            Assert.Equal(Verdict.Accepted, Load("next.toml"));
            Station.Await(() => Ground.Statistics.Run != firstRun);

            using var text = new MemoryStream();
            Assert.Equal(FetchOutcome.Complete, Ground.Fetch(LinkName.Mission, text).Outcome);
            Assert.Equal(_board.Folder.Read("missions/next.toml"), System.Text.Encoding.UTF8.GetString(text.ToArray()));
            Assert.Equal(Verdict.Accepted, Ground.Send(CommandKind.Arm));
            Assert.Equal(Verdict.WrongMode, Load("next.toml"));
        }
        finally
        {
            _board.Signal();
        }

        Assert.Equal(0, (await run).ExitCode);
        Assert.Equal(2, Directory.GetFiles(_board.Folder.PathOf("logs"), "flight.mcap", SearchOption.AllDirectories).Length);
    }

    private Verdict? Load(string name) => Ground.Send(new LinkCommand(CommandKind.LoadMission) { Name = LinkName.Of(name) });
}

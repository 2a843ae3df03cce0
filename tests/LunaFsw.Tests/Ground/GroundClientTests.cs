using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using LunaFsw.Ground;
using LunaFsw.GroundLink.Protocol;
using LunaFsw.Missions;
using LunaFsw.Signals;
using LunaFsw.Tests.Cli;

namespace LunaFsw.Tests.Ground;

public sealed class GroundLinkTests : IDisposable
{
    private static readonly IPEndPoint AnyPort = new(IPAddress.Loopback, 0);

    private readonly ScratchFolder scratch = new();
    private readonly FakeVehicle vehicle;
    private readonly LinkKey key;

    public GroundLinkTests() => vehicle = new(key = LinkKey.Create(scratch.PathOf("key")));

    private GroundLinkOptions Options => new() { Listen = AnyPort, Vehicle = vehicle.Address, Key = key };

    public void Dispose()
    {
        vehicle.Dispose();
        scratch.Dispose();
    }

    [Fact]
    public void SendTellsWhatBecameOfTheCommand()
    {
        Assert.Equal(0, Send("test-valve", "3", "250").ExitCode);
        Assert.Equal(new(CommandKind.TestValve) { Valve = 3, DurationMs = 250 }, vehicle.Next());
        var unsigned = LunaRun.Of("send", "arm", "--to", $"{vehicle.Address}", "--json");
        Assert.Equal((1, "forged"), (unsigned.ExitCode, unsigned.Json.GetProperty("result").GetString()));
    }

    [Theory]
    [InlineData("not a command", "fire")]
    [InlineData("test-valve VALVE MILLISECONDS", "test-valve", "3")]
    [InlineData("from 0 to 31", "test-valve", "256", "10")]
    [InlineData("only with safe", "arm", "--override")]
    [InlineData("plain file name", "load-mission", "../a.toml")]
    public void SendRefusesAMistake(string cause, params string[] words) => Send(words).AssertBadInput(cause);

    [Fact]
    public void AKeyIsNeitherReplacedNorDoneWithout()
    {
        LunaRun.Of("key", scratch.PathOf("key")).AssertBadInput("exists already");
        LunaRun.Of("relay", "--to", $"{vehicle.Address}").AssertBadInput("needs --key");
        Assert.Throws<InputException>(() => LinkKey.RequireOffLoopback(null, IPAddress.Any));
    }

    [Fact]
    public async Task SilenceIsNoAnswer()
    {
        vehicle.IsSilent = true;
        using var link = new GroundClient(Options with { Timeout = TimeSpan.FromMilliseconds(20) });
        link.Start();
        Assert.Null(await link.SendAsync(new(CommandKind.Arm), TestContext.Current.CancellationToken));
        var fetched = await link.FetchAsync("a", new MemoryStream(), TestContext.Current.CancellationToken);
        Assert.Equal(FetchOutcome.NoAnswer, fetched.Outcome);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void AFetchResumesAndOutlivesLossAndAWrongStart(bool isStartRight)
    {
        vehicle.LostOffset = 5 * FilePiece.MaxDataBytes;
        File.WriteAllBytes(scratch.PathOf("log.part"), isStartRight ? vehicle.File[..2048] : new byte[2048]);
        Assert.Equal(0, Send("fetch-file", "flight.mcap", "--out", scratch.PathOf("log")).ExitCode);
        Assert.Equal(vehicle.File, File.ReadAllBytes(scratch.PathOf("log")));
        Assert.Equal(isStartRight, vehicle.Taken.All(command => command.Offset > 0));
    }

    [Fact]
    public void MissedEventsAreAskedForAndNoneComesTwice()
    {
        using var link = new GroundClient(Options);
        using var radio = new UdpClient(AnyPort);
        var (encoder, seen) = (new TelemetryEncoder(), new ConcurrentQueue<NumberedEvent?>());
        link.Received += packet => seen.Enqueue(packet.Event);
        link.Start();
        var raised = new FlightEvent(5, EventKind.LegBegun, -1, 0.5);
        NumberedEvent[] events = [new(1, 0, raised), new(2, 0, raised), new(2, 2, raised), new(2, 0, raised)];
        Array.ForEach(events, next => radio.Send(encoder.Event(next), link.Listening));
        radio.Send(encoder.Statistics(new(0, 0, 2, 3, default)), link.Listening);
        Assert.Equal(new(CommandKind.ResendEvents) { From = 1 }, vehicle.Next());
        Assert.Equal(events[..3], seen.OfType<NumberedEvent>());
    }

    [Fact]
    public async Task TheRelaySignsOnlyWholeCommands()
    {
        using var stop = new CancellationTokenSource();
        using var relay = new Relay(AnyPort, vehicle.Address, key);
        using var control = new UdpClient(AnyPort);
        var running = relay.RunAsync((_, _) => { }, stop.Token);
        control.Send(Convert.FromHexString("1010C00000030702"), relay.Listening);
        control.Send(Convert.FromHexString("1010C000000307020064"), relay.Listening);
        Assert.Equal(new(CommandKind.TestValve) { Valve = 2, DurationMs = 100 }, vehicle.Next());
        await stop.CancelAsync();
        await running;
    }

    private LunaRun Send(params string[] words) =>
        LunaRun.Of(["send", .. words, "--to", $"{vehicle.Address}", "--key", scratch.PathOf("key")]);
}

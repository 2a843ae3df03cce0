using LunaFsw.Ground;
using LunaFsw.GroundLink.Protocol;
using LunaFsw.Missions.Faults;
using LunaFsw.Signals;
using LunaFsw.Simulation.Results;
using LunaFsw.Tests.Cli;
using LunaFsw.Tests.Missions;

namespace LunaFsw.Tests.Uplink;

public sealed class LiveFlightTests
{
    private static readonly string LongHover = Samples.Hop.With("dwell_s = 2", "dwell_s = 60");

    [Fact]
    public void Bad_commands_are_counted_and_move_no_valve()
    {
        using var live = new LiveFlight(Samples.Hop, speed: 10);
        var (ground, pulse) = (live.Ground, new LinkCommand(CommandKind.TestValve) { Valve = 1, DurationMs = 100 });
        Assert.Equal(Verdict.WrongMode, ground.Send(CommandKind.Launch));
        Assert.Equal(Verdict.WrongMode, ground.Send(pulse));
        live.Arm();

        var packet = new byte[2000];
        ground.SendRaw(packet.AsSpan(0, CommandCodec.Sign(pulse, ulong.MaxValue, key: null, packet)));
        ground.SendRaw(packet.AsSpan(0, CommandCodec.Sign(pulse, counter: 1, live.Key, packet)));
        var length = CommandCodec.Sign(pulse, ulong.MaxValue, live.Key, packet);
        ground.SendRaw(packet.AsSpan(0, length - 1));
        ground.SendRaw(packet);
        packet[length / 2] ^= 1;
        ground.SendRaw(packet.AsSpan(0, length));
        Assert.Equal(Verdict.BadArgument, ground.Send(pulse with { DurationMs = 5000 }));

        Station.Await(() => ground.Statistics.Counts.Of(Verdict.BadArgument) == 1);
        Verdict[] once = [Verdict.Forged, Verdict.Replayed, Verdict.Cut, Verdict.Oversized, Verdict.BadCrc];
        Assert.All(once, verdict => Assert.Equal(1u, ground.Statistics.Counts.Of(verdict)));
        Assert.Equal(2u, ground.Statistics.Counts.Of(Verdict.WrongMode));
        var flight = live.Finish();
        Assert.Equal(Outcome.Refused, flight.Summary.Outcome);
        Assert.Empty(flight.ValveEdges);
    }

    [Fact]
    public void A_valve_test_comes_before_zero_which_is_the_launch_that_was_taken()
    {
        using var live = new LiveFlight(Samples.Hop, speed: 10);
        Assert.Equal(Verdict.WrongMode, live.Ground.Send(CommandKind.Launch));
        live.Arm();
        Assert.Equal(Verdict.Accepted, live.Ground.Send(new LinkCommand(CommandKind.TestValve) { Valve = 1, DurationMs = 50 }));
        var testedUs = live.Ground.Status.TimeUs;
        Station.Await(() => live.Ground.Status.TimeUs > testedUs + 3_000_000);
        live.Launch();

        var flight = live.Finish();

        Assert.Equal(Outcome.Landed, flight.Summary.Outcome);
        var pulse = flight.ValveEdges.Where(edge => edge is { Valve: 1, TS: < 0 }).ToArray();
        Assert.Equal(0.05, pulse[1].TS - pulse[0].TS, 0.002);
        Assert.InRange(flight.ValveEdges.First(edge => edge.TS >= 0).TS, 0, 0.02);
    }

    [Theory]
    [InlineData(false, "commanded a return")]
    [InlineData(true, "commanded a landing")]
    public void The_operator_can_cut_a_flight_short_but_not_make_it_safe(bool landsNow, string reason)
    {
        using var live = new LiveFlight(LongHover, speed: 10);
        live.Arm();
        live.Launch();

        Assert.Equal(Verdict.NeedsOverride, live.Ground.Send(CommandKind.Safe));
        Assert.Equal(Verdict.WrongMode, live.Ground.Send(CommandKind.Disarm));
        Assert.Equal(Verdict.Accepted, live.Ground.Send(landsNow ? CommandKind.LandNow : CommandKind.Return));

        var summary = live.Finish().Summary;
        Assert.Equal(Outcome.Aborted, summary.Outcome);
        Assert.Contains(reason, summary.Reason, StringComparison.Ordinal);
    }

    [Fact]
    public void The_override_drops_the_vehicle()
    {
        using var live = new LiveFlight(LongHover, speed: 10);
        live.Arm();
        live.Launch();
        Station.Await(() => live.Ground.Status.PositionM.Z > 8);

        Assert.Equal(Verdict.Accepted, live.Ground.Send(new LinkCommand(CommandKind.Safe) { Override = true }));

        Assert.Equal(Outcome.Crashed, live.Finish().Summary.Outcome);
    }

    [Fact]
    public void The_pit_cuts_the_link_and_its_events_and_files_come_down_afterwards()
    {
        using var live = new LiveFlight(File.ReadAllText(Examples.PathOf("reference-sortie.toml")), speed: 50, new());
        var ground = live.Ground;
        Station.Await(() => live.HasEnded);
        var flight = live.Finish();
        Station.Await(() => ground.Events.Length == flight.Summary.Events.Count);

        var heights = ground.Heard.Where(packet => packet.Apid == Apid.Estimate).Select(packet => packet.Update(default).PositionM.Z);
        Assert.True(heights.Min() > -5);
        var atTheBottom = ground.Events.Single(raised => raised.Event is { Kind: EventKind.WaypointFlown, Subject: 2 });
        var before = ground.Heard.TakeWhile(packet => packet.Event != atTheBottom);
        Assert.Contains(before, packet => packet.TimeUs > atTheBottom.Event.TimeUs + 5_000_000);
        using var summary = new MemoryStream();
        Assert.Equal(FetchOutcome.Complete, ground.Fetch("summary.json", summary).Outcome);
        Assert.Equal(Verdict.WrongMode, ground.Send(CommandKind.Arm));
    }

    [Fact]
    public void Through_a_lost_link_nothing_goes_up_or_down()
    {
        using var live = new LiveFlight(LongHover, speed: 10, new() { Faults = [new(FaultKind.LinkLoss, AtS: -1000)] });
        var packet = new byte[CommandCodec.MaxBytes];
        Thread.Sleep(500);

        live.Ground.SendRaw(packet.AsSpan(0, CommandCodec.Sign(new(CommandKind.Disarm), 1, live.Key, packet)));
        Thread.Sleep(100);
        live.Finish();

        Assert.DoesNotContain(live.Ground.Heard, heard => heard.TimeUs > 0 || heard.Apid == Apid.Acknowledgement);
    }

    [Theory]
    [InlineData("--wait needs --realtime", "--wait")]
    [InlineData("--speed needs a number", "--realtime", "--speed", "nan")]
    [InlineData("--link-to: expected an IP address", "--realtime", "--link-to", "10015")]
    public void Bad_options_are_refused(string cause, params string[] args) =>
        LunaRun.Of(["sim", "no-such-mission.toml", .. args]).AssertBadInput(cause);
}

using LunaFsw.Ground;
using LunaFsw.GroundLink.Protocol;
using LunaFsw.Tests.Missions;

namespace LunaFsw.Tests.Uplink;

public sealed class LinkAllocationTests
{
    /// <summary>The control thread's half is counted by <see cref="Onboard.RunTests"/>, whose link is up.</summary>
    [Fact]
    public void The_link_allocates_nothing_once_armed_whatever_comes_up()
    {
        using var live = new LiveFlight(Samples.Hop.With("dwell_s = 2", "dwell_s = 60"), speed: 10);
        var ground = live.Ground;
        live.Arm();
        var before = live.Simulation.Link.AllocatedBytes;

        live.Launch();
        var (random, noise) = (new Random(1), new byte[300]);
        for (var length = 0; length < noise.Length; length += 3)
        {
            random.NextBytes(noise);
            ground.SendRaw(noise.AsSpan(0, length));
        }

        ground.SendRaw(noise.AsSpan(0, CommandCodec.Sign(new(CommandKind.Disarm), 1, live.Key, noise)));
        using var text = new MemoryStream();
        Assert.Equal(FetchOutcome.Complete, ground.Fetch(LinkName.Vehicle, text).Outcome);
        Assert.Equal(Verdict.WrongMode, ground.Fetch("flight.mcap", new MemoryStream()).Verdict);
        Assert.Equal(Verdict.WrongMode, ground.Send(new LinkCommand(CommandKind.LoadMission) { Name = LinkName.Of("a.toml") }));
        Assert.Equal(Verdict.Accepted, ground.Send(CommandKind.ResendEvents));
        Assert.Equal(Verdict.NeedsOverride, ground.Send(CommandKind.Safe));
        Station.Await(() => ground.Statistics.Counts.Of(Verdict.NeedsOverride) == 1);

        Assert.Equal(before, live.Simulation.Link.AllocatedBytes);
    }
}

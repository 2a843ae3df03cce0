using LunaFsw.Missions;
using LunaFsw.Missions.Faults;
using LunaFsw.Onboard.Hosting;
using LunaFsw.Signals;
using LunaFsw.Simulation;
using LunaFsw.Simulation.Results;
using LunaFsw.Tests.Plant.Flaws;
using LunaFsw.Tests.Telemetry.Recording;

namespace LunaFsw.Tests.Simulation;

public sealed class HeldLaunchTests
{
    private static readonly Mission Hop = MissionReader.Parse(LoggedFlight.HopSources);
    private static readonly Mission Knocked =
        Hop with { Vehicle = Hop.Vehicle with { AsBuilt = TappedWorld.Built("knock = { impulse_ns = 1.5 }").AsBuilt } };

    [Fact]
    public void A_vehicle_that_is_ready_launches_on_time() => Assert.Equal(6_000_000, LoggedFlight.Hop.Flight.LaunchUs);

    [Fact]
    public void After_a_knock_the_launch_waits_for_the_alignment_and_time_counts_from_it()
    {
        var faultsUs = new List<long>();
        var flight = Simulator.Fly(
            Knocked,
            new() { Faults = [new(FaultKind.LinkLoss, AtS: -5, ForS: 0.001), new(FaultKind.LinkLoss, AtS: 0, ForS: 0.001)] },
            afterFrame: sortie => faultsUs.AddRange(sortie.World.Faults.Has(FaultKind.LinkLoss) ? [sortie.World.TimeUs] : []));
        var restart = flight.Summary.Events.First(raised => raised.Name == "alignment-restarted");

        Assert.Equal(Outcome.Landed, flight.Summary.Outcome);
        Assert.InRange(flight.LaunchUs, 8_000_000, 20_000_000);
        Assert.Equal([1_000_000, flight.LaunchUs], faultsUs);
        Assert.Equal(3, restart.TS + flight.LaunchUs / 1e6, 0.6);
        Assert.Equal((0, 0), (flight.Truth[0].TS, flight.LaunchUs % 1_000_000));
        Assert.InRange(flight.ValveEdges[0].TS, 0, 0.2);
    }

    [Fact]
    public void A_vehicle_that_is_never_ready_is_refused_when_the_hold_runs_out()
    {
        // Its frames stop while it aligns.
        var summary = Simulator.Summarise(Hop, new() { Faults = [new(FaultKind.FrameStall, AtS: -5)] });

        Assert.Equal(Outcome.Refused, summary.Outcome);
        Assert.Equal("The vehicle was still aligning when the hold of its launch ran out.", summary.Reason);
        Assert.Equal(0.5 - (3 * 6 + 20), summary.Events[0].TS, 1e-9);
    }

    [Fact]
    public void On_board_the_hold_runs_out_at_the_same_time()
    {
        var (auto, commands) = (new AutoOperator(new(Hop), arms: false, launches: true), new CommandQueue());

        auto.Command(37_999_000, FlightMode.Aligning, commands);
        Assert.Null(auto.EndingAt(60_000_000, isOnRig: true));
        auto.Command(38_000_000, FlightMode.Aligning, commands);

        Assert.Equal(EndingKind.Unflown, auto.EndingAt(60_000_000, isOnRig: true)?.Kind);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void On_board_a_launch_that_a_knock_has_dropped_is_given_again_unless_it_was_called_off(bool isCalledOff)
    {
        var (auto, commands) = (new AutoOperator(new(Hop), arms: false, launches: true), new CommandQueue());
        auto.Command(6_000_000, FlightMode.Armed, commands);
        Assert.Equal(FlightCommand.Launch, commands.Take());

        FlightMode[] modes = isCalledOff ? [FlightMode.Safe, FlightMode.Aligning] : [FlightMode.Aligning];
        Array.ForEach(modes, mode => auto.Note(new(6_003_000, EventKind.ModeChanged, (int)mode, 0)));
        auto.Command(12_000_000, FlightMode.Armed, commands);
        auto.Command(12_001_000, FlightMode.Armed, commands);

        Assert.Equal((isCalledOff ? FlightCommand.None : FlightCommand.Launch, FlightCommand.None), (commands.Take(), commands.Take()));
    }
}

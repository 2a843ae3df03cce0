using LunaFsw.Avionics;
using LunaFsw.Flight.Planning;
using LunaFsw.Missions;
using LunaFsw.Missions.Faults;
using LunaFsw.Missions.Vehicles;
using LunaFsw.Plant;
using LunaFsw.Simulation;
using LunaFsw.Simulation.Judging;
using LunaFsw.Simulation.Results;

namespace LunaFsw.Tests.Survival;

public sealed class MiswiringTests
{
    private const double HarmlessM = 0.5;

    /// <summary>Lag, opening and closing delay in ms: the file's, none at all, and the slowest that a build is likely to have.</summary>
    public static TheoryData<double, double, double> Valves => new() { { 10, 6, 4 }, { 0, 0, 0 }, { 45, 12, 8 } };

    [Theory]
    [MemberData(nameof(Valves))]
    public void Any_two_crossed_jets_shut_the_vehicle_down_just_above_the_pad(double lagMs, double openMs, double closeMs)
    {
        var pairs = Enumerable.Range(1, 8).SelectMany(jet => Enumerable.Range(1, jet - 1).Select(other => ($"acs{jet}", $"acs{other}")));
        foreach (var (seed, (first, second)) in pairs.Index())
        {
            var crossed = new Fault(FaultKind.ValvesCrossed, -100, Target: first) { Other = second };
            var (flight, highestM) = UnlikeItsFile.Fly(Hop.Mission, Built(lagMs, openMs, closeMs), (ulong)seed, crossed);

            Assert.InRange(highestM, 0, HarmlessM);
            Assert.Matches(
                $"^(Thruster ({first}|{second})|The jets) turned", flight.Events.Single(raised => raised.Name == "wrong-way-turn").Detail);
        }
    }

    [Fact]
    public void Wrong_axes_are_refused_on_the_pad_or_shut_down_just_above_it()
    {
        foreach (var (seed, axes) in ImuAxes.All.Where(axes => axes != ImuAxes.Aligned).Index())
        {
            var turned = new Fault(FaultKind.ImuTurned, -100) { Axes = axes };
            var (flight, highestM) = UnlikeItsFile.Fly(Hop.Mission, Hop.Mission, (ulong)seed, turned);

            Assert.InRange(highestM, 0, HarmlessM);
            Assert.Equal(axes.Z.Z == 1 ? Outcome.Aborted : Outcome.Refused, flight.Outcome);
            Assert.Contains("imu.axes", flight.Reason);
        }
    }

    [Theory]
    [InlineData(1.62)]
    [InlineData(9.81)]
    public void A_strong_engine_with_slow_valves_stays_as_low(double gravityMps2)
    {
        var vehicle = Hop.Mission.Vehicle;
        var hopper = Hop.Mission with
        {
            Site = Hop.Mission.Site with { GravityMps2 = gravityMps2 },
            Vehicle = vehicle with
            {
                Valves = new(MinOnMs: 60, MinOffMs: 60, OpenDelayMs: 35, CloseDelayMs: 25),
                ThrustLagMs = 80,
                Thrusters = [.. vehicle.Thrusters.Select(thruster => thruster with { ThrustN = 4.5 * thruster.ThrustN })],
            },
        };
        foreach (var (seed, axes) in ImuAxes.All.Where(axes => axes.Z.Z == 1 && axes != ImuAxes.Aligned).Index())
        {
            var (flight, highestM) = UnlikeItsFile.Fly(hopper, hopper, (ulong)seed, new Fault(FaultKind.ImuTurned, -100) { Axes = axes });

            Assert.InRange(highestM, 0, HarmlessM);
            Assert.Contains("the wrong way at lift-off", flight.Reason);
        }
    }

    [Fact]
    public void A_vehicle_with_no_build_error_to_steer_against_is_checked_all_the_same()
    {
        var options = new SimulationOptions { Faults = [new(FaultKind.ValvesCrossed, -100, Target: "acs5") { Other = "acs7" }] };

        var flight = Simulator.Fly(Examples.ReferenceSortie, options);

        Assert.Equal(Outcome.Aborted, flight.Summary.Outcome);
        Assert.InRange(flight.Truth.Max(row => row.PositionM.Z), 0, HarmlessM);
        Assert.InRange(flight.ValveEdges[^1].TS, 0, 1);
    }

    [Theory]
    [MemberData(nameof(Valves))]
    public void Sound_wiring_passes_whatever_the_valves_real_speed(double lagMs, double openMs, double closeMs)
    {
        for (var seed = 1ul; seed <= 15; seed++)
        {
            var check = UnlikeItsFile.Fly(Hop.Mission, Built(lagMs, openMs, closeMs), seed).Summary.Events
                .Single(raised => raised.Name == "jets-checked");

            Assert.StartsWith("No jet turns the vehicle the wrong way", check.Detail);
            Assert.InRange(check.TS, 0.3, 1.5);
        }
    }

    [Fact]
    public void A_vehicle_that_is_made_safe_just_above_the_pad_has_aborted_and_not_crashed()
    {
        var plan = Planner.Plan(Hop.Mission);
        var (world, countdown) = (new World(Hop.Mission, seed: 1, disperse: false), new Countdown(Hop.Mission));
        using var avionics = new SimulatedAvionics(Hop.Mission, plan, world, timer: null);
        var referee = new Referee(Hop.Mission, plan, world, countdown, () => avionics.Computer.Status);
        do
        {
            world.Step();
            avionics.ServeWorkers();
            avionics.Loop.RunFrame(world.TimeUs, countdown.CommandAt(world.TimeUs), countdown.SecondsAt(world.TimeUs) > 0.8);
        }
        while (!referee.Watch(avionics.Computer.Events));

        Assert.Equal(Outcome.Aborted, referee.Summarise().Outcome);
    }

    private static Mission Built(double lagMs, double openMs, double closeMs) => Hop.Mission with
    {
        Vehicle = Hop.Mission.Vehicle with
        {
            ThrustLagMs = lagMs,
            Valves = Hop.Mission.Vehicle.Valves with { OpenDelayMs = openMs, CloseDelayMs = closeMs },
        },
    };
}

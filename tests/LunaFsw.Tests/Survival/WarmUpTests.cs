using LunaFsw.Flight.Planning;
using LunaFsw.Maths;
using LunaFsw.Missions;
using LunaFsw.Missions.Faults;
using LunaFsw.Signals;
using LunaFsw.Simulation;
using LunaFsw.Simulation.Results;
using LunaFsw.Tests.Simulation;

namespace LunaFsw.Tests.Survival;

public sealed class WarmUpTests
{
    private static readonly Mission Warmed = Hop.Mission with { Vehicle = Hop.Mission.Vehicle with { WarmUpPulses = 12 } };

    [Theory]
    [InlineData("")]
    [InlineData("ground_slope_deg = 7.5\nbouncing_legs = { frequency_hz = 24 }")]
    [InlineData("ground_slope_deg = 7.5\nsinking_legs_hz = 4")]
    [InlineData($"ground_slope_deg = 7.5\n{Built.Propulsion}")]
    public void Each_thruster_is_pulsed_after_the_launch_and_the_vehicle_stays_where_it_stands(string flaws)
    {
        var timeline = new Timeline(Warmed.Having(flaws), seed: 1).Within(0.02, "warm-up-begun").Within(3, "warm-up-done");
        var (flight, doneS) = (timeline.KeepsMinimumValveTimes().Flight, timeline.NowS);

        flight.Summary.AssertLandedWithNoCondition();
        Assert.InRange(flight.ValveEdges[0].TS, 0, 0.02);
        Assert.All(Enumerable.Range(0, 9), valve =>
            Assert.Equal(12, flight.ValveEdges.Count(edge => edge.Valve == valve && edge.Open && edge.TS < doneS)));
        Assert.All(flight.Truth.Where(row => row.TS <= doneS), row =>
        {
            Assert.InRange((row.PositionM - flight.Truth[0].PositionM).Length, 0, 0.005);
            Assert.InRange((row.BodyToSite.AxisZ - flight.Truth[0].BodyToSite.AxisZ).Length * Units.DegPerRad, 0, 0.5);
        });
    }

    [Fact]
    public void The_plan_has_its_time_and_its_propellant()
    {
        var (plan, flight) = (Planner.Plan(Warmed), Simulator.Fly(Warmed, new()));

        var (row, doneS) = (plan.Manoeuvres[0], flight.Summary.Events.Single(raised => raised.Name == "warm-up-done").TS);
        Assert.Equal(ManoeuvreKind.WarmUp, row.Kind);
        Assert.Equal(doneS, row.TimeS, 0.02);
        Assert.Equal(15 - flight.Truth.First(truth => truth.TS >= doneS).MassKg, row.PropellantKg, 2e-4);
        Assert.Equal(Planner.Plan(Hop.Mission).NeededKg + row.PropellantKg, plan.NeededKg, 2e-4);
    }

    [Fact]
    public void It_lets_an_engine_lift_off_that_is_too_cold_to()
    {
        const string Flaw = "cold_catalyst = { loss_percent = 90, warm_s = 12 }";

        new Timeline(Hop.Mission.Having(Flaw), seed: 1).Within(3.1, "no-lift-off").Ends(Outcome.Aborted);
        new Timeline((Warmed with { Vehicle = Warmed.Vehicle with { WarmUpPulses = 60 } }).Having(Flaw), seed: 1).Ends(Outcome.Landed);
    }

    [Theory]
    [InlineData("Disarm")]
    [InlineData("Safe")]
    [InlineData("Return")]
    [InlineData("LandNow")]
    public void The_operator_can_end_it(string command)
    {
        using var sortie = Warmed.Begin(new());
        sortie.FlyUntil(status => sortie.Countdown.SecondsAt(status.TimeUs) >= 1);

        sortie.Send(Enum.Parse<FlightCommand>(command));
        var flight = Simulator.Summarise(sortie, world => Assert.InRange(world.State.PositionM.Length, 0, 0.005));

        Assert.Equal(Outcome.Aborted, flight.Outcome);
        Assert.InRange(flight.Events.Single(raised => raised.Name == "warm-up-aborted").TS, 1, 1.03);
        Assert.InRange(flight.FlightTimeS, 0, 1.05);
    }

    [Fact]
    public void A_condition_keeps_the_vehicle_on_the_pad() =>
        new Timeline(Warmed, seed: 1, new Fault(FaultKind.BatterySag, 0.5, Value: 14))
            .Within(0.7, "battery-low").Within(0.02, "warm-up-aborted").Never("leg-begun").Ends(Outcome.Aborted);

    [Theory]
    [InlineData("")]
    [InlineData(Built.Propulsion)]
    public void A_main_valve_that_sticks_open_is_shut_off_before_the_vehicle_climbs(string flaws)
    {
        var timeline = new Timeline(Warmed.Having(flaws), seed: 2, new Fault(FaultKind.ValveStuckOpen, -1, Target: "main"));

        timeline.Within(2.5, "main-stuck-open", "warm-up").Within(0.02, "warm-up-aborted").Ends(Outcome.Aborted);
        Assert.InRange(timeline.Flight.Truth.Max(row => row.PositionM.Z), 0, 0.2);
    }

    [Fact]
    public void A_vehicle_that_one_pulse_would_lift_is_refused()
    {
        var slow = Warmed.Vehicle with { Valves = Warmed.Vehicle.Valves with { MinOnMs = 60 } };

        Assert.Contains("shortest pulse of main", Assert.Single(Planner.Plan(Warmed with { Vehicle = slow }).Refusals));
    }
}

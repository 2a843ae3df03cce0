using LunaFsw.Missions.Faults;
using LunaFsw.Simulation.Results;

namespace LunaFsw.Tests.Survival;

public sealed class EngineAndPowerFaultTests
{
    private static readonly Fault MainStuckOpen = new(FaultKind.ValveStuckOpen, 0, Target: "main");

    [Fact]
    public void A_main_valve_stuck_open_is_flown_home_on_the_isolation_valve()
    {
        foreach (var flight in Timeline.Across(0, 60, MainStuckOpen).Concat(Timeline.Across(60, 112, MainStuckOpen)))
        {
            // It cannot show during a burn at full thrust, and the climb out of the pit is one of 8 s.
            flight.Within(9, "main-stuck-open").Within(0.02, "divert-return").KeepsMinimumValveTimes().EndsAtHome();
            var isolation = flight.Flight.Mission.Vehicle.IsolationIndex;
            Assert.True(flight.Flight.ValveEdges.Count(edge => edge.Valve == isolation) > 10);
        }
    }

    [Fact]
    public void Its_push_in_the_last_fall_is_not_taken_for_a_touchdown()
    {
        foreach (var flight in Timeline.Across(119, 121, MainStuckOpen))
        {
            flight.Within(3, "main-stuck-open").Within(12, "contact-sensed").Ends(Outcome.Landed, Outcome.Aborted);
            Assert.InRange(flight.Flight.Truth.First(row => row.TS >= flight.NowS).PositionM.Z, -0.2, 0.2);
        }
    }

    [Fact]
    public void An_engine_down_by_15_percent_still_stops_every_descent()
    {
        var fault = new Fault(FaultKind.ThrustLoss, 0, Target: "main", Value: 0.15);
        foreach (var flight in Timeline.Across(0, 124, fault).Concat(Timeline.Across(41, 56, fault)))
        {
            flight.Ends(Outcome.Landed, Outcome.Aborted);
            Assert.InRange(flight.Summary.Touchdown!.VerticalMps, 0, 1);
        }
    }

    [Fact]
    public void A_battery_that_sags_to_14_V_turns_the_vehicle_back()
    {
        foreach (var flight in Timeline.Across(0.1, 112, new(FaultKind.BatterySag, 0, Value: 14)))
        {
            flight.Within(0.7, "battery-low", "14.0 V").Within(0.02, "divert-return").EndsAtHome();
        }
    }

    [Fact]
    public void A_frame_stall_of_50_ms_is_flown_through_with_the_valves_minimum_times()
    {
        foreach (var flight in Timeline.Across(0.1, 123, new(FaultKind.FrameStall, 0, ForS: 0.05)))
        {
            flight.Within(0.07, "frame-late").Within(1.1, "frame-late-cleared").KeepsMinimumValveTimes().Ends(Outcome.Landed);
        }
    }

    [Fact]
    public void A_log_stall_of_600_ms_loses_no_frame()
    {
        // A replay that is exact and gives no warning has had every frame.
        foreach (var flight in Timeline.Across(0, 123, new(FaultKind.LogStall, 0, ForS: 0.6)))
        {
            flight.Ends(Outcome.Landed);
        }
    }
}
